"""A sweep's main table, rounded for reading: in the terminal and in the report."""

from bridge.study.runs.values import label
from bridge.study.statistics.analysis import Results
from bridge.study.statistics.curves import Curve
from bridge.study.statistics.intervals import mean_interval, verdict
from bridge.study.statistics.kpis import number, percent, with_interval


def level_rows(results: Results, curves: list[Curve]) -> list[dict[str, str]]:
    """A row per level. Keys that are the same for all of `curves` get no column."""
    samples, kpi = results.samples, results.kpi
    held = [key for key in curves[0].held if len({label(c.held[key]) for c in curves}) > 1]
    rows = []
    for curve in curves:
        for index, cell in enumerate(curve.cells):
            row = {key: label(cell.levels[key]) for key in [*held, curve.axis] if key}
            estimate = mean_interval(samples.of(cell.point, kpi))
            row["mean"] = with_interval(estimate)
            if cell.baseline is not None:
                row["baseline"] = with_interval(mean_interval(samples.of(cell.baseline, kpi)))
                estimate = mean_interval(samples.difference(cell, kpi))
                row["difference"] = with_interval(estimate, signed=True)
                row["verdict"] = verdict(estimate)
            if curve.shares:
                row["benefit left"] = percent(curve.shares[index].value)
            rows.append(row | {"seeds": number(estimate.seeds)})
    return rows
