"""Series that grow as their results come in, within a budget of runs."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from bridge import limits
from bridge.study.runs.making import Maker
from bridge.study.runs.record import Cell, Role, SeriesRecord
from bridge.study.statistics.curves import by_seed
from bridge.study.statistics.evidence import Floats

Settings = dict[str, Any]


class Arm(NamedTuple):
    """A level that a trial may run."""

    level: Any
    set: Settings
    baseline: Settings
    """What its baseline has of those settings."""


class Trials:
    """All of one search. Reused runs count too, so that it takes the same way when it resumes."""

    def __init__(self, maker: Maker, budget: int | None) -> None:
        self.maker, self.plan, self.folder = maker, maker.plan, maker.folder
        self.budget = budget
        self.ahead: dict[str, int] = {}
        """A guess at the runs that each part of the search has yet to make."""
        self.plan.record.series.clear()

    @property
    def left(self) -> int:
        return (self.budget or limits.SWEEP_RUNS) - len(self.plan.jobs)

    def note(self, text: str) -> None:
        assert self.plan.record.search
        self.plan.record.search.notes.append(text)

    def make(self) -> None:
        self.maker.make(min(sum(self.ahead.values()), self.left))

    def in_rounds(self, steps: Sequence[Callable[[], bool]]) -> None:
        """Until no step asks for more. A round has many runs, to fill the cores."""
        while steps := [step for step in steps if step()]:
            self.make()

    def as_baseline(self, settings: Settings) -> Settings:
        assert self.plan.study.baseline
        return settings | {"variant": self.plan.study.baseline.variant}

    def baseline_feels(self, mild: Settings, harsh: Settings) -> bool:
        """Whether it has to be run at each level. One seed decides, by its traffic and its KPI."""
        if self.left < 2:
            return True
        self.plan.add_columns(harsh)
        points = [self.plan.point(self.as_baseline(settings), 1) for settings in (mild, harsh)]
        self.make()
        a, b = (self.folder.result(self.plan.record.points[point].runs[0]) for point in points)
        if a["status"] != "ok" or b["status"] != "ok":
            return True
        kpi = self.plan.record.kpi
        return (a["digest"], a["kpi"].get(kpi)) != (b["digest"], b["kpi"].get(kpi))


class Trial:
    """A series of `arms`. The first is its reference, and has every seed that another has."""

    def __init__(
        self, trials: Trials, role: Role, key: str, arms: list[Arm], first_seed: int = 1
    ) -> None:
        self.trials, self.key, self.arms = trials, key, arms
        self._first_seed, self._record = first_seed, trials.plan.record
        self._cells: dict[int, Cell] = {}
        self.name = key if role == "axis" else role
        self.series = SeriesRecord(name=self.name, set={}, keys=[key], role=role)

    def ask(self, wanted: Mapping[int, int]) -> bool:
        """Plan so many seeds for some arms, as far as the budget goes. False if none is new."""
        before, planned = self.made, self.trials.left
        for arm, seeds in wanted.items():
            if self._cost(arm, seeds) <= self.trials.left:
                self._grow(0, seeds)
                self._grow(arm, seeds)
        if self.name in (ahead := self.trials.ahead):
            ahead[self.name] = max(ahead[self.name] - (planned - self.trials.left), 2)
        return self.made != before

    def run(self, wanted: Mapping[int, int]) -> bool:
        """Ask, and wait for the results."""
        if asked := self.ask(wanted):
            self.trials.make()
        return asked

    def insert(self, before: int, arms: list[Arm]) -> None:
        self.arms[before:before] = arms
        self._cells = {i + len(arms) * (i >= before): cell for i, cell in self._cells.items()}

    def end(self) -> None:
        self.trials.ahead.pop(self.name, None)

    def runs(self, arm: int) -> list[str]:
        return self._record.points[self._cells[arm].point].runs if arm in self._cells else []

    def is_idle(self, arm: int) -> bool:
        """Whether each of its runs so far equals the reference's."""
        pairs = zip(self.runs(0), self.runs(arm), strict=False)
        return all(self.trials.folder.trace(a) == self.trials.folder.trace(b) for a, b in pairs)

    @property
    def made(self) -> list[int]:
        """The seeds of each arm, failed ones included."""
        return [len(self.runs(arm)) for arm in range(len(self.arms))]

    @property
    def benefits(self) -> Floats:
        """A row per seed, a column per arm."""
        benefits = np.full((self._record.seeds, len(self.arms)), np.nan)
        for arm, cell in self._cells.items():
            assert cell.baseline is not None
            benefits[:, arm] = self._values(cell.point) - self._values(cell.baseline)
        return benefits if self._record.better == "higher" else -benefits

    def _values(self, point: int) -> Floats:
        results = map(self.trials.folder.result, self._record.points[point].runs)
        runs = [result.get("kpi", {}) for result in results]
        return by_seed(runs, self._record.kpi, self._record.seeds)

    def _cost(self, arm: int, seeds: int) -> int:
        plan = self.trials.plan
        keys = {
            key
            for each in (self.arms[0], self.arms[arm])
            for settings in (each.set, self.trials.as_baseline(each.baseline))
            for key in plan.run_keys(settings, seeds, self._first_seed)
        }
        return len(keys - plan.jobs.keys())

    def _grow(self, index: int, seeds: int) -> None:
        plan, arm = self.trials.plan, self.arms[index]
        if not self._cells:
            self._record.series.append(self.series)
        plan.add_columns(arm.set)
        self._cells[index] = Cell(
            levels={self.key: arm.level},
            point=plan.point(arm.set, seeds, self._first_seed),
            baseline=plan.point(self.trials.as_baseline(arm.baseline), seeds, self._first_seed),
            set=arm.set,
        )
        self.series.cells = [self._cells[arm] for arm in sorted(self._cells)]
