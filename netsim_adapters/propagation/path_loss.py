"""Mean gain by distance, between antennas that see each other and those that do not.

WINNER+ B1 is as in Sepulcre et al. (IEEE TVT 2021, doi:10.1109/TVT.2021.3124708), and its corner
as in WiLabV2Xsim. The highway and urban laws are those of 3GPP TR 37.885, and VirtualSource11p is
that of Mangel, Klemp and Hartenstein (2011).
"""

import math
from typing import TYPE_CHECKING

from netsim_adapters.arrays.lanes import Lanes, least, most, sqrt, where
from netsim_adapters.arrays.parts import Record, inlined
from netsim_adapters.arrays.powers import DB_PER_DOUBLING, exp2, from_db, log2
from netsim_adapters.propagation.medium import (
    OUT_OF_SIGHT,
    THROUGH_WALLS,
    VIRTUAL_SOURCE,
    WINNER_CORNER,
)

if TYPE_CHECKING:  # the kernels would be compiled again for each new key
    from netsim_adapters.settings import ChannelSettings

LIGHT_M_PER_NS = 0.299792458
NEAREST_M = 3.0
LOWEST_HEIGHT_M = 0.1
HEIGHT_EXPONENT = 1.73
_OPAQUE_DB = 1000.0
_SLACK = 1.03  # the two slopes meet within 0.1 dB


def law_constants(settings: "ChannelSettings") -> dict[str, float]:
    """The fields of `medium.LAW` that `channel.path_loss` decides."""
    ghz, log_ghz = settings.frequency_ghz, math.log10(settings.frequency_ghz)
    winner = {
        "near": _gain(27 + 20 * log_ghz),
        "exponent": 2.27 / 2,
        "far": _gain(7.56 + 2.7 * log_ghz),
        "breakpoint_m": 4 * ghz / LIGHT_M_PER_NS,
        "free_space": _gain(46.4 + 20 * math.log10(ghz / 5)) if settings.free_space_floor else 1,
    }
    one_slope = {"breakpoint_m": math.inf, "free_space": math.inf}
    # Behind a building the deviation is 4 dB, or 4.1, where it is 3 in sight.
    wider = {"hidden_extra_db": settings.shadowing_db / 3}
    laws = {
        "winner-b1": winner,
        "winner-b1-corner": {"buildings": WINNER_CORNER, "hidden": _gain(17.3 + 3 * log_ghz)}
        | winner
        | wider,
        "virtual-source": {"buildings": VIRTUAL_SOURCE, "hidden": _gain(3.75)}
        | winner
        | {"hidden_extra_db": settings.shadowing_db * 1.1 / 3},
        "tr37885-highway": {"near": _gain(32.4 + 20 * log_ghz), "exponent": 1} | one_slope,
        "tr37885-urban": {"near": _gain(38.77 + 18.2 * log_ghz), "exponent": 1.67 / 2}
        | {"buildings": OUT_OF_SIGHT, "hidden": _gain(36.85 + 18.9 * log_ghz)}
        | {"wall_db": _OPAQUE_DB}
        | one_slope
        | wider,
    }
    return {
        "wavelength": LIGHT_M_PER_NS / ghz,
        "environment_height": settings.environment_height,
        "buildings": THROUGH_WALLS,
        "wall_db": settings.wall_loss_db,
        "indoor_db_per_m": settings.building_loss_db_per_m,
        **laws[settings.path_loss],
    }


def _gain(loss_db: float) -> float:
    return 10 ** (-loss_db / 10)


@inlined
def in_sight(law: Record, squared_m2: Lanes, heights: Lanes, height_gains: Lanes) -> Lanes:
    """`heights` is the product of both effective heights, and `height_gains` its 1.73rd power."""
    squared_m2 = most(squared_m2, NEAREST_M**2)
    inverse, breakpoint_m = 1 / squared_m2, heights * law.breakpoint_m
    gain = height_gains * law.far * inverse * inverse
    near = squared_m2 < breakpoint_m * breakpoint_m
    if near:
        gain = where(near, exp2(log2(squared_m2) * -law.exponent) * law.near, gain)
    return least(gain, inverse * law.free_space)


@inlined
def reach_m2(law: Record, strength: Lanes, height_gain: Lanes) -> Lanes:
    """At most, to an effective height of 1 m. Of two slopes, the far one never gives less."""
    margin = strength * (_SLACK / law.floor)
    if law.far:
        return sqrt(margin * law.far * height_gain)
    return exp2(log2(margin * law.near) / law.exponent)


@inlined
def reach_factor(law: Record, effective: Lanes) -> Lanes:
    """By which `reach_m2` grows for a receiver of this height."""
    return exp2(log2(effective) * (HEIGHT_EXPONENT / 2 if law.far else 0.0))


@inlined
def out_of_sight(law: Record, distance: Lanes) -> Lanes:
    distance = most(distance, NEAREST_M)
    return law.hidden / (distance * distance * distance)


@inlined
def winner_corner(law: Record, a: Lanes, b: Lanes, heights: Lanes, height_gains: Lanes) -> Lanes:
    """Along a street for `a` metres, and then along another for `b`."""
    exponent = most(2.8 - a * 0.0024, 1.84)
    turn = from_db(exponent * (12.5 - log2(b) * DB_PER_DOUBLING))
    return in_sight(law, a * a, heights, height_gains) * turn * law.hidden


@inlined
def virtual_source(law: Record, t: Lanes, r: Lanes, room_m2: Lanes, heights: Lanes) -> Lanes:
    """`t` and `r` lead from the sender and the receiver to the crossing.

    `room_m2` is the sender's distance to the wall times the width of the receiver's street, and
    `heights` the product of the antennas' heights above the ground.
    """
    r = r * most(r * law.wavelength / (heights * 4), 1)
    spread = log2(t) * 0.957 - log2(room_m2) * 0.81 + log2(r * (4 * math.pi / law.wavelength))
    return exp2(spread * -2.69) * law.hidden
