"""Which runs to make next, to narrow the interval around a breaking point.

The levels are the rungs of a ladder, and rung 0 is the reference. One run at every few rungs shows
the curve's shape. Then seeds go to the two rungs that promise a narrower interval for the fewest
runs. The fitted curve only guides that choice: the interval rests on each level's own runs.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import stdtrit

from bridge.study.statistics.evidence import SEQUENTIAL, Evidence, Floats, falling
from bridge.study.statistics.scales import is_logarithmic, place

LOOKS = (1, 3, 5, 7, 10, 13, 16, 20, 25)
"""The numbers of seeds at which a level is judged."""
GOAL = 3
"""Rungs from one end of the interval to the other: a factor of two."""
CHEAP = 7
"""Past the goal, the interval is narrowed only by levels that need at most so many seeds."""
MOST_SCANNED = 12
HOPES = (0.5, 1.5, 2.5)
"""By how many standard errors a margin may beat its fit. It grows before the search gives up."""
_LOOKS = np.array(LOOKS)
_ENDING = np.array([stdtrit(n - 1, 1 - SEQUENTIAL.risk) for n in LOOKS]) / np.sqrt(_LOOKS)
_ENDING[SEQUENTIAL.seeds > _LOOKS] = np.inf
"""By look, the margin that ends an interval, in standard deviations."""


def next_look(seeds: int) -> int | None:
    return next((look for look in LOOKS if look > seeds), None)


def next_runs(margins: Floats, made: Sequence[int], places: Floats, budget: int) -> dict[int, int]:
    """How many seeds some rungs should now have. Empty when there is no more to gain.

    `margins` has a column per rung, and `made` its number of seeds, failed runs included. `places`
    counts the rungs, with a wider step to an end that is infinitely far on the key's scale.
    """
    last = len(made) - 1
    if not any(made[1:last]):
        stride = max(GOAL, math.ceil(last / min(max(budget // 4, 3), MOST_SCANNED)))
        if scan := [rung for rung in [*range(last, 1, -stride), 1] if not made[rung]]:
            return dict.fromkeys(scan[: max(budget, 0)], 1)
    rungs = _Rungs(margins, np.array(made))
    wanted: dict[int, int] = {}
    for rung in rungs.narrowest(np.append(places, places[-1] + GOAL), budget) or rungs.oddities():
        seeds = next_look(made[rung]) or 0
        if 0 < seeds - made[rung] <= budget:
            wanted[rung], budget = seeds, budget - (seeds - made[rung])
    return wanted


class _Rungs:
    """What is known of each rung, and what it would cost to know more."""

    def __init__(self, margins: Floats, made: np.ndarray) -> None:
        self.made = made
        self.tested = np.flatnonzero(np.isfinite(margins).any(axis=0))
        self.evidence = evidence = Evidence(margins[:, self.tested], SEQUENTIAL)
        self.low = int(self.tested[evidence.last_kept])
        gone = evidence.first_gone
        self.high = len(made) if gone is None else int(self.tested[gone])
        # The fit is of the first fall alone.
        recovered = evidence.passed & np.logical_or.accumulate(evidence.mean <= 0)
        window = ~np.logical_or.accumulate(recovered) & (self.tested <= self.high)
        fit = falling(evidence.mean[window], evidence.seeds[window])
        steps = np.interp(np.arange(-1, len(made) + 1), self.tested[window], fit)
        self.fit = np.convolve(steps, [0.25, 0.5, 0.25], "valid")
        self.reach = int(self.tested[window][-1])
        self.spread = np.full(len(made), evidence.pooled)
        own = evidence.seeds >= SEQUENTIAL.seeds
        self.spread[self.tested[own]] = evidence.spread[own]
        self.fit[self.tested[own]] = evidence.mean[own]
        self.failing = made - 2 * np.isfinite(margins).sum(axis=0) > 0

    def narrowest(self, places: Floats, budget: int) -> list[int]:
        """The rungs that need seeds for the next interval within the budget's reach."""
        wide = places[self.high] - places[self.low] > GOAL
        for hope in HOPES if wide else HOPES[:1]:
            if rungs := self._narrowest(places, budget, hope):
                return rungs
        return []

    def _narrowest(self, places: Floats, budget: int, hope: float) -> list[int]:
        luck = hope * self.spread / np.sqrt(np.maximum(self.made, 1))
        kept, gone = self._seeds(luck + self.fit), self._seeds(luck - self.fit)
        doubtful = self.tested[~self.evidence.passed]
        passing = np.zeros(len(self.made))
        passing[doubtful] = (self._seeds(luck + self.fit, self.evidence.bar) - self.made)[doubtful]
        starts = kept - self.made + np.append(0, np.cumsum(passing[:-1]))
        ends = np.append(gone - self.made, np.inf)
        starts[self.low] = ends[self.high] = 0
        widths = places[None, :] - places[:-1, None]
        costs = np.where(widths > 0, starts[:, None] + ends[None, :], np.inf)
        costs[: self.low] = costs[:, self.high + 1 :] = np.inf
        width = widths[self.low, self.high]
        if width <= GOAL:
            dear = np.flatnonzero(np.minimum(kept, gone) > CHEAP)
            costs[dear[dear != self.low]] = costs[:, dear[dear != self.high]] = np.inf
        for goal in range(int(min(GOAL, width - 1)), int(width)):
            within = np.where(widths <= goal, costs, np.inf)
            a, b = map(int, np.unravel_index(within.argmin(), within.shape))
            if within[a, b] <= budget:
                return [*{a, b} - {self.low, self.high}, *doubtful[doubtful < a].tolist()]
        return []

    def oddities(self) -> list[int]:
        """Rungs with a single run that failed, or that would show the service to do harm."""
        harmful = self.tested[self.evidence.mean < -self.evidence.bar - self.evidence.mean[0]]
        odd = {*harmful.tolist(), *np.flatnonzero(self.failing).tolist()}
        return sorted(rung for rung in odd if self.made[rung] == 1)

    def _seeds(self, margins: Floats, bar: float | None = None) -> Floats:
        """The seeds with which each rung should show its margin."""
        needed = (
            np.maximum(self.spread, 1e-100)[:, None] * _ENDING
            if bar is None
            else bar / np.sqrt(_LOOKS)[None, :]
        )
        enough = (margins[:, None] > needed) & (self.made[:, None] < _LOOKS)
        enough[self.reach + 1 :] = enough[self.failing & (self.made > 1)] = False
        return np.where(enough.any(axis=1), _LOOKS[enough.argmax(axis=1)], np.inf)


def places_of(key: str, levels: Sequence[float]) -> Floats:
    """For `next_runs`."""
    scale = [place(key, level) for level in levels] if is_logarithmic(key, *levels) else levels
    steps = np.where(np.isfinite(scale[:-1]) & np.isfinite(scale[1:]), 1.0, GOAL)
    return np.append(0, np.cumsum(steps))
