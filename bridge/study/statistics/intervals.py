"""95% intervals over seeds. NaN stands for a missing value, and is left out."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

ENOUGH_SEEDS = 3
"""Two seeds that happen to agree give a narrow interval, so no verdict rests on fewer."""


class Estimate(NamedTuple):
    """A value and its interval. NaN is unknown; an infinite end is unbounded."""

    value: float
    low: float
    high: float
    seeds: int


def t_quantile(seeds: int) -> float:
    return float(stdtrit(seeds - 1, 0.975))


def mean_interval(values: ArrayLike) -> Estimate:
    """The mean, with Student's interval."""
    known = np.asarray(values, dtype=float)
    known = known[np.isfinite(known)]
    n = len(known)
    if n < 2:
        return Estimate(float(known[0]) if n else math.nan, math.nan, math.nan, n)
    mean = float(known.mean())
    half = t_quantile(n) * float(known.std(ddof=1)) / math.sqrt(n)
    return Estimate(mean, mean - half, mean + half, n)


def ratio_interval(top: ArrayLike, bottom: ArrayLike) -> Estimate:
    """The ratio of the means of paired values, with Fieller's interval.

    The interval holds every r for which a t-test finds mean(top − r·bottom) compatible with 0.
    It is unbounded where the mean of `bottom` cannot be told from 0.
    """
    pairs = np.array([top, bottom], dtype=float)
    pairs = pairs[:, np.isfinite(pairs).all(axis=0)]
    n = pairs.shape[1]
    if n == 0 or pairs[1].mean() == 0:
        return Estimate(math.nan, math.nan, math.nan, n)
    x, y = (float(mean) for mean in pairs.mean(axis=1))
    if n == 1:
        return Estimate(x / y, math.nan, math.nan, n)
    spread = np.cov(pairs) * t_quantile(n) ** 2 / n
    a, b, c = y * y - spread[1, 1], x * y - spread[0, 1], x * x - spread[0, 0]
    if a <= 0:
        return Estimate(x / y, -math.inf, math.inf, n)
    root = math.sqrt(max(b * b - a * c, 0))
    return Estimate(x / y, min(float((b - root) / a), x / y), max(float((b + root) / a), x / y), n)


def verdict(difference: Estimate) -> str:
    """What a paired difference shows."""
    if difference.seeds < ENOUGH_SEEDS:
        return "too few seeds"
    if difference.low > 0:
        return "higher"
    if difference.high < 0:
        return "lower"
    return "same" if difference.low == difference.high else "unclear"
