"""From distance to received power, and from SINR to frame errors.

Path loss is WINNER+ B1 with line of sight, and the error curve that of Goubet et al. (IEEE TVT
2015), both as used by Sepulcre et al. (IEEE TVT 2021, doi:10.1109/TVT.2021.3124708).
"""

import math
from functools import lru_cache
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.models.ieee80211p.state import ERROR_RATES, Record, compiled
from netsim_adapters.propagation.walls import Walls, crossings, cuts
from netsim_adapters.settings import ChannelSettings

BANDWIDTH_MHZ = 10.0
LIGHT_M_PER_NS = 0.299792458
TRAFFIC_HEIGHT_M = 0.5  # an antenna's effective height counts from here
LOWEST_HEIGHT_M = 0.1
HEIGHT_EXPONENT = 1.73
NEAREST_M = 3.0
FADING_DRAWS = 2**16
_EB_N0_DB = (5, 10, 15, 20, 25, 30, 35)
_FRAME_ERRORS = (1, 0.4, 0.015, 0.004, 0.003, 0.002, 0.001)
_BITS_OF_ONE = 0x3F80  # the upper half of 1.0 as a float32


def radio_constants(settings: ChannelSettings) -> dict[str, float | NDArray[np.float64]]:
    """The fields of `state.CORE` that describe the radio."""

    def over_noise(dbm: float) -> float:
        return 10 ** ((dbm - settings.noise_dbm) / 10)

    ghz, sent = settings.frequency_ghz, settings.tx_power_dbm
    free_space = over_noise(sent - 46.4 - 20 * math.log10(ghz / 5))
    near = over_noise(sent - 27 - 20 * math.log10(ghz))
    bits = (np.arange(ERROR_RATES, dtype=np.int32) + _BITS_OF_ONE) << 16 | 0x8000
    return {
        "sensitivity": over_noise(settings.sensitivity_dbm),
        "carrier_sense": over_noise(settings.carrier_sense_dbm),
        "floor": over_noise(settings.interference_floor_dbm),
        "free_space": free_space,
        "near": near,
        "far": over_noise(sent - 7.56 - 2.7 * math.log10(ghz)),
        "near_from_m2": (near / free_space) ** (2 / 0.27),
        "breakpoint_m": 4 * ghz / LIGHT_M_PER_NS,
        "wall_db": settings.wall_loss_db,
        "wall_gains": 10 ** (-settings.wall_loss_db * np.arange(3) / 10),
        "indoor_db_per_m": settings.building_loss_db_per_m,
        "error_rates": np.interp(10 * np.log10(bits.view(np.float32)), _EB_N0_DB, _FRAME_ERRORS),
    }


def fading_table(settings: ChannelSettings, seed: int) -> NDArray[np.float32]:
    """Gains from shadowing and fading, from which each frame and link picks one at random.

    The shadowing values are evenly spaced quantiles, so the table adds no sampling error to them.
    """
    random = np.random.default_rng(seed)
    gains = 10 ** (settings.shadowing_db * random.permutation(_normal_quantiles()) / 10)
    if settings.nakagami_m:
        gains *= random.gamma(settings.nakagami_m, 1 / settings.nakagami_m, FADING_DRAWS)
    return gains.astype(np.float32)


@lru_cache(maxsize=1)
def _normal_quantiles() -> NDArray[np.float64]:
    shares = (np.arange(FADING_DRAWS) + 0.5) / FADING_DRAWS
    return np.array(list(map(NormalDist().inv_cdf, shares.tolist())))


@compiled
def mean_power(core: Record, sender: Record, receiver: Record, squared_m2: float) -> float:
    """Received power before buildings and fading."""
    squared_m2 = max(squared_m2, NEAREST_M**2)
    if squared_m2 >= (core.breakpoint_m * sender.height * receiver.height) ** 2:
        far = core.far * sender.height_gain * receiver.height_gain
        return far_power(core.free_space, far, squared_m2)
    if squared_m2 <= core.near_from_m2:
        return core.free_space / squared_m2
    return core.near * squared_m2**-1.135


@compiled
def far_power(free_space: float, far: float, squared_m2: float) -> float:
    """Beyond the breakpoint, from the powers at 1 m. It is never more than in free space."""
    inverse = 1 / squared_m2
    return min(far * inverse, free_space) * inverse


@compiled
def reach_m(core: Record, sender: Record, height_gain: float) -> float:
    """A distance beyond which the mean power is under the interference floor."""
    far = core.far * sender.height_gain * height_gain
    return 1.01 * math.sqrt(math.sqrt(far / core.floor))  # the two slopes meet within 0.1 dB


@compiled
def through_buildings(
    core: Record, walls: Walls, sender: Record, receiver: Record, power: float
) -> float:
    """What is left after a loss per wall and per metre indoors (Sommer et al., WONS 2011)."""
    x1, y1, x2, y2 = sender.x, sender.y, receiver.x, receiver.y
    # Receivers come cell by cell, so the walls that hid the last one mostly hide this one too.
    known = 0
    for wall in core.last_walls:
        known += cuts(walls, wall, x1, y1, x2, y2)
    if power * core.wall_gains[known] < core.floor:
        return 0.0
    margin_db = 3.0103 * ((_upper_bits(power / core.floor) - _BITS_OF_ONE) // 128 + 1)  # at most
    fatal = max(int(min(margin_db / core.wall_db, 1e6)) + 1, 2)
    count, indoors_m, first, second = crossings(walls, x1, y1, x2, y2, fatal)
    if count == 0:
        return power
    core.last_walls[0], core.last_walls[1] = first, second
    if count >= fatal:
        return 0.0
    loss_db = count * core.wall_db + indoors_m * core.indoor_db_per_m
    return power * math.exp(-loss_db * (math.log(10) / 10))


@compiled
def frame_error_rate(core: Record, sinr: float, rate_mbps: float) -> float:
    """Looked up by the upper bits of Eb/N0, which are its logarithm to within 0.02 dB."""
    index = _upper_bits(sinr * BANDWIDTH_MHZ / rate_mbps) - _BITS_OF_ONE
    return core.error_rates[min(max(index, 0), ERROR_RATES - 1)]


@compiled
def _upper_bits(value: float) -> int:
    """The exponent and the first seven binary digits: 128 steps to a doubling."""
    return int(np.float32(value).view(np.int32)) >> 16
