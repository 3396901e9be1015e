"""The report of a sweep."""

import math

import polars as pl

from bridge.report.contour import contour
from bridge.report.heat_map import heat_map
from bridge.report.page import Block, Page, Section, chart, code, table, text
from bridge.report.sensitivity import MOST_CURVES, Sensitivity, kpi_title
from bridge.report.sweep_advice import advice_blocks
from bridge.study.runs.values import describe, label
from bridge.study.statistics import findings
from bridge.study.statistics.analysis import Analysis, Results
from bridge.study.statistics.curves import Curve
from bridge.study.statistics.kpis import kpi_named, number
from bridge.study.statistics.tables import level_rows

MOST_FINDINGS = 12
OPEN_ROWS = 12
METHOD = (
    "Means are over seeds, with Student's 95% interval. A difference is the variant minus the "
    "baseline with the same seed, and the benefit is that difference in the better direction. The "
    "share left is the mean benefit at a level over that at the mildest level, with Fieller's "
    "interval. The breaking point is where the share first falls to one half. Its interval runs "
    "from the last level that clearly keeps half to the first that clearly does not, by paired "
    "t-tests. No other interval is corrected for the number of comparisons."
)


def sweep_page(results: Results) -> Page:
    record, analysis = results.record, results.analysis()
    curves = findings.told(results.curves)
    sections = []
    if results.samples.kpis:
        for index, series in enumerate(record.series):
            these = [curve for curve in curves if curve.series == index]
            blocks = _series(results, analysis, these, f"-{index + 1}" if series.name else "")
            sections.append(Section(series.name or "Sensitivity", blocks))
        sections.append(Section("Where advice was lost, and why", advice_blocks(results)))
    sections += closing_sections(results, analysis, _method(results, analysis, curves))
    page = study_page(results, sections)
    for curve in curves[:MOST_FINDINGS]:
        words = findings.sentence(curve, results.samples, results.kpi)
        page.add_finding(findings.subject(record, curve), words)
    if len(curves) > MOST_FINDINGS:
        page.caveats.append(f"These are the first {MOST_FINDINGS} of {len(curves)} curves.")
    return page


def study_page(results: Results, sections: list[Section]) -> Page:
    record = results.record
    return Page(
        "study",
        record.title or f"A study of {record.scenario}",
        [
            record.scenario,
            f"{len(results.runs):,} runs",
            f"{'up to ' * bool(record.search)}{record.seeds} seed{'s' * (record.seeds > 1)}",
            *(describe({key: value}) for key, value in record.set.items()),
        ],
        sections,
        record.versions,
        description=record.description,
        caveats=results.warnings() + results.caveats(),
    )


def closing_sections(results: Results, analysis: Analysis, method: list[Block]) -> list[Section]:
    return [
        Section("Failed runs", _failures(results)),
        Section("Method and data", method + _data(analysis)),
        Section("Repeat this study", _repeat(results)),
    ]


def _series(results: Results, analysis: Analysis, curves: list[Curve], suffix: str) -> list[Block]:
    series = results.record.series[curves[0].series]
    data = analysis.differences if curves[0].paired else analysis.means
    data = data.filter(pl.col("series") == series.name, pl.col("kpi") == results.kpi)
    rows = level_rows(results, curves)
    caption = f"{kpi_title(results.kpi)}, ± half the 95% interval."
    # Among other series, one that varies nothing is a reference value, and no curve.
    drawn = len(rows) > 1 or len(results.record.series) == 1
    levels = table(f"levels{suffix}", caption, rows, data, folded=len(rows) > OPEN_ROWS)
    return [*(_figures(results, curves, suffix) if drawn else []), levels]


def _figures(results: Results, curves: list[Curve], suffix: str) -> list[Block]:
    series = results.record.series[curves[0].series]
    drawing, name = Sensitivity(results, curves), kpi_title(results.kpi)
    caption = f"{name}, of which {results.better} is better: means over the seeds, with bars for "
    caption += "95% intervals from three seeds on." + " A dot is one run." * drawing.with_runs
    if any(curve.breaking and curve.breaking.between for curve in curves):
        caption += " A thick bar is the interval in which half of the benefit is gone."
    if series.set:
        caption += f" Held fixed: {describe(series.set)}."
    if len(curves) > MOST_CURVES:
        caption += f" These are the first {MOST_CURVES} of {len(curves)} curves."
    blocks = [chart(f"sensitivity{suffix}", drawing.main(), caption)]
    if drawn := contour(curves):
        blocks.append(chart(f"contour{suffix}", *drawn))
    if drawn := heat_map(results, curves):
        blocks.append(chart(f"heat-map{suffix}", drawn[0], f"{drawn[1]}: the mean over the seeds."))
    if others := drawing.others():
        caption = "The other indicators that change, with bars for 95% intervals."
        blocks.append(chart(f"indicators{suffix}", others, caption))
        blocks[-1].folded = len(results.record.series) > 2
    return blocks


def _failures(results: Results) -> list[Block]:
    failed = results.runs.filter(~pl.col("status").is_in(["ok", "pending"]))
    if failed.is_empty():
        return [text("No run failed.")]
    columns = [*results.record.columns, "seed", "status", "error", "run"]
    failed = pl.DataFrame([failed.get_column(name) for name in columns])
    values = {f"runs/{key}": point.values for point in results.record.points for key in point.runs}
    shown = [
        {
            "settings": describe(values[row["run"]]),
            "seed": label(row["seed"]),
            "status": row["status"],
            "error": (row["error"] or "")[-600:],
        }
        for row in failed.iter_rows(named=True)
    ]
    caption = "These runs are left out of every figure. Starting the sweep again retries them."
    return [table("failed-runs", caption, shown, failed)]


def _method(results: Results, analysis: Analysis, curves: list[Curve]) -> list[Block]:
    blocks = [text(METHOD)]
    if results.record.shared_baseline:
        blocks.append(text("The baseline was not repeated at each level, but shared between them."))
    if rows := [_breaking_row(results, curve) for curve in curves if curve.breaking]:
        caption = f"Breaking points, by {kpi_named(results.kpi).name}."
        blocks.append(table("breaking-points", caption, rows, analysis.breaking_points))
    return blocks


def _data(analysis: Analysis) -> list[Block]:
    blocks = []
    for name, caption, data in (
        ("means", "The mean and interval of every indicator.", analysis.means),
        ("differences", "Every paired difference.", analysis.differences),
        ("shares", "The share of the benefit left at each level.", analysis.shares),
        ("runs", "Every run.", analysis.runs),
    ):
        if len(data):
            blocks.append(table(name, caption, [], data))
    return blocks


def _breaking_row(results: Results, curve: Curve) -> dict[str, str]:
    point = curve.breaking
    assert point is not None
    ends = [
        label(end) if math.isfinite(end) else f"beyond {label(point.harshest)}"
        for end in (point.low, point.high)
    ]
    return {
        "curve": findings.subject(results.record, curve) or results.record.scenario,
        "key": str(curve.axis),
        "outcome": point.outcome,
        "level": number(point.level),
        "95% interval": " to ".join(ends) if point.between else "–",
    }


def _repeat(results: Results) -> list[Block]:
    blocks = [code("With the versions at the foot of this page:", results.record.command)]
    if results.record.study_file:
        blocks.append(code("The study file:", results.record.study_file.strip()))
    return blocks
