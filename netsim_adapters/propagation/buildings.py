"""A loss per wall and per metre indoors (Sommer, Eckhoff, German and Dressler, WONS 2011).

In a town most receivers are lost behind the same few buildings. So the latest buildings to hide a
receiver are kept as *screens*, and tried on sixteen receivers at once. Only the links that they
leave above the floor are traced wall by wall.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.lanes import Lanes, full, least, load, lowest, most, store, where
from netsim_adapters.arrays.parts import Record, inlined
from netsim_adapters.arrays.powers import to_db
from netsim_adapters.propagation.antenna import Antenna, offsets
from netsim_adapters.propagation.medium import SCREENS, Town
from netsim_adapters.propagation.walls import BUILDING, crossings, edges_of, index_walls

_NONE = -1
_MOST_WALLS = 48  # of a screen: with more, tracing is as quick


def build_town(buildings: Sequence[NDArray[np.float64]]) -> Town:
    edges = edges_of(buildings)
    firsts = edges[:, BUILDING].searchsorted(np.arange(len(buildings) + 1))
    return Town(index_walls(edges), edges, firsts.astype(np.int64))


@inlined
def forget_screens(law: Record) -> None:
    for k in range(SCREENS):
        law.screens[k] = _NONE


@inlined
def through_walls(law: Record, town: Town, antenna: Antenna, sites: Record, signal: Record) -> None:
    """Lower a signal's mean powers, to 0 where they fall under the floor."""
    power, distance = load(signal.power), load(signal.distance)
    dx, dy = offsets(antenna, sites)
    left, spare_db = power > 0, to_db(power * (1 / law.floor))
    for k in range(SCREENS):
        building = law.screens[k]
        if building == _NONE or not left:
            break
        spare_db = spare_db - _loss_db(law, town, building, antenna, dx, dy, distance)
        left &= spare_db >= 0
        if not left:
            _promote(law, building, k)
    store(signal.power, where(left, power, 0))
    while left:
        lane = lowest(left)
        left &= left - 1
        building = _trace(law, town, antenna, sites, signal, lane)
        if building != _NONE and _adopt(law, town, building):
            loss_db = _loss_db(law, town, building, antenna, dx, dy, distance)
            lost = left & (loss_db > to_db(power * (1 / law.floor)))
            store(signal.power, where(lost, 0, load(signal.power)))
            left &= ~lost


@inlined
def _loss_db(
    law: Record, town: Town, building: int, antenna: Antenna, dx: Lanes, dy: Lanes, distance: Lanes
) -> Lanes:
    """What one building takes of each link."""
    walls = indoors = full(0, np.float32)
    for k in range(town.firsts[building], town.firsts[building + 1]):
        ax, ay = town.outlines[k, 0] - antenna.x, town.outlines[k, 1] - antenna.y
        bx, by = town.outlines[k, 2] - antenna.x, town.outlines[k, 3] - antenna.y
        side_a, side_b = dx * ay - dy * ax, dx * by - dy * bx
        entering, at = side_a > 0, (ax * by - ay * bx) / (side_b - side_a)
        met = entering ^ (side_b > 0)
        beyond = 1 - least(most(at, 0), 1)
        indoors = where(met, where(entering, indoors + beyond, indoors - beyond), indoors)
        walls = where(met & (at >= 0) & (at < 1), walls + 1, walls)
    return where(walls > 0, walls * law.wall_db + indoors * distance * law.indoor_db_per_m, 0)


@inlined
def _trace(
    law: Record, town: Town, antenna: Antenna, sites: Record, signal: Record, lane: int
) -> int:
    """Settle one link. If it is lost, returns the first building in its way."""
    margin = signal.power[lane] / law.floor
    doublings = (np.float32(margin).view(np.int32) >> 23) - 126  # at most
    fatal = int(min(3.0103 * doublings / law.wall_db, 1e6)) + 1
    x, y = sites.x[lane], sites.y[lane]
    count, indoors_m, first = crossings(town.walls, antenna.x, antenna.y, x, y, fatal)
    if count == 0:
        return _NONE
    gain = math.exp((count * law.wall_db + indoors_m * law.indoor_db_per_m) * (math.log(10) / -10))
    if margin * gain >= 1:
        signal.power[lane] *= gain
        return _NONE
    signal.power[lane] = 0
    return int(town.walls[1][first, BUILDING])


@inlined
def _adopt(law: Record, town: Town, building: int) -> bool:
    """Make a building the first screen, unless it is a screen already or too intricate."""
    for k in range(SCREENS):
        if law.screens[k] == building:
            return False
    if town.firsts[building + 1] - town.firsts[building] > _MOST_WALLS:
        return False
    _promote(law, building, SCREENS - 1)
    return True


@inlined
def _promote(law: Record, building: int, place: int) -> None:
    for k in range(place + 1):
        law.screens[k], building = building, law.screens[k]
