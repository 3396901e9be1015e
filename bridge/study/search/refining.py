"""`--refine`: the search with a sweep's own seeds, one level at a time."""

from itertools import pairwise
from typing import Any

from bridge.study.runs.folder import SweepFolder
from bridge.study.runs.record import Record
from bridge.study.statistics.curves import Curve, Samples, curves_of
from bridge.study.statistics.scales import gap, middle


def finer_levels(record: Record, folder: SweepFolder) -> list[tuple[int, dict[str, Any]]]:
    """For each curve that breaks, one more level, with the index of its series."""
    finer = []
    for curve in curves_of(record, Samples(record, folder), record.kpi, record.better):
        if curve.axis and (level := _next_level(curve, curve.axis)) is not None:
            levels = curve.cells[0].levels | {curve.axis: level}
            finer.append((curve.series, levels))
            if not record.shared_baseline:
                finer.append((curve.series, levels | {"variant": "baseline"}))
    known = [(i, cell.levels) for i, series in enumerate(record.series) for cell in series.cells]
    return [cell for i, cell in enumerate(finer) if cell not in known and cell not in finer[:i]]


def _next_level(curve: Curve, key: str) -> float | None:
    """It halves the widest gap inside the interval, on the key's scale."""
    point = curve.breaking
    if not (point and point.between):
        return None
    inside = [level for level in curve.judged if point.low <= level <= point.high]
    gaps = [point.between, *pairwise(inside)]
    for a, b in sorted(gaps, key=lambda ends: -gap(key, *ends)):
        if (level := middle(key, a, b)) not in curve.levels:  # If it is, its runs failed.
            return level
    return None
