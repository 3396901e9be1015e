"""The network as arrays, and the way between a point and a position on a lane."""

import math
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from bridge.api.road import Map
from bridge.facilities.table import Ints
from bridge.indicators.bodies import Floats
from netsim_adapters.arrays.kernels import kernel, lean

EDGE, EXIT, LINK, POINTS, SUCCESSORS, SUPERIORS = range(6)
"""The columns of `lanes`. Within a junction, EXIT is the edge to which a lane leads and LINK its
last lane before that; elsewhere they are its own edge and -1. The other three are where its entries
begin in the arrays of those names. They end where those of the next row begin."""


class LaneMap(NamedTuple):
    lanes: Ints
    lengths: Floats
    points: Floats  # x, y, and SUMO's position, which can differ from the length of the shape
    successors: Ints
    superiors: Ints  # the links to which a link yields


def lane_map(network: Map, lane_numbers: dict[str, int], edge_numbers: dict[str, int]) -> LaneMap:
    lanes, rows = list(network.lanes.values()), []
    for lane in lanes:
        last, beyond = lane, lane
        while beyond.internal and beyond.successors:
            last, beyond = beyond, network.lanes[beyond.successors[0]]
        link = lane_numbers[last.id] if lane.internal else -1
        rows.append((edge_numbers[lane.edge], edge_numbers[beyond.edge], link))

    def numbered(lists: Iterable[Sequence[str]]) -> list[list[int]]:
        return [[lane_numbers[name] for name in one if name in lane_numbers] for one in lists]

    shapes = [lane.shape for lane in lanes]
    successors = numbered(lane.successors for lane in lanes)
    superiors = numbered(lane.yields_to for lane in lanes)
    starts = [np.cumsum([0, *map(len, lists)]) for lists in (shapes, successors, superiors)]
    table = np.column_stack([[*rows, (-1, -1, -1)], *starts]).astype(np.int32)
    lengths = np.array([lane.length for lane in lanes], np.float64)
    points = np.array([(x, y, 0) for shape in shapes for x, y in shape], np.float64)
    _measure(table, lengths, points)
    flat = (np.fromiter(chain.from_iterable(lists), np.int32) for lists in (successors, superiors))
    return LaneMap(table, lengths, points, *flat)


@kernel()
def _measure(lanes: Ints, lengths: Floats, points: Floats) -> None:
    for lane, length in enumerate(lengths):
        first, end = lanes[lane, POINTS], lanes[lane + 1, POINTS]
        for p in range(first + 1, end):
            piece = math.hypot(points[p, 0] - points[p - 1, 0], points[p, 1] - points[p - 1, 1])
            points[p, 2] = points[p - 1, 2] + piece
        for p in range(first + 1, end):
            points[p, 2] *= length / max(points[end - 1, 2], 1e-9)


@lean
def project(network: LaneMap, lane: int, x: float, y: float) -> tuple[float, float, float, float]:
    """The nearest position on a lane, the squared distance to it, and its direction there."""
    points, best = network.points, (0.0, math.inf, 0.0, 0.0)
    for p in range(network.lanes[lane, POINTS], network.lanes[lane + 1, POINTS] - 1):
        dx, dy = points[p + 1, 0] - points[p, 0], points[p + 1, 1] - points[p, 1]
        east, north = x - points[p, 0], y - points[p, 1]
        share = min(max((east * dx + north * dy) / (dx * dx + dy * dy + 1e-18), 0.0), 1.0)
        squared = (east - share * dx) ** 2 + (north - share * dy) ** 2
        if squared < best[1]:
            best = points[p, 2] + share * (points[p + 1, 2] - points[p, 2]), squared, dx, dy
    return best


@lean
def point_at(network: LaneMap, lane: int, position: float) -> tuple[float, float]:
    """Before its start and beyond its end, a lane goes straight on."""
    points, p = network.points, network.lanes[lane, POINTS]
    while p + 2 < network.lanes[lane + 1, POINTS] and points[p + 1, 2] < position:
        p += 1
    share = (position - points[p, 2]) / max(points[p + 1, 2] - points[p, 2], 1e-9)
    dx, dy = points[p + 1, 0] - points[p, 0], points[p + 1, 1] - points[p, 1]
    return points[p, 0] + share * dx, points[p, 1] + share * dy
