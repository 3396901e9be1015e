"""A sweep's results as curves: a KPI along one key, with the other keys held still."""

import json
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from bridge.study.runs.folder import SweepFolder
from bridge.study.runs.record import Cell, Record, Role, SeriesRecord
from bridge.study.runs.values import is_number
from bridge.study.statistics.breaking import BreakingPoint, breaking_point
from bridge.study.statistics.evidence import FIXED, SEQUENTIAL, Floats, Rule, shows_benefit
from bridge.study.statistics.impairments import harshness
from bridge.study.statistics.intervals import Estimate, ratio_interval


def axis_of(series: SeriesRecord) -> str | None:
    """The first impairment that is varied, else the first number, else the first key."""

    def rank(key: str) -> tuple[bool, ...]:
        levels = [cell.levels[key] for cell in series.cells]
        numeric = all(map(is_number, levels))
        single = all(level == levels[0] for level in levels)
        return single, not numeric, not harshness(key)

    return min((key for key in series.keys if key != "variant"), key=rank, default=None)


def by_seed(runs: list[dict[str, Any]], kpi: str, seeds: int) -> Floats:
    """From the KPIs of a point's runs, which may be fewer than `seeds`."""
    values = [run.get(kpi) for run in runs] + [None] * (seeds - len(runs))
    return np.array([v if isinstance(v, int | float) else np.nan for v in values], dtype=float)


class Samples:
    """The KPIs of a sweep's points, by seed. A failed run and an undefined KPI are NaN."""

    def __init__(self, record: Record, folder: SweepFolder) -> None:
        self._runs = [[folder.result(k).get("kpi", {}) for k in p.runs] for p in record.points]
        self._seeds = record.seeds
        self.kpis = list({name: None for point in self._runs for run in point for name in run})

    def of(self, point: int, kpi: str) -> Floats:
        return by_seed(self._runs[point], kpi, self._seeds)

    def difference(self, cell: Cell, kpi: str) -> Floats:
        """The variant minus its baseline, seed by seed."""
        values = self.of(cell.point, kpi)
        return values - (np.nan if cell.baseline is None else self.of(cell.baseline, kpi))


@dataclass
class Curve:
    series: int
    axis: str | None
    held: dict[str, Any]
    """The levels of the series' other keys."""
    cells: list[Cell]
    """From mild to harsh, if the axis is an impairment."""
    benefits: Floats
    """How much better than the baseline: a row per seed, a column per cell."""
    rule: Rule = FIXED
    keep: float = 0.5
    role: Role = ""

    @property
    def levels(self) -> list[Any]:
        return [cell.levels[self.axis] if self.axis else "" for cell in self.cells]

    @property
    def paired(self) -> bool:
        return self.cells[0].baseline is not None

    @property
    def judged(self) -> list[Any]:
        """The levels that have enough pairs of runs."""
        pairs = np.isfinite(self.benefits).sum(axis=0)
        return [level for level, n in zip(self.levels, pairs, strict=True) if n >= self.rule.least]

    @cached_property
    def breaking(self) -> BreakingPoint | None:
        """None where the question does not arise."""
        impaired = self.axis and harshness(self.axis) and all(map(is_number, self.levels))
        swept = not self.role and impaired and self.paired and len(self.cells) > 1
        if not (swept or self.role == "axis"):
            return None
        return breaking_point(self.levels, self.benefits, self.keep, self.rule)

    @cached_property
    def shares(self) -> list[Estimate]:
        """The share of the benefit left at each level. Empty if there is none to divide by."""
        if self.role:
            known = shows_benefit(self.benefits[:, 0], self.rule)
        else:
            known = self.breaking is not None and self.breaking.outcome in ("breaks", "holds")
        if not known:
            return []
        return [ratio_interval(level, self.benefits[:, 0]) for level in self.benefits.T]


def curve_for(curves: list[Curve], role: str) -> Curve | None:
    """Of a search."""
    return next((curve for curve in curves if curve.role == role), None)


def curves_of(record: Record, samples: Samples, kpi: str, better: str) -> list[Curve]:
    curves = []
    for index, series in enumerate(record.series):
        axis = axis_of(series)
        groups: dict[str, list[Cell]] = {}
        for cell in series.cells:
            held = {key: level for key, level in cell.levels.items() if key != axis}
            groups.setdefault(json.dumps(held), []).append(cell)
        for cells in groups.values():
            if axis and not series.role and all(is_number(cell.levels[axis]) for cell in cells):
                cells.sort(key=lambda cell: cell.levels[axis], reverse=harshness(axis) < 0)
            differences = np.column_stack([samples.difference(cell, kpi) for cell in cells])
            benefits = differences if better == "higher" else -differences
            held = {key: level for key, level in cells[0].levels.items() if key != axis}
            rule, keep = (SEQUENTIAL, record.search.keep) if record.search else (FIXED, 0.5)
            curves.append(Curve(index, axis, held, cells, benefits, rule, keep, series.role))
    return curves
