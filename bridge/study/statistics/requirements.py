"""What a service requires along each axis of a stress test: the rows of `requirements.json`."""

import math
from typing import Any

import polars as pl

from bridge.study.runs.folder import SweepFolder
from bridge.study.runs.record import Cell, Record
from bridge.study.runs.values import frame
from bridge.study.statistics.breaking import BreakingPoint, breaking_point
from bridge.study.statistics.comparisons import hurting
from bridge.study.statistics.curves import Curve, curve_for
from bridge.study.statistics.delivered import NEAR, Delivered, unimpaired
from bridge.study.statistics.impairments import BURST, LOSS, OUTAGE, is_loss
from bridge.study.statistics.kpis import capital, listed, number, percent
from bridge.study.statistics.quantities import axis_name, level_text, share_name, span_text

Row = dict[str, Any]
NUMBERS = ("level", "low", "high", "runs", "keep", "mildest", "harshest", "delivered")
TEXTS = ("name", "limit", "delivered_text", "sentence")


def own_runs(record: Record, cells: list[Cell]) -> int:
    """Those of an axis, less its reference's, which all axes share."""

    def runs(some: list[Cell]) -> set[str]:
        points = {p for cell in some for p in (cell.point, cell.baseline) if p is not None}
        return {key for point in points for key in record.points[point].runs}

    return len(runs(cells[1:]) - runs(cells[:1]))


def requirements(record: Record, folder: SweepFolder, curves: list[Curve]) -> list[Row]:
    """A number that is unknown, or lies beyond the harshest level, is None."""
    assert record.search
    delivered = unimpaired(record, folder)
    types = hurting(curve_for(curves, "types")) or delivered.types
    searched = {curve.axis: curve for curve in curves if curve.role == "axis"}
    rows = []
    for key in record.search.axes:
        curve = searched.get(key, curves[0])
        cells = curve.cells if key in searched else []
        point = curve.breaking or breaking_point([0], curve.benefits[:, :1], rule=curve.rule)
        outcome = _outcome(point, curve.levels[-1])
        name = axis_name(key, record.series[curve.series].set)
        own = curve.levels[0] if cells and not cells[0].set else math.nan
        value, words = _beside(key, own, delivered, types)
        runs = own_runs(record, cells)
        numbers = (point.level, point.low, point.high, runs)
        ends = (curve.levels[0], curve.levels[-1]) if cells else (math.nan, math.nan)
        known = [n if math.isfinite(n) else None for n in (*numbers, curve.keep, *ends, value)]
        limit, sentence = _told(key, name, outcome, point, curve, runs)
        rows.append(
            {"key": key, "outcome": outcome}
            | dict(zip(NUMBERS, known, strict=True))
            | dict(zip(TEXTS, (name, limit, words, sentence), strict=True))
        )
    return rows


def as_frame(rows: list[Row]) -> pl.DataFrame:
    return frame(rows, ["key", "outcome", *NUMBERS, *TEXTS], TEXTS)


def caption(keep: float) -> str:
    return f"The service keeps {share_name(keep)} of its benefit within each limit, one at a time."


def for_reading(rows: list[Row]) -> list[dict[str, str]]:
    return [
        {
            "Axis": capital(row["name"]),
            "Limit (95% interval)": row["limit"],
            "In the unimpaired runs": row["delivered_text"],
            "Runs": number(row["runs"]),
        }
        for row in rows
    ]


def _outcome(point: BreakingPoint, harshest: float) -> str:
    """A mean alone settles nothing here, since it may be of one run."""
    if point.outcome not in ("breaks", "holds") or math.isfinite(point.gone):
        return point.outcome
    return "holds" if point.kept == harshest else "unclear"


def _told(
    key: str, name: str, outcome: str, point: BreakingPoint, curve: Curve, runs: int
) -> tuple[str, str]:
    """The limit in a few words, and in a sentence."""
    share = share_name(curve.keep)
    if outcome not in ("breaks", "holds", "unclear"):
        why = outcome
        if outcome == "too few levels":
            why = "no run gave a value" if runs else "not searched"
        return f"unknown: {why}", f"The limit in {name} is unknown: {why}."
    way = "up" if point.gone > point.kept else "down"
    keeps, kept = (
        f"{capital(name)}: it keeps {share} of its benefit {way} to",
        level_text(key, point.kept),
    )
    if outcome == "breaks":
        between = span_text(key, point.low, point.high, "and")
        return span_text(key, point.low, point.high, "to"), f"{keeps} a limit between {between}."
    if outcome == "holds":
        return f"holds {way} to {kept}", f"{keeps} {kept}, the harshest level tried."
    guess = ""
    if point.between:
        guess = f", perhaps {span_text(key, min(point.between), max(point.between), 'to')}"
    if point.kept == curve.levels[0]:
        return f"unclear{guess}", f"{capital(name)}: the limit is unclear{guess}."
    rest = f"unclear from there to {level_text(key, curve.levels[-1])}{guess}"
    return f"holds {way} to {kept}; {rest}", f"{keeps} {kept}; {rest}."


def _beside(key: str, own: float, delivered: Delivered, types: list[str]) -> tuple[float, str]:
    """What the unimpaired runs had of an axis's quantity, for the types that the service needs."""
    named = key.removeprefix("channel.loss_by_type.")
    types = [named] if named in delivered.types else types
    delivery, of = delivered.of(types), f"of {listed(types)}"
    if key == LOSS or (is_loss(key) and named != key):
        value, words = delivery.loss, f"{percent(delivery.loss)} {of} lost within {NEAR} m"
    elif key in ("channel.latency", "channel.jitter"):
        value = delivery.latency
        words = f"99% {of} within {number(1000 * value)} ms"
    elif key == BURST:
        value, words = delivery.gap, f"99% of gaps {of} under {number(delivery.gap)} s"
    elif key == OUTAGE:
        value, words = delivery.longest_gap, f"no gap {of} over {number(delivery.longest_gap)} s"
    else:
        value, words = own, level_text(key, own)
    return value, words if math.isfinite(value) else "–"
