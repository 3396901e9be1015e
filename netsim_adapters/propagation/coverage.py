"""Whom a transmission reaches, and how strongly: what a radio's kernel calls."""

import numpy as np

from netsim_adapters.arrays.calls import call
from netsim_adapters.arrays.lanes import (
    Lanes,
    convert,
    full,
    gather,
    load,
    lowest,
    most,
    sqrt,
    store,
    where,
)
from netsim_adapters.arrays.parts import Record, compiled, inlined, wide
from netsim_adapters.interface import Outcome, Rows
from netsim_adapters.propagation.antenna import Antenna, antenna_at, offsets
from netsim_adapters.propagation.medium import Medium
from netsim_adapters.propagation.path_loss import in_sight
from netsim_adapters.propagation.shadowing import own_draws, shadow_draws


@compiled
def radiate(medium: Medium, sender: int, key: int, signals: Rows, top: int) -> int:
    """Write `SIGNALS` from `top` on, with room for every block, and return where they end.

    `sender` is an index among the step's stations. `key` decides the draws of this transmission.
    """
    law, first = medium.laws[0], top
    antenna, (groups, regions) = antenna_at(medium, sender), medium.boxes
    for region in range(len(regions)):
        near_groups = _in_reach(law, antenna, regions[region]) if len(groups) > 1 else 1
        while near_groups:
            group = np.uint64(16 * region) + lowest(near_groups)
            near_groups &= near_groups - 1
            near = _in_reach(law, antenna, groups[group])
            while near:
                block = np.uint64(16) * group + lowest(near)
                near &= near - 1
                signals[top].block = block
                top += _survey(law, antenna, medium.sites[block], signals[top])
    if law.obstruct:
        given = medium, wide(sender), wide(key), signals, wide(first), wide(top)
        top = call(law.obstruct, given, wide(top))
    else:
        for at in range(first, top):
            signal = signals[at]
            ids = load(medium.sites[signal.block].id)
            draws = shadow_draws(law, key, antenna.id, ids, load(signal.distance))
            gain = gather(law.shadowing, draws)
            if law.fades:
                gain = gain * gather(law.fading, own_draws(key >> 16, ids))
            store(signal.power, load(signal.power) * gain)
    return top


@inlined
def _in_reach(law: Record, antenna: Antenna, boxes: Record) -> int:
    """The boxes that touch the horizon, or in which the mean power may be above the floor."""
    dx = most(load(boxes.left) - antenna.x, antenna.x - load(boxes.right))
    dy = most(load(boxes.bottom) - antenna.y, antenna.y - load(boxes.top))
    dx, dy = most(convert(dx, np.float32), 0), most(convert(dy, np.float32), 0)
    farthest_m2 = most(load(boxes.height) * antenna.reach_m2, law.horizon_m2)
    return (dx * dx + dy * dy <= farthest_m2) & boxes.present


@inlined
def _survey(law: Record, antenna: Antenna, sites: Record, signal: Record) -> bool:
    """Note distances, and mean powers on open ground. Returns whether anybody is listed."""
    dx, dy = offsets(antenna, sites)
    squared, heights = dx * dx + dy * dy, load(sites.effective) * antenna.effective
    gain = in_sight(law, squared, heights, load(sites.height_gain) * antenna.height_gain)
    power, others = gain * antenna.strength, sites.present & ~(load(sites.id) == antenna.id)
    audible = (power >= law.floor) & others
    store(signal.power, where(audible, power, 0))
    store(signal.distance, sqrt(squared))
    signal.listed = audible | (squared <= law.horizon_m2) & others
    signal.behind_building = signal.behind_vehicle = 0
    return signal.listed != 0


@inlined
def weaknesses(signal: Record) -> Lanes:
    """The outcome of each link, should it be too weak to detect."""
    outcomes = full(Outcome.RANGE.value, np.int32)
    outcomes = where(signal.behind_vehicle, Outcome.VEHICLE.value, outcomes)
    return where(signal.behind_building, Outcome.BUILDING.value, outcomes)
