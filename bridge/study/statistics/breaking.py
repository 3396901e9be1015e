"""The breaking point: the level of an impairment at which half of a service's benefit is gone."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bridge.study.statistics.evidence import FIXED, Evidence, Floats, Rule, falling
from bridge.study.statistics.intervals import Estimate, mean_interval


@dataclass(frozen=True)
class BreakingPoint:
    """`outcome` is `breaks`, `holds`, `no benefit`, `too few seeds` or `too few levels`."""

    outcome: str
    benefit: Estimate
    """At the mildest level."""
    level: float = math.nan
    kept: float = math.nan
    gone: float = math.nan
    """The tested levels that bound the interval. An infinite `gone` lies beyond the harshest."""
    between: tuple[float, float] | None = None
    """The tested levels on either side of `level`."""
    recovers_at: float | None = None
    """The first harsher level at which the benefit is back."""
    harshest: float = math.nan
    """The last level with enough seeds."""

    @property
    def low(self) -> float:
        return min(self.kept, self.gone)

    @property
    def high(self) -> float:
        return max(self.kept, self.gone)


def margins_of(benefits: Floats, keep: float) -> Floats:
    """By how much each run exceeds the share `keep` of its seed's benefit at the first level."""
    return benefits - keep * benefits[:, :1]


def breaking_point(
    levels: Sequence[float], benefits: Floats, keep: float = 0.5, rule: Rule = FIXED
) -> BreakingPoint:
    """Levels run from mild to harsh. `benefits` has a row per seed and a column per level.

    The runs say nothing of the curve between two levels, so the interval ends at tested levels.
    """
    reference = mean_interval(benefits[:, 0])
    if reference.seeds < rule.seeds:
        return BreakingPoint("too few seeds", reference)
    margins = margins_of(benefits, keep)
    usable = np.isfinite(margins).sum(axis=0) >= rule.least
    evidence = Evidence(margins[:, usable], rule)
    if not evidence.kept[0]:
        return BreakingPoint("no benefit", reference)
    if usable.sum() < 2:
        return BreakingPoint("too few levels", reference)
    tested = np.asarray(levels, dtype=float)[usable].tolist()
    beyond = math.copysign(math.inf, levels[-1] - levels[0])
    gone = beyond if evidence.first_gone is None else tested[evidence.first_gone]
    kept = tested[evidence.last_kept]
    point = BreakingPoint("holds", reference, kept=kept, gone=gone, harshest=tested[-1])
    excess = evidence.mean / _wholes(benefits[:, usable])
    if rule.least == 1:  # Single runs would cross the line by chance.
        inside = slice(evidence.last_kept + 1, evidence.first_gone)
        excess[inside] = falling(excess[inside], evidence.seeds[inside])
    if (excess > 0).all():
        return point
    first = int(np.argmax(excess <= 0))
    above, below = excess[first - 1 : first + 1]
    before, after = tested[first - 1 : first + 1]
    back = np.flatnonzero(evidence.passed[first:])
    return replace(
        point,
        outcome="breaks",
        level=float(after + (after - before) * below / (above - below)),
        between=(before, after),
        recovers_at=tested[first + back[0]] if len(back) else None,
    )


def _wholes(benefits: Floats) -> Floats:
    """The mean benefit at the first level, over the seeds that each level has."""
    wholes = np.nanmean(np.where(np.isfinite(benefits), benefits[:, :1], np.nan), axis=0)
    return np.where(wholes > 0, wholes, wholes[0])
