"""The first two questions of a stress test: is there a benefit, and where does each axis end it?"""

from functools import partial
from itertools import pairwise

import numpy as np

from bridge.study.search.axes import Axis, valid_levels
from bridge.study.search.narrowing import next_runs, places_of
from bridge.study.search.prospects import next_look
from bridge.study.search.trials import Arm, Trial, Trials
from bridge.study.statistics.breaking import breaking_point, margins_of
from bridge.study.statistics.evidence import SEQUENTIAL, Evidence, falling, shows_benefit
from bridge.study.statistics.requirements import own_runs
from bridge.study.statistics.scales import deeper

RUNS_AN_AXIS = 60
"""Unless the user gives a budget."""
LEAST_SHARE = 25
"""Fewer runs seldom close an interval, so a small budget goes to fewer axes."""


def has_benefit(trial: Trial) -> bool:
    return shows_benefit(trial.benefits[:, 0], SEQUENTIAL)


def ask_for_benefit(trial: Trial) -> bool:
    """More seeds for the reference, unless they show a benefit, or that there is none."""
    benefits, made = trial.benefits[:, 0], trial.made[0]
    known = benefits[np.isfinite(benefits)]
    hopeless = made >= SEQUENTIAL.seeds and (not known.any() or shows_benefit(-known, SEQUENTIAL))
    seeds = next_look(max(made, SEQUENTIAL.seeds - 1))
    if hopeless or has_benefit(trial) or seeds is None:
        return False
    return any(trial.ask({0: fewer}) for fewer in range(seeds, made, -1))


class Limit(Trial):
    """The search along one axis."""

    def __init__(self, trials: Trials, axis: Axis, keep: float, paired: bool) -> None:
        """`paired` runs the baseline at each level too."""
        self.axis, self.keep, self.paired = axis, keep, paired
        reference = Arm(axis.levels[0], axis.reference, axis.reference)
        super().__init__(trials, "axis", axis.key, [reference, *map(self._arm, axis.levels[1:])])
        self.series.set = axis.held
        self.ask({0: 1})

    @property
    def levels(self) -> list[float]:
        return [arm.level for arm in self.arms]

    @property
    def spent(self) -> int:
        return own_runs(self.trials.plan.record, self.series.cells)

    def step(self, most: int) -> bool:
        """Ask for the next runs, up to `most` for the axis. False if it needs none."""
        if has_benefit(self):
            self._deepen()
            budget = min(most - self.spent, self.trials.left) // (1 + self.paired)
            margins = margins_of(self.benefits, self.keep)
            places = places_of(self.key, self.levels)
            asked = self.ask(next_runs(margins, self.made, places, budget))
        else:
            asked = ask_for_benefit(self)
        if not asked:
            self.end()
        return asked

    def last_leaving(self, share: float) -> int:
        """The harshest rung that should leave `share` of the benefit, within the limit."""
        if not has_benefit(self):
            return 0
        tested = np.flatnonzero(np.isfinite(margins_of(self.benefits, share)).any(axis=0))
        benefits = self.benefits[:, tested]
        kept = Evidence(margins_of(benefits, self.keep), SEQUENTIAL).last_kept
        evidence = Evidence(margins_of(benefits[:, : kept + 1], share), SEQUENTIAL)
        fit = falling(evidence.mean, evidence.seeds)
        rungs = np.interp(np.arange(tested[kept] + 1), tested[: kept + 1], fit)
        return int(np.flatnonzero(rungs >= 0).max(initial=0))

    def _arm(self, level: float) -> Arm:
        settings = self.axis.held | {self.axis.key: level}
        return Arm(level, settings, settings if self.paired else self.axis.reference)

    def _deepen(self) -> None:
        """Once, if the limit lies between the ladder's last rung and an end such as 0."""
        point = breaking_point(self.levels, self.benefits, self.keep, SEQUENTIAL)
        if (
            self.levels == self.axis.levels
            and point.between
            and point.between in pairwise(self.levels)
        ):
            mild, harsh = point.between
            levels = deeper(self.key, mild, harsh)
            levels = valid_levels(self.trials.plan, self.axis.held, self.key, levels)
            new = [self._arm(level) for level in levels if level not in self.levels]
            self.insert(self.levels.index(harsh), new)


def search(trials: Trials, limits: list[Limit], spare: int) -> None:
    """Side by side, each with an equal share of the budget. `spare` runs stay for later."""
    waiting = limits
    while waiting:
        runs = max(trials.left - spare, 0)
        count = max(runs // LEAST_SHARE, 1)
        group, waiting = waiting[:count], waiting[count:]
        most = runs // len(group) if trials.budget else RUNS_AN_AXIS
        trials.in_rounds([partial(limit.step, most) for limit in group])
    for limit in limits:
        if trials.budget:  # What some did not need goes to the others.
            trials.in_rounds([partial(limit.step, limit.spent + trials.left - spare)])
        elif limit.spent > RUNS_AN_AXIS - SEQUENTIAL.seeds:
            trials.note(
                f"The search along {limit.key} has used its {RUNS_AN_AXIS} runs. "
                "A --budget with room for more may narrow its interval, and reuses these."
            )
