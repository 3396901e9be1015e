"""A sweep's results as curves: a KPI along one key, with the other keys held still."""

import json
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from bridge.study.runs.folder import SweepFolder
from bridge.study.runs.record import Cell, Record, SeriesRecord
from bridge.study.runs.values import is_number
from bridge.study.statistics.breaking import BreakingPoint, breaking_point
from bridge.study.statistics.evidence import FIXED, Floats, Rule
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


class Samples:
    """The KPIs of a sweep's points, by seed. A failed run and an undefined KPI are NaN."""

    def __init__(self, record: Record, folder: SweepFolder) -> None:
        self._runs = [[folder.result(k).get("kpi", {}) for k in p.runs] for p in record.points]
        self.kpis = list({name: None for point in self._runs for run in point for name in run})

    def of(self, point: int, kpi: str) -> Floats:
        values = [run.get(kpi) for run in self._runs[point]]
        return np.array([v if isinstance(v, int | float) else np.nan for v in values], dtype=float)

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
        if not (impaired and self.paired and len(self.cells) > 1):
            return None
        return breaking_point(self.levels, self.benefits)

    @cached_property
    def shares(self) -> list[Estimate]:
        """The share of the benefit left at each level. Empty if there is none to divide by."""
        if self.breaking is None or self.breaking.outcome not in ("breaks", "holds"):
            return []
        return [ratio_interval(level, self.benefits[:, 0]) for level in self.benefits.T]


def curves_of(record: Record, samples: Samples, kpi: str, better: str) -> list[Curve]:
    curves = []
    for index, series in enumerate(record.series):
        axis = axis_of(series)
        groups: dict[str, list[Cell]] = {}
        for cell in series.cells:
            held = {key: level for key, level in cell.levels.items() if key != axis}
            groups.setdefault(json.dumps(held), []).append(cell)
        for cells in groups.values():
            if axis and all(is_number(cell.levels[axis]) for cell in cells):
                cells.sort(key=lambda cell: cell.levels[axis], reverse=harshness(axis) < 0)
            differences = np.column_stack([samples.difference(cell, kpi) for cell in cells])
            benefits = differences if better == "higher" else -differences
            held = {key: level for key, level in cells[0].levels.items() if key != axis}
            curves.append(Curve(index, axis, held, cells, benefits))
    return curves


def finer_levels(record: Record, folder: SweepFolder) -> list[tuple[int, dict[str, Any]]]:
    """For each curve that breaks, the level midway between the two around its breaking point."""
    finer = []
    for curve in curves_of(record, Samples(record, folder), record.kpi, record.better):
        if curve.axis and curve.breaking and curve.breaking.between:
            a, b = curve.breaking.between
            middle = round((a + b) / 2, 2 - math.floor(math.log10(abs(b - a))))
            if middle in curve.levels:
                continue  # Its runs failed.
            levels = curve.cells[0].levels | {curve.axis: middle}
            finer.append((curve.series, levels))
            partner = (curve.series, levels | {"variant": "baseline"})
            if not record.shared_baseline:
                finer.append(partner)
    known = [(i, cell.levels) for i, series in enumerate(record.series) for cell in series.cells]
    return [cell for i, cell in enumerate(finer) if cell not in known and cell not in finer[:i]]
