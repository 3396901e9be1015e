"""One instant: the vehicles that would collide within the critical time, along their lanes."""

import math
from typing import NamedTuple

import numpy as np

from bridge.facilities.table import Ints
from bridge.indicators.bodies import EAST, NORTH, STRIDE, Floats, X, Y, Z, contact, way_in
from bridge.indicators.lane_map import LINK, SUPERIORS, LaneMap, point_at
from bridge.indicators.lanes import LOOKAHEAD, lane_after
from bridge.traffic.devices import CONFLICT_TTC
from netsim_adapters.arrays.kernels import kernel, lean
from netsim_adapters.interface import Rows

RANGE = LOOKAHEAD
"""From front to front along the lanes. It is the default of SUMO's SSM device."""

THREAT = "time", "station", "x", "y", "value", "other"
"""As in the table `events`. The station would strike, or has to yield; the value is the TTC."""

_STRIDES = round(CONFLICT_TTC / STRIDE)
_MOST_LANES = 12  # within that range


class _Ways(NamedTuple):
    """For each vehicle: its lane and the next, and the metres from its front to their starts."""

    lanes: Ints
    starts: Floats
    counts: Ints


@kernel()
def threats(
    network: LaneMap, routes: Ints, places: Rows, rows: Rows, order: Ints, time: float
) -> Floats:
    """Rows of `THREAT`, among the vehicles whose rows are listed in `order`."""
    shape = len(order), _MOST_LANES
    ways = _Ways(np.empty(shape, np.int32), np.zeros(shape), np.zeros(len(order), np.int32))
    _look_ahead(network, routes, places, rows, order, ways)
    heads = np.empty(len(network.lengths), np.int32)  # of a list for each lane
    chain, paths = np.empty(ways.lanes.size, np.int32), np.zeros((2, _STRIDES + 1, Z + 1))
    foremost_first, room = np.argsort(ways.starts[:, 0]), len(order)
    while True:
        found = np.full((room, len(THREAT)), time)
        _line_up(ways, foremost_first, heads, chain)
        count = _from_behind(places, rows, order, ways, heads, chain, found)
        count = _in_junctions(network, rows, order, ways, heads, chain, paths, found, count)
        if count <= room:
            return found[:count].copy()
        room = count


@lean
def _look_ahead(
    network: LaneMap, routes: Ints, places: Rows, rows: Rows, order: Ints, ways: _Ways
) -> None:
    for k, i in enumerate(order):
        place = places[rows[i]["id"]]
        lane, next_edge, start = place["lane"], place["next_edge"], -place["position"]
        reach = RANGE if rows[i]["speed"] > 0 and not place["oncoming"] else 0.0
        n = 0
        while lane >= 0 and n < _MOST_LANES:
            ways.lanes[k, n], ways.starts[k, n], n = lane, start, n + 1
            start += network.lengths[lane]
            if start >= reach:
                break
            lane, next_edge = lane_after(network, routes, lane, next_edge)
        ways.counts[k] = n


@lean
def _line_up(ways: _Ways, foremost_first: np.ndarray, heads: Ints, chain: Ints) -> None:
    """`heads` gets each lane's hindmost vehicle, and `chain` the one ahead of each, or -1."""
    heads[:] = -1
    for k in foremost_first:
        if ways.counts[k]:
            chain[k], heads[ways.lanes[k, 0]] = heads[ways.lanes[k, 0]], k


@lean
def _from_behind(
    places: Rows, rows: Rows, order: Ints, ways: _Ways, heads: Ints, chain: Ints, found: Floats
) -> int:
    """The gap over the closing speed, to everybody on the lanes ahead."""
    count = 0
    for k, i in enumerate(order):
        speed = rows[i]["speed"]
        if speed <= 0 or places[rows[i]["id"]]["oncoming"]:
            continue
        for n in range(ways.counts[k]):
            other = heads[ways.lanes[k, n]] if n else chain[k]
            while other >= 0:
                gap = ways.starts[k, n] - ways.starts[other, 0]
                if gap > RANGE:
                    break
                ahead = rows[order[other]]
                if places[ahead["id"]]["oncoming"]:
                    closing = speed + ahead["speed"]
                else:
                    gap, closing = gap - ahead["length"], speed - ahead["speed"]
                if 0 < gap < closing * CONFLICT_TTC:
                    count = _note(found, count, rows[i], ahead, gap / closing)
                other = chain[other]
    return count


