"""Keep a finished study's results for the docs: python docs/tools/keep.py FOLDER SCENARIO.STUDY

A sweep becomes a row per run in docs/results/, and a stress test a row per axis.
`tables.py` then writes the pages' tables.
"""

import argparse
import csv
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bridge.errors import InputError
from bridge.study.runs.record import Record
from bridge.study.statistics.analysis import Results
from bridge.study.statistics.intervals import mean_interval
from bridge.study.statistics.kpis import in_words
from bridge.study.statistics.requirements import requirements

RESULTS = Path(__file__).parents[1] / "results"
Row = dict[str, Any]


def conditions(record: Record) -> dict[int, tuple[str, str]]:
    """Each point's name and its baseline's, with a baseline before those that have it."""
    cells = [(series, cell) for series in record.series for cell in series.cells]
    baselines = {
        cell.baseline: record.points[cell.baseline]
        for _, cell in cells
        if cell.baseline is not None
    }
    named: dict[int, tuple[str, str]] = {}
    for series, cell in cells:
        against = ""
        if cell.baseline is not None:
            own = baselines[cell.baseline]
            others = [each.values for each in baselines.values()]
            apart = {k: v for k, v in own.values.items() if any(each[k] != v for each in others)}
            against = _joined(own.variant, in_words(apart))
            named[cell.baseline] = against, ""
        name = _joined(series.name or in_words(series.set), in_words(cell.levels))
        named.setdefault(cell.point, (name or record.points[cell.point].variant, against))
    return named


def _joined(*parts: str) -> str:
    """Without the folders of files, which are this machine's."""
    return re.sub(r'(?<=")[^"]*[/\\]', "", ", ".join(filter(None, parts)))


def sweep_rows(results: Results) -> Iterator[Row]:
    for point, (name, against) in conditions(results.record).items():
        for seed, key in enumerate(results.record.points[point].runs, 1):
            kpis = results.folder.result(key)["kpi"]
            yield {"condition": name, "baseline": against, "seed": seed, **kpis}


def stress_rows(results: Results) -> Iterator[Row]:
    cell = results.curves[0].cells[0]
    assert cell.baseline is not None
    change = mean_interval(results.samples.difference(cell, results.kpi))
    before = mean_interval(results.samples.of(cell.baseline, results.kpi)[: change.seeds]).value
    benefit = {"kpi": results.kpi, "baseline": before}
    benefit |= {f"change_{field}": value for field, value in change._asdict().items()}
    for row in requirements(results.record, results.folder, results.curves):
        yield {
            key: row[key] for key in ("key", "outcome", "low", "high", "runs", "limit")
        } | benefit


def keep(folder: Path, file: Path) -> None:
    results = Results(folder)
    if missing := (results.runs["status"] != "ok").sum():
        raise InputError(f"{missing} of {len(results.runs)} runs have no result. Resume the study.")
    if (search := results.record.search) and not search.finished:
        raise InputError("The stress test has not finished. Resume it.")
    rows = list(stress_rows(results) if search else sweep_rows(results))
    with file.open("w", newline="", encoding="utf-8") as out:
        columns = {key: None for row in rows for key in row}
        writer = csv.DictWriter(out, columns, lineterminator="\n")
        writer.writeheader()
        for row in rows:
            writer.writerow({k: f"{v:.6g}" if isinstance(v, float) else v for k, v in row.items()})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("name", help="such as no-ad-zone.paper-study")
    given = parser.parse_args()
    try:
        keep(given.folder, RESULTS / f"{given.name}.csv")
    except InputError as error:
        sys.exit(f"Error: {error}")
