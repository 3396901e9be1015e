"""Shadowing and fading, as tables from which each link picks by who, whom and when.

Shadowing that is correlated over distance is a table too: one long path of the process
s ← ρ s + √(1 − ρ²) N(0, 1), with ρ = exp(−Δ/D). Each pair of stations enters it at a place of its
own and moves along it with its distance. So no pair needs a memory, and both ways are alike.
"""

from functools import lru_cache
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.lanes import Lanes, convert, least, most
from netsim_adapters.arrays.parts import Record, inlined
from netsim_adapters.arrays.powers import scramble
from netsim_adapters.propagation.medium import DRAWS

if TYPE_CHECKING:  # the kernels would be compiled again for each new key
    from netsim_adapters.settings import ChannelSettings

_DRAWS_PER_DISTANCE = 16


def chance_constants(settings: "ChannelSettings", seed: int) -> dict[str, Any]:
    """The fields of `medium.LAW` that hold its random numbers.

    The normals are evenly spaced quantiles, so the table adds no sampling error to them.
    """
    random, metres, m = (
        np.random.default_rng(seed),
        settings.shadowing_distance,
        settings.nakagami_m,
    )
    normals = normal_quantiles()[_ranks_of_path(random) if metres else random.permutation(DRAWS)]
    return {
        "normals": normals,
        "shadowing": 10 ** (settings.shadowing_db * normals / 10),
        "fades": m > 0,
        "fading": random.gamma(m, 1 / m, DRAWS) if m else 1,
        "draws_per_m": _DRAWS_PER_DISTANCE / max(metres, 1e-6) if metres else 0,
        "pair_seed": random.integers(2**31),
    }


@lru_cache(maxsize=1)
def normal_quantiles() -> NDArray[np.float64]:
    shares = (np.arange(DRAWS // 2) + 0.5) / DRAWS
    lower = np.array(list(map(NormalDist().inv_cdf, shares.tolist())))
    return np.concatenate([lower, -lower[::-1]])


def _ranks_of_path(random: np.random.Generator) -> NDArray[np.intp]:
    """The path closes on itself. Its spectrum is exact, and only the phases are drawn."""
    lags = np.minimum(np.arange(DRAWS), DRAWS - np.arange(DRAWS))
    spectrum = np.fft.rfft(np.exp(-lags / _DRAWS_PER_DISTANCE)).real
    phases = np.exp(2j * np.pi * random.random(len(spectrum)))
    return np.fft.irfft(np.sqrt(spectrum) * phases).argsort().argsort()


@inlined
def own_draws(key: int, ids: Lanes) -> Lanes:
    """Where in a table each receiver of one transmission reads."""
    return (ids + key) & (DRAWS - 1)


@inlined
def shadow_draws(law: Record, key: int, sender: int, ids: Lanes, distance: Lanes) -> Lanes:
    if law.draws_per_m == 0:
        return own_draws(key, ids)
    pair = scramble(scramble(least(ids, sender) + law.pair_seed) + most(ids, sender))
    return (pair + convert(least(distance * law.draws_per_m, 2e9), np.int32)) & (DRAWS - 1)
