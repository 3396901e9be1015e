"""The breaking point: the level of an impairment at which half of a service's benefit is gone."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bridge.study.statistics.intervals import ENOUGH_SEEDS, Estimate, mean_interval, t_quantile

Floats = NDArray[np.float64]
RESAMPLES = 2000
Z_975 = 1.959964


@dataclass(frozen=True)
class BreakingPoint:
    """`outcome` is `breaks`, `holds`, `no benefit`, `too few seeds` or `too few levels`."""

    outcome: str
    benefit: Estimate
    """At the mildest level."""
    level: float = math.nan
    low: float = math.nan
    high: float = math.nan
    """An infinite `low` or `high` lies beyond the harshest level."""
    between: tuple[float, float] | None = None
    """The tested levels on either side of `level`."""
    recovers_at: float | None = None
    """The first harsher level at which more than half of the benefit is back."""
    harshest: float = math.nan
    """The last level with enough seeds."""


def breaking_point(levels: Sequence[float], benefits: Floats) -> BreakingPoint:
    """Levels run from mild to harsh. `benefits` has a row per seed and a column per level."""
    reference = mean_interval(benefits[:, 0])
    if reference.seeds < ENOUGH_SEEDS:
        return BreakingPoint("too few seeds", reference)
    if reference.low <= 0:
        return BreakingPoint("no benefit", reference)
    margins, usable = _margins(benefits[np.isfinite(benefits[:, 0])])
    if usable.sum() < 2:
        return BreakingPoint("too few levels", reference)
    direction = math.copysign(1, levels[-1] - levels[0])
    tested = np.asarray(levels, dtype=float)[usable]
    curve = np.nanmean(margins, axis=0)
    low, high = sorted(direction * end for end in _interval(direction * tested, margins))
    harshest = float(tested[-1])
    if (curve > 0).all():
        return BreakingPoint("holds", reference, math.nan, low, high, harshest=harshest)
    first = int(np.argmax(curve <= 0))
    level = float(_zero_before(tested, curve[None], np.array([first]))[0])
    back = tested[first:][curve[first:] > 0]
    return BreakingPoint(
        "breaks",
        reference,
        level,
        min(low, level),
        max(high, level),
        between=(float(tested[first - 1]), float(tested[first])),
        recovers_at=float(back[0]) if len(back) else None,
        harshest=harshest,
    )


def _margins(benefits: Floats) -> tuple[Floats, NDArray[np.bool_]]:
    """Values per seed whose mean is the share left less one half, at the levels that have one."""
    known = np.isfinite(benefits)
    seeds = known.sum(axis=0)
    whole = (known * benefits[:, :1]).sum(axis=0) / np.maximum(seeds, 1)
    usable = (seeds >= ENOUGH_SEEDS) & (whole > 0)
    return (benefits[:, usable] - benefits[:, :1] / 2) / whole[usable], usable


def _interval(levels: Floats, margins: Floats) -> tuple[float, float]:
    """From the earliest first crossing to the latest last one, so a curve may waver."""
    curves = _resample(margins)
    gone = curves <= 0
    first = np.where(gone.any(axis=1), gone.argmax(axis=1), len(levels))
    last = len(levels) - (~gone)[:, ::-1].argmax(axis=1)
    last[gone.all(axis=1)] = 0
    tail = round(RESAMPLES * 0.025)
    return (
        float(np.sort(_zero_before(levels, curves, first))[tail]),
        float(np.sort(_zero_before(levels, curves, last))[-tail - 1]),
    )


def _resample(margins: Floats) -> Floats:
    """Bootstrap curves, drawing whole seeds so that the levels stay paired.

    A plain bootstrap is too narrow for a few seeds: it has z where t belongs, and n for n − 1.
    Each curve's distance from the mean is stretched by those two factors.
    """
    n = len(margins)
    draws = np.random.default_rng(0).multinomial(n, np.full(n, 1 / n), RESAMPLES)
    known = np.isfinite(margins)
    mean = np.nanmean(margins, axis=0)
    offsets = draws @ np.where(known, margins - mean, 0) / np.maximum(draws @ known, 1)
    stretch = [t_quantile(k) / Z_975 * math.sqrt(k / (k - 1)) for k in known.sum(axis=0)]
    return mean + offsets * stretch


def _zero_before(levels: Floats, curves: Floats, index: NDArray[np.intp]) -> Floats:
    """Where each curve falls through 0 on the way to level `index`; infinite past the last."""
    zeros = np.where(index == 0, levels[0], np.inf)
    rows = np.flatnonzero((index > 0) & (index < len(levels)))
    at = index[rows]
    above, below = curves[rows, at - 1], curves[rows, at]
    zeros[rows] = levels[at - 1] + (levels[at] - levels[at - 1]) * above / (above - below)
    return zeros
