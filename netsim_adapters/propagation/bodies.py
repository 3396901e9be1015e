"""The vehicles' bodies in a spatial index, and which of them a straight line passes through."""

import math

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.blocks import (
    aligned,
    blocks_for,
    boxes_for,
    enclose,
    enclose_groups,
    spatial_order,
)
from netsim_adapters.arrays.kernels import lean
from netsim_adapters.arrays.lanes import Lanes, convert, least, load, lowest, most
from netsim_adapters.arrays.parts import Record, compiled, inlined, wide
from netsim_adapters.interface import BODY, Rows
from netsim_adapters.propagation.antenna import Antenna, offsets
from netsim_adapters.propagation.medium import BODIES, Traffic

_CAR = {"length": 5.0, "width": 1.8, "height": 1.5}  # SUMO's default


def cars_at(stations: Rows) -> Rows:
    """Bodies for a step that names none: every station off the roadside is a car."""
    vehicles = stations.compress(~stations["roadside"])
    bodies = np.zeros(len(vehicles), BODY)
    for name in BODY.names or ():
        bodies[name] = _CAR[name] if name in _CAR else vehicles[name]
    return bodies


def build_traffic(bodies: Rows) -> Traffic:
    blocks = blocks_for(len(bodies))
    traffic = Traffic(aligned(blocks, BODIES), boxes_for(blocks), np.empty((len(bodies) + 2, 2)))
    if blocks:
        _park(traffic, bodies, spatial_order(bodies))
    return traffic


@lean
def _park(traffic: Traffic, bodies: Rows, order: NDArray[np.int64]) -> None:
    for slot in range(len(order)):
        body, block, lane = bodies[order[slot]], traffic.bodies[slot >> 4], slot & 15
        east, north = math.sin(math.radians(body.heading)), math.cos(math.radians(body.heading))
        x, y = body.x - east * body.length / 2, body.y - north * body.length / 2
        block.x[lane], block.y[lane], block.east[lane], block.north[lane] = x, y, east, north
        block.half_length[lane], block.half_width[lane] = body.length / 2, body.width / 2
        block.height[lane], block.id[lane] = body.height, body.id
        block.present |= 1 << lane
        reach = (body.length + body.width) / 2
        box = x - reach, x + reach, y - reach, y + reach, 0.0
        enclose(traffic.boxes.groups, slot >> 4, lane == 0, box)
    enclose_groups(traffic.boxes, len(traffic.bodies))


@compiled
def in_the_way(traffic: Traffic, antenna: Antenna, receiver: int, x: float, y: float) -> int:
    """List in `traffic.edges`, from row 1 on, third vehicles on a link. Returns the next row."""
    dx, dy, (groups, regions), row = x - antenna.x, y - antenna.y, traffic.boxes, wide(1)
    distance = math.sqrt(dx * dx + dy * dy)
    for region in range(len(regions)):
        met_groups = _boxes_met(regions[region], antenna, dx, dy)
        while met_groups:
            group = np.uint64(16 * region) + lowest(met_groups)
            met_groups &= met_groups - 1
            met_blocks = _boxes_met(groups[group], antenna, dx, dy)
            while met_blocks:
                block = traffic.bodies[np.uint64(16) * group + lowest(met_blocks)]
                met_blocks &= met_blocks - 1
                met, shares = _bodies_met(block, antenna, dx, dy)
                met &= ~(load(block.id) == antenna.id) & ~(load(block.id) == receiver)
                while met:
                    lane = lowest(met)
                    met &= met - 1
                    traffic.edges[row, 0] = shares[lane] * distance
                    traffic.edges[row, 1] = block.height[lane]
                    row += 1
    return row


@inlined
def _boxes_met(boxes: Record, antenna: Antenna, dx: float, dy: float) -> int:
    left, right = load(boxes.left) - antenna.x, load(boxes.right) - antenna.x
    bottom, top = load(boxes.bottom) - antenna.y, load(boxes.top) - antenna.y
    across = convert(left, np.float32) / dx, convert(right, np.float32) / dx
    up = convert(bottom, np.float32) / dy, convert(top, np.float32) / dy
    return _clip(across, up)[0] & boxes.present


@inlined
def _bodies_met(block: Record, antenna: Antenna, dx: float, dy: float) -> tuple[int, Lanes]:
    """Worked out along and across each body."""
    (x, y), east, north = offsets(antenna, block), load(block.east), load(block.north)
    ahead, aside = x * east + y * north, x * north - y * east
    forwards, sideways = east * dx + north * dy, north * dx - east * dy
    length, width = load(block.half_length), load(block.half_width)
    along = (ahead - length) / forwards, (ahead + length) / forwards
    met, shares = _clip(along, ((aside - width) / sideways, (aside + width) / sideways))
    return met & block.present, shares


@inlined
def _clip(one: tuple[Lanes, Lanes], other: tuple[Lanes, Lanes]) -> tuple[int, Lanes]:
    """From where along a link it meets two pairs of sides: who is hit, and where the middle is."""
    enter = most(most(least(one[0], one[1]), least(other[0], other[1])), 0)
    leave = least(least(most(one[0], one[1]), most(other[0], other[1])), 1)
    return enter < leave, (enter + leave) * 0.5
