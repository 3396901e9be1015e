"""What is known of each rung of a ladder, and what more seeds there would be likely to show."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, stdtrit

from bridge.study.statistics.evidence import SEQUENTIAL, Evidence, Floats, falling

LOOKS = np.array([1, 3, 5, 7, 10, 13, 16, 20, 25])
"""The numbers of seeds at which a level is judged."""
MILD, HARSH = 1, -1
"""The ends of an interval, by the sign of their margins."""
_TINY = 1e-60
_ENDING = stdtrit(np.maximum(LOOKS - 1, 1), 1 - SEQUENTIAL.risk) / np.sqrt(LOOKS)
"""By look, the margin that ends an interval, in standard deviations."""


def next_look(seeds: int) -> int | None:
    return next((int(look) for look in LOOKS if look > seeds), None)


class Prospects:
    """`margins` has a column per rung, and `made` its number of seeds, failed runs included."""

    def __init__(self, margins: Floats, made: NDArray[np.int64]) -> None:
        self._made = made
        self._tested = tested = np.flatnonzero(np.isfinite(margins).any(axis=0))
        self._evidence = evidence = Evidence(margins[:, tested], SEQUENTIAL)
        self.low = int(tested[evidence.last_kept])
        self.high = len(made) if evidence.first_gone is None else int(tested[evidence.first_gone])
        self.doubtful = tested[~evidence.passed]
        self._failing = made - 2 * np.isfinite(margins).sum(axis=0) > 0
        self._seeds, self._mean = np.zeros((2, len(made)))
        self._seeds[tested], self._mean[tested] = evidence.seeds, evidence.mean
        self._spread = np.full(len(made), evidence.pooled)
        own = evidence.seeds >= SEQUENTIAL.seeds
        self._spread[tested[own]] = evidence.spread[own]
        self._fit()

    def _fit(self) -> None:
        """Each rung's true margin and its variance, from the first fall and from its own runs."""
        evidence, tested, seeds = self._evidence, self._tested, self._seeds
        recovered = evidence.passed & np.logical_or.accumulate(evidence.mean <= 0)
        window = ~np.logical_or.accumulate(recovered) & (tested <= self.high)
        steps = falling(evidence.mean[window], evidence.seeds[window])
        fit = np.interp(np.arange(-1, len(seeds) + 1), tested[window], steps)
        around = np.convolve(fit, [0.3, 0.4, 0.3], "valid")
        nearby = np.convolve(np.pad(seeds, 2), [0.3, 0.7, 1, 0.7, 0.3], "valid")
        doubt = ((fit[:-2] - fit[2:]) / 2) ** 2 + evidence.pooled**2 / (1 + nearby) + _TINY
        trust = seeds * doubt / (seeds * doubt + self._spread**2 + _TINY**2)
        self._guess, self._variance = around + trust * (self._mean - around), (1 - trust) * doubt
        self._reach = int(tested[window][-1])
        self.crossing = min(int(np.count_nonzero(around > 0)), self._reach + 1)
        """The first rung that seems to be past the limit."""

    def costs(self, side: int) -> Floats:
        """By rung and look, the runs to make. The mild end must clear the doubts on its way."""
        tolls = np.zeros(len(self._made) + 1)
        if side == MILD:
            seeds = self._made[self.doubtful]
            tolls[self.doubtful + 1] = [(next_look(n) or np.inf) - n for n in seeds]
        return LOOKS - self._made[:, None] + np.cumsum(tolls)[:-1, None]

    def chances(self, side: int) -> Floats:
        """By rung and look, that it will become that end of the interval."""
        more = LOOKS - self._made[:, None]
        possible = (more > 0) & (SEQUENTIAL.seeds <= LOOKS)
        possible[: self.low + 1] = possible[min(self.high, self._reach + 1) :] = False
        possible[self._failing & (self._made > 1)] = False
        seeds, spread, more = self._seeds[:, None], self._spread[:, None], np.maximum(more, 1)
        expected = side * (seeds * self._mean[:, None] + more * self._guess[:, None])
        needed = (seeds + more) * (spread * _ENDING + _TINY**0.25)
        scatter = np.sqrt(more**2 * self._variance[:, None] + more * spread**2) + _TINY
        chances: Floats = possible * ndtr((expected - needed) / scatter)
        return chances

    def oddities(self) -> list[int]:
        """Rungs with a single run that failed, or that would show the service to do harm."""
        evidence = self._evidence
        harmful = self._tested[evidence.mean < -2 * evidence.bar - evidence.mean[0]]
        odd = {*harmful.tolist(), *np.flatnonzero(self._failing).tolist()}
        return sorted(rung for rung in odd if self._made[rung] == 1)
