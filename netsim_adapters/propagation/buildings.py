"""A loss per wall and per metre indoors (Sommer, Eckhoff, German and Dressler, WONS 2011).

A building that is found on one link is worked out for all sixteen of its block. In a town most
receivers are lost behind the same few, so the latest to hide one are kept as *screens*, and tried
on the next block before any search.
"""

import numpy as np

from netsim_adapters.arrays.lanes import Lanes, full, least, load, lowest, most, store, where
from netsim_adapters.arrays.parts import Record, inlined, wide
from netsim_adapters.arrays.powers import from_db, to_db
from netsim_adapters.propagation.antenna import Antenna, offsets
from netsim_adapters.propagation.medium import SCREENS, Town
from netsim_adapters.propagation.town import NONE, next_building

_MOST_WALLS = 48  # of a screen: with more, a search is as quick


@inlined
def forget_screens(law: Record) -> None:
    for k in range(SCREENS):
        law.screens[k] = NONE


@inlined
def through_walls(law: Record, town: Town, antenna: Antenna, sites: Record, signal: Record) -> None:
    """Lower a signal's mean powers, to 0 where they fall under the floor."""
    power, distance = load(signal.power), load(signal.distance)
    dx, dy = offsets(antenna, sites)
    left, spare_db, loss_db = power > 0, to_db(power * (1 / law.floor)), full(0, np.float32)
    unsettled, place = left, 0
    law.visit += 1
    while unsettled:
        if place < SCREENS and law.screens[place] != NONE:
            building, place = wide(law.screens[place]), place + 1
        else:
            lane, place = lowest(unsettled), SCREENS + 1
            x, y = sites.x[lane] - antenna.x, sites.y[lane] - antenna.y
            building = next_building(town, law.visit, antenna.x, antenna.y, x, y)
            if building == NONE:
                unsettled &= unsettled - 1
                continue
        town.visits[building] = law.visit
        loss_db = loss_db + _loss_db(law, town, building, antenna, dx, dy, distance)
        lost = left & (loss_db > spare_db)
        if lost and town.firsts[building + 1] - town.firsts[building] <= _MOST_WALLS:
            _promote(law, building, min(place, SCREENS))
        left, unsettled = left & ~lost, unsettled & ~lost
    store(signal.power, where(left, power * from_db(0 - loss_db), 0) if left else power * 0)


@inlined
def _loss_db(
    law: Record, town: Town, building: int, antenna: Antenna, dx: Lanes, dy: Lanes, distance: Lanes
) -> Lanes:
    """What one building takes of each link. Each of its walls begins where the last one ended."""
    walls = indoors = full(0, np.float32)
    first, one = np.uint64(town.firsts[building]), full(1, np.float32)
    ax, ay = town.outlines[first, 0] - antenna.x, town.outlines[first, 1] - antenna.y
    side_a = dx * ay - dy * ax
    for k in range(first, np.uint64(town.firsts[building + 1])):
        bx, by = town.outlines[k, 2] - antenna.x, town.outlines[k, 3] - antenna.y
        side_b = dx * by - dy * bx
        sense = where(side_a > 0, one, 0) - where(side_b > 0, one, 0)  # 1 where a link enters
        at = (ax * by - ay * bx) / (side_b - side_a)
        on_link = least(most(at, 0), 1)
        indoors = indoors - sense * on_link  # the senses of a closed outline add up to 0
        walls = walls + where(on_link == at, sense * sense, 0)
        ax, ay, side_a = bx, by, side_b
    return where(walls > 0, walls * law.wall_db + indoors * distance * law.indoor_db_per_m, 0)


@inlined
def _promote(law: Record, building: int, count: int) -> None:
    """Make a building the first screen, in place of the last of the first `count`."""
    for k in range(count):
        law.screens[k], building = building, law.screens[k]