@lean
def _in_junctions(
    network: LaneMap,
    rows: Rows,
    order: Ints,
    ways: _Ways,
    heads: Ints,
    chain: Ints,
    paths: Floats,
    found: Floats,
    count: int,
) -> int:
    """The time until two bodies touch, on links of which one yields to the other."""
    heads[:] = -1
    for k, i in enumerate(order):
        reach, last = way_in(CONFLICT_TTC, rows[i]["speed"], _braking(rows[i])), -1
        for n in range(ways.counts[k]):
            link = network.lanes[ways.lanes[k, n], LINK]
            if link >= 0 and link != last and ways.starts[k, n] <= reach:
                chain[k * _MOST_LANES + n], heads[link], last = (
                    heads[link],
                    k * _MOST_LANES + n,
                    link,
                )
    for link, entry in enumerate(heads):
        while entry >= 0:
            a, traced = entry // _MOST_LANES, False
            for s in range(network.lanes[link, SUPERIORS], network.lanes[link + 1, SUPERIORS]):
                rival = heads[network.superiors[s]]
                while rival >= 0:
                    b, rival = rival // _MOST_LANES, chain[rival]
                    one, other = rows[order[a]], rows[order[b]]
                    if a == b or one["speed"] + other["speed"] == 0:
                        continue
                    if not traced:
                        _trace(network, ways, a, one, paths[0])
                    _trace(network, ways, b, other, paths[1])
                    traced, ttc = True, contact(paths, 0, _size(one), 1, _size(other))
                    if 0 < ttc < CONFLICT_TTC:
                        count = _note(found, count, one, other, ttc)
            entry = chain[entry]
    return count


@lean
def _trace(network: LaneMap, ways: _Ways, k: int, row: np.void, path: Floats) -> None:
    """As in SUMO, a body lies between two points on the middle of its lanes."""
    for stride in range(len(path)):
        way = way_in(stride * STRIDE, row["speed"], _braking(row))
        x, y = _point_ahead(network, ways, k, way)
        back_x, back_y = _point_ahead(network, ways, k, way - row["length"])
        east, north = x - back_x, y - back_y
        if way < row["length"]:  # its back is on a lane that it has left
            behind = row["length"] - way
            x0, y0 = _point_ahead(network, ways, k, 0.0)
            east, north = x - x0 + row["east"] * behind, y - y0 + row["north"] * behind
        scale = 1 / math.sqrt(east * east + north * north + 1e-18)
        path[stride, EAST], path[stride, NORTH] = east * scale, north * scale
        path[stride, X] = x - east * scale * row["length"] / 2
        path[stride, Y] = y - north * scale * row["length"] / 2


@lean
def _point_ahead(network: LaneMap, ways: _Ways, k: int, way: float) -> tuple[float, float]:
    n = 0
    while n + 1 < ways.counts[k] and ways.starts[k, n + 1] <= way:
        n += 1
    return point_at(network, ways.lanes[k, n], way - ways.starts[k, n])


@lean
def _braking(row: np.void) -> float:
    """Who brakes for a junction keeps braking, as the SSM device assumes."""
    return min(float(row["acceleration"]), 0.0)


@lean
def _size(row: np.void) -> tuple[float, float]:
    return row["length"] / 2, row["width"] / 2


@lean
def _note(found: Floats, count: int, row: np.void, other: np.void, ttc: float) -> int:
    if count < len(found):
        found[count, 1], found[count, 2], found[count, 3] = row["id"], row["x"], row["y"]
        found[count, 4], found[count, 5] = ttc, other["id"]
    return count + 1
