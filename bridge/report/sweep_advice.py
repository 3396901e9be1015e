"""The section of a sweep's report on where advice was lost, and why."""

import math
from collections import Counter

import polars as pl
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from bridge.report import advice
from bridge.report.page import Block, chart, table, text
from bridge.report.roadmap import RoadMap, lost_advice_map
from bridge.report.sensitivity import curve_name, key_title
from bridge.report.style import legend_below, panels, shorten
from bridge.results import load
from bridge.study.runs.values import describe, frame, label
from bridge.study.statistics.analysis import Results
from bridge.study.statistics.curves import Curve
from bridge.study.statistics.findings import told

MOST_PANELS = 8


def advice_blocks(results: Results) -> list[Block]:
    curves = told(results.curves)
    counts, lost, unread = _gather(results, {cell.point for c in curves for cell in c.cells})
    notes = []
    if unread:
        notes.append(
            text(
                f"The table of advice is missing or damaged in {unread} finished "
                f"run{'s' * (unread > 1)}, which this section leaves out."
            )
        )
    if not any(counts.values()):
        return notes or [text("No finished run issued any advice.")]
    colours = advice.palette(outcome for each in counts.values() for outcome in each)
    curves = [curve for curve in curves if any(counts[cell.point] for cell in curve.cells)]
    caption = (
        "What became of the advice at each level, over all seeds. Advice is lost if no copy of "
        "it arrived, and is put down to the commonest cause among its copies."
    )
    if len(curves) > MOST_PANELS:
        caption += f" These are the first {MOST_PANELS} curves; the table has all."
    bars = _bars(results, curves[:MOST_PANELS], counts, colours)
    blocks = [*notes, chart("advice", bars, caption)]
    blocks += _map(results, lost, colours)
    rows = [
        {"series": results.record.series[curve.series].name, **cell.levels}
        | {outcome: counts[cell.point][outcome] for outcome in colours}
        for curve in curves
        for cell in curve.cells
    ]
    keys = dict.fromkeys(key for curve in curves for key in curve.cells[0].levels)
    data = frame(rows, ["series", *keys, *colours])
    shown = [
        {
            name: label(row[name]) if name in row else ""
            for name in data.columns
            if row.get(name) != ""
        }
        for row in rows
    ]
    return [*blocks, table("advice", "Advice by outcome.", shown, data, folded=True)]


def _finished(results: Results, point: int) -> list[str]:
    runs = results.record.points[point].runs
    return [key for key in runs if results.folder.result(key)["status"] == "ok"]


def _read(results: Results, key: str) -> pl.DataFrame | None:
    if "advice.parquet" in results.folder.result(key)["damaged"]:
        return None
    return advice.read_advice(results.folder.run_folder(key))


def _gather(
    results: Results, points: set[int]
) -> tuple[dict[int, Counter[str]], dict[int, pl.DataFrame], int]:
    """By point, the outcomes and the lost advice; and how many tables could not be read."""
    counts, lost, unread = {}, {}, 0
    for point in sorted(points):
        tables = [_read(results, key) for key in _finished(results, point)]
        unread += sum(each is None for each in tables)
        counts[point] = Counter[str]()
        if known := [each for each in tables if each is not None and len(each)]:
            whole = pl.concat(known)
            counts[point].update(dict(whole["outcome"].value_counts().iter_rows()))
            if whole["lost"].any():
                lost[point] = whole.filter("lost")
    return counts, lost, unread


def _bars(
    results: Results, curves: list[Curve], counts: dict[int, Counter[str]], colours: dict[str, str]
) -> Figure:
    columns = min(2, len(curves))
    rows = math.ceil(len(curves) / columns)
    figure, axes = panels(rows, columns, 0.6 + 2.4 * rows, sharey=True)
    for ax, curve in zip(axes, curves, strict=False):
        cells = zip(curve.levels, curve.cells, strict=True)
        advice.stack(ax, {label(level): counts[cell.point] for level, cell in cells}, colours)
        title = [results.record.series[curve.series].name, curve_name(results, curve)]
        ax.set_title("\n".join(shorten(line, 56) for line in title if line), fontsize=9)
        ax.set_xlabel(key_title(curve.axis))
    for ax in axes[len(curves) :]:
        ax.remove()
    legend_below(figure, {name: Patch(color=colour) for name, colour in colours.items()})
    return figure


def _map(results: Results, lost: dict[int, pl.DataFrame], colours: dict[str, str]) -> list[Block]:
    """Of one combination, since RSUs and roads may differ between them."""
    if not lost:
        return [text("No advice was lost.")]
    ranked = sorted(lost, key=lambda point: len(lost[point]))
    point = ranked[len(ranked) // 2]
    whole = next(filter(results.folder.is_whole, results.record.points[point].runs), None)
    if whole is None:
        return [text("There is no map of the lost advice, since those runs' tables are damaged.")]
    roads = RoadMap.of(load(results.folder.run_folder(whole)))
    where = describe(results.record.points[point].values)
    caption = (
        "Where the vehicles were when the advice that they never got was issued, over all seeds"
        + (f", at {where}: the median of the combinations that lost advice." if where else ".")
    )
    return [
        chart("advice-lost", lost_advice_map(roads, lost[point], colours), caption + roads.note)
    ]
