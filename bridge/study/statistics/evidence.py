"""At which levels the seeds show that enough of a benefit is kept, and at which that it is gone."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtr, stdtrit

from bridge.study.statistics.intervals import ENOUGH_SEEDS

Floats = NDArray[np.float64]


class Rule(NamedTuple):
    """What it takes for a level to end an interval."""

    risk: float
    """The one-sided level of its t-test."""
    seeds: int
    least: int
    """With fewer seeds than this, a level is not judged at all."""
    passing_risk: float
    """That of the test for a level on the way to it."""


FIXED = Rule(0.025, ENOUGH_SEEDS, ENOUGH_SEEDS, 0.05)
"""For seeds that were chosen beforehand."""
SEQUENTIAL = Rule(0.0125, 5, 1, 0.2)
"""For seeds that are added until the answer is clear: as in Pocock's group sequential tests, each
look is stricter than the whole. And three runs that either work or fail agree too often by luck."""


class Evidence:
    """`margins` is the benefit less the part to be kept: a row per seed, a column per level.

    Levels run from mild to harsh. The first is the reference, and each has a value.
    """

    def __init__(self, margins: Floats, rule: Rule) -> None:
        self.rule = rule
        self.seeds = np.isfinite(margins).sum(axis=0)
        self.mean = np.nanmean(margins, axis=0)
        squares, freedom = np.nansum((margins - self.mean) ** 2, axis=0), self.seeds - 1
        self.spread = np.sqrt(squares / np.maximum(freedom, 1))
        self.pooled = float(np.sqrt(squares.sum() / max(freedom.sum(), 1)))
        error = np.maximum(self.spread / np.sqrt(self.seeds), np.finfo(float).tiny ** 0.5)
        self._doubt = stdtr(np.maximum(freedom, 1), -np.abs(self.mean) / error)
        clear = (self._doubt < rule.risk) & (self.seeds >= rule.seeds)
        self.kept, self.gone = clear & (self.mean > 0), clear & (self.mean < 0)
        self.bar = float(stdtrit(max(freedom.sum(), 1), 1 - rule.passing_risk)) * self.pooled
        self.passed = self.kept | (self.mean * np.sqrt(self.seeds) > self.bar)
        """Kept by a milder test, which borrows the noise of all levels, so that one run will do."""

    @property
    def last_kept(self) -> int:
        """The harshest level that is clearly kept, with no doubtful one on the way to it."""
        reached = np.logical_and.accumulate(self.passed) & self.kept
        return int(np.flatnonzero(reached).max(initial=0))

    @property
    def first_gone(self) -> int | None:
        """The mildest level that is clearly gone.

        Before a recovery it is one of many that might look so by chance, and Bonferroni applies.
        """
        stays = np.logical_and.accumulate(self.mean[::-1] <= 0)[::-1]
        candidates = max(len(self.mean) - 1 - self.last_kept, 1)
        sure = self.gone & (stays | (self._doubt < self.rule.risk / candidates))
        return int(sure.argmax()) if sure.any() else None


def falling(means: Floats, seeds: NDArray[np.int64]) -> Floats:
    """The nearest curve that never rises."""
    from scipy.optimize import isotonic_regression  # It takes a third of a second to load.

    return isotonic_regression(means, weights=seeds, increasing=False).x if len(means) else means


def shows_benefit(benefits: Floats, rule: Rule) -> bool:
    """Whether the mean of one level's seeds is clearly above 0."""
    return bool(np.isfinite(benefits).any() and Evidence(benefits[:, None], rule).kept[0])
