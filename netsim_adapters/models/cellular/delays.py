"""The delay of one leg, between a vehicle and the server.

It is a function of the vehicle, the direction and the time, so it does not depend on who else
sends: a log-normal delay that wanders, and the wait for the end of a stall.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from netsim_adapters.arrays.kernels import lean
from netsim_adapters.arrays.keyed import mix, uniform
from netsim_adapters.arrays.parts import Record, inlined

_DRAWS = 2**12

LEG = np.dtype(
    [
        *((name, np.float64) for name in ("least", "excess", "sigma", "coherence", "longest")),
        *((name, np.float64) for name in ("no_stall", "stall", "stall_sigma")),
        ("normals", np.float64, (_DRAWS,)),
    ]
)


def leg_for(keys: Any) -> NDArray[np.void]:
    stalls = keys.delay_max / keys.stall_interval if keys.stall_interval else 0.0
    wander = keys.delay_median - keys.delay_min, keys.delay_sigma, keys.delay_coherence
    stall = math.exp(-stalls), keys.stall_median, keys.stall_sigma
    normals = ndtri((np.arange(_DRAWS) + 0.5) / _DRAWS)
    return np.array([(keys.delay_min, *wander, keys.delay_max, *stall, normals)], LEG)


@lean
def delay_ns(leg: Record, key: int, way: int, time_ns: int) -> int:
    """`key` names the vehicle. A stall stops both of its directions."""
    time = time_ns / 1e9
    wait = _stall_left(leg, mix(key, 0), time)
    wander = _wander(leg, mix(key, 1 + way), time + wait)
    usual = leg.least + leg.excess * math.exp(leg.sigma * wander)
    return int(min(wait + usual, leg.longest) * 1e9)


@inlined
def _wander(leg: Record, key: int, time: float) -> float:
    """A standard normal at any time, which blends from one draw to the next."""
    turns = time / leg.coherence + uniform(key)
    turn = int(turns)
    before, after = _normal(leg, mix(key, turn)), _normal(leg, mix(key, turn + 1))
    share = turns - turn
    return ((1 - share) * before + share * after) / math.sqrt((1 - share) ** 2 + share**2)


@inlined
def _stall_left(leg: Record, key: int, time: float) -> float:
    """Stalls begin as a Poisson process, drawn for one stretch of the longest delay at a time."""
    end, stretch = time, int(time / leg.longest)
    for number in (stretch - 1, stretch):
        draw = mix(key, number)
        product = uniform(draw)
        while product > leg.no_stall:
            start = (number + uniform(mix(draw, 1))) * leg.longest
            if start <= time:
                length = leg.stall * math.exp(leg.stall_sigma * _normal(leg, mix(draw, 2)))
                end = max(end, start + min(length, leg.longest))
            draw = mix(draw, 0)
            product *= uniform(draw)
    return end - time


@inlined
def _normal(leg: Record, key: int) -> float:
    return leg.normals[key & (_DRAWS - 1)]
