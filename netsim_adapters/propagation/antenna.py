"""The sender of a transmission, and the way from it to a block of receivers."""

from typing import NamedTuple

import numpy as np

from netsim_adapters.arrays.lanes import Lanes, convert, load
from netsim_adapters.arrays.parts import Record, inlined
from netsim_adapters.propagation.medium import Medium


class Antenna(NamedTuple):
    """One lane of `medium.SITES`."""

    id: int
    x: float
    y: float
    effective: float
    height_gain: float
    strength: float
    reach_m2: float
    height: float
    east: float
    north: float
    wall_m: float


@inlined
def antenna_at(medium: Medium, station: int) -> Antenna:
    slot = medium.slots[station]
    sites, lane = medium.sites[slot >> 4], slot & 15
    return Antenna(
        sites.id[lane],
        sites.x[lane],
        sites.y[lane],
        sites.effective[lane],
        sites.height_gain[lane],
        sites.strength[lane],
        sites.reach_m2[lane],
        sites.height[lane],
        sites.east[lane],
        sites.north[lane],
        sites.wall_m[lane],
    )


@inlined
def offsets(antenna: Antenna, block: Record) -> tuple[Lanes, Lanes]:
    """Metres east and north. Only the differences are small enough for a float32."""
    dx, dy = load(block.x) - antenna.x, load(block.y) - antenna.y
    return convert(dx, np.float32), convert(dy, np.float32)
