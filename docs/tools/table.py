"""Print a sweep's results as Markdown: python docs/tools/table.py SWEEP_FOLDER [KPI[=TITLE]]…"""

import argparse
import sys

import numpy as np

from bridge.errors import InputError, suggest
from bridge.report.sensitivity import kpi_title
from bridge.study.runs.record import Cell
from bridge.study.statistics.analysis import Results
from bridge.study.statistics.curves import Curve
from bridge.study.statistics.findings import told
from bridge.study.statistics.intervals import mean_interval
from bridge.study.statistics.kpis import in_words, kpi_named, number, percent, with_interval

TOTALS = ("collisions", "teleports", "waiting")


def condition(results: Results, curve: Curve, cell: Cell) -> str:
    levels = dict(cell.levels)
    loss = levels.pop("channel.loss", 0)
    parts = [results.record.series[curve.series].name, in_words(levels)]
    return ", ".join(filter(None, [*parts, f"{100 * loss:g}% loss" if loss else ""])) or "No loss"


def baseline_name(results: Results, point: int) -> str:
    """With the levels that set it apart from the other baselines."""
    own = results.record.points[point]
    others = [each.values for each in results.record.points if each.variant == own.variant]
    apart = {k: v for k, v in own.values.items() if any(other[k] != v for other in others)}
    return ", ".join(filter(None, [own.variant.capitalize(), in_words(apart)]))


def benefit(results: Results, cell: Cell) -> str:
    pairs = results.samples.difference(cell, results.kpi)
    if cell.baseline is None or not np.isfinite(pairs).any():
        return ""
    change = mean_interval(pairs)
    before = results.samples.of(cell.baseline, results.kpi)[np.isfinite(pairs)].mean()
    relative = f" ({'+' * (change.value > 0)}{percent(change.value / before)})" if before else ""
    return with_interval(change, signed=True) + relative * bool(change.value)


def table(results: Results, titles: dict[str, str]) -> list[list[str]]:
    def row(name: str, point: int, change: str) -> list[str]:
        means = [with_interval(mean_interval(results.samples.of(point, kpi))) for kpi in titles]
        totals = (number(np.nansum(results.samples.of(point, kpi))) for kpi in TOTALS)
        return [name, means[0], change, *means[1:], " / ".join(totals)]

    first, *rest = titles.values()
    rows = [["Condition", first, "Change", *rest, "Collisions / teleports / waiting"]]
    rows.append(["---", *["---:"] * (len(rows[0]) - 1)])
    shown = {None}
    for curve in told(results.curves):
        for cell in curve.cells:
            if cell.baseline not in shown:
                shown.add(cell.baseline)
                rows.append(row(baseline_name(results, cell.baseline), cell.baseline, ""))
            rows.append(row(condition(results, curve, cell), cell.point, benefit(results, cell)))
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    parser.add_argument("kpis", nargs="*", metavar="KPI[=TITLE]")
    parser.add_argument("--kpi", help="judge by this KPI, not by the headline one")
    parser.add_argument("--better", choices=["higher", "lower"])
    given = parser.parse_args()
    results = Results(given.folder, given.kpi, given.better)
    if missing := (results.runs["status"] != "ok").sum():
        raise InputError(f"{missing} of {len(results.runs)} runs have no result. Resume the sweep.")
    titles = {results.kpi: kpi_title(results.kpi)}
    for kpi, _, title in (each.partition("=") for each in given.kpis):
        if kpi not in results.samples.kpis:
            raise InputError(f"No run has the KPI '{kpi}'. {suggest(kpi, results.samples.kpis)}")
        titles[kpi] = title or kpi_title(kpi)
    for row in table(results, titles):
        print("| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |")
    print(
        f"\nMeans of {results.record.seeds} seeds ± half the 95% interval. The change in "
        f"{kpi_named(results.kpi).name} is paired by seed. The last column sums all seeds.\n"
    )
    for sentence in results.findings() + results.caveats():
        print(f"- {sentence}")


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(f"Error: {error}")
