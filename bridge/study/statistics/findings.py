"""What a sweep shows, in sentences that claim no more than its seeds support."""

import math

import polars as pl

from bridge.study.runs.record import Record
from bridge.study.runs.values import label
from bridge.study.statistics.breaking import BreakingPoint
from bridge.study.statistics.curves import Curve, Samples
from bridge.study.statistics.intervals import ENOUGH_SEEDS, Estimate, mean_interval, verdict
from bridge.study.statistics.kpis import in_words, kpi_named, number, percent
from bridge.study.statistics.soundness import traffic_caveats


def subject(record: Record, curve: Curve) -> str:
    """What sets a curve apart from the others. Empty if it is the only one."""
    series = record.series[curve.series]
    held = curve.held
    if len({cell.levels.get("variant") for cell in series.cells if cell.baseline is not None}) == 1:
        held = {key: level for key, level in held.items() if key != "variant"}
    return ", ".join(filter(None, [series.name, in_words(held)]))


def told(curves: list[Curve]) -> list[Curve]:
    """All but the baselines, whose part is in the sentence of the curve they pair with."""
    paired = {curve.series for curve in curves if curve.paired}
    return [curve for curve in curves if curve.paired or curve.series not in paired]


def sentences(record: Record, curves: list[Curve], samples: Samples, kpi: str) -> list[str]:
    return [
        ": ".join(filter(None, [subject(record, curve), sentence(curve, samples, kpi)]))
        for curve in told(curves)
    ]


def sentence(curve: Curve, samples: Samples, kpi: str) -> str:
    if curve.breaking and curve.breaking.benefit.seeds:
        return _breaking(curve, curve.breaking, samples, kpi)
    if curve.paired:
        estimates = [mean_interval(samples.difference(cell, kpi)) for cell in curve.cells]
    else:
        estimates = [mean_interval(samples.of(cell.point, kpi)) for cell in curve.cells]
    known = [(level, e) for level, e in zip(curve.levels, estimates, strict=True) if e.seeds]
    name = kpi_named(kpi).name
    if not known:
        return f"There is no {'pair of runs' if curve.paired else 'run'} with a value for {name}."
    ends = known if len(known) <= 2 else [known[0], known[-1]]
    parts = [
        _amount(estimate, kpi, curve.paired)
        + (f" at {curve.axis} = {label(level)}" if curve.axis else "")
        + (", too uncertain to tell from 0" if curve.paired and _unclear(estimate) else "")
        for level, estimate in ends
    ]
    opening = f"The service changes {name} by" if curve.paired else f"The runs give {name} of"
    return f"{opening} {', and '.join(parts)}."


def _unclear(difference: Estimate) -> bool:
    return verdict(difference) == "unclear"


def _amount(estimate: Estimate, kpi: str, signed: bool) -> str:
    text = f"{number(estimate.value, signed)} {kpi_named(kpi).unit}".strip()
    if math.isnan(estimate.low):
        return text
    return (
        f"{text} (95% interval {number(estimate.low, signed)} to {number(estimate.high, signed)})"
    )


def _breaking(curve: Curve, point: BreakingPoint, samples: Samples, kpi: str) -> str:
    change = _amount(mean_interval(samples.difference(curve.cells[0], kpi)), kpi, signed=True)
    effect = (
        f"at {curve.axis} = {label(curve.levels[0])} the service changes "
        f"{kpi_named(kpi).name} by {change}"
    )
    if point.outcome == "too few seeds":
        return f"Too few seeds to tell where the service breaks: {effect}."
    if point.outcome == "too few levels":
        return f"Too few levels have enough finished runs to tell where it breaks: {effect}."
    if point.outcome == "no benefit":
        if point.benefit.high <= 0:
            return f"No benefit to lose: {effect}."
        return f"No benefit to lose that {point.benefit.seeds} seeds can show: {effect}."
    opening = (
        _holds(curve, point) if point.between is None else _breaks(curve, point, point.between)
    )
    return f"{opening} A{effect[1:]}."


def _holds(curve: Curve, point: BreakingPoint) -> str:
    share = curve.shares[curve.levels.index(point.harshest)]
    text = (
        f"The service does not break in this range: at {curve.axis} = {label(point.harshest)}, "
        f"{percent(share.value)} of its benefit is left "
        f"(95% interval {percent(share.low)} to {percent(share.high)})."
    )
    if finite := [end for end in (point.low, point.high) if math.isfinite(end)]:
        earliest = min(finite, key=lambda end: abs(end - curve.levels[0]))
        text += f" These seeds cannot rule out a break from {number(earliest)} on."
    return text


def _breaks(curve: Curve, point: BreakingPoint, between: tuple[float, float]) -> str:
    low, high = (
        number(end) if math.isfinite(end) else f"beyond {label(point.harshest)}"
        for end in (point.low, point.high)
    )
    text = (
        f"Half of the service's benefit is gone at {curve.axis} = {number(point.level)} "
        f"(95% interval {low} to {high}). That is interpolated between the levels "
        f"{label(between[0])} and {label(between[1])}, and the interval takes the fall between "
        "two levels to be straight."
    )
    if point.recovers_at is not None:
        text += f" The fall is not steady: at {label(point.recovers_at)} more than half is back."
    return text


def caveats(record: Record, curves: list[Curve], runs: pl.DataFrame, kpi: str) -> list[str]:
    notes = []
    done = runs.filter(pl.col("status") == "ok")
    pending = (runs["status"] == "pending").sum()
    if pending:
        notes.append(f"{pending} of {len(runs)} runs are not made yet. Run the sweep to resume it.")
    if failed := len(runs) - len(done) - pending:
        notes.append(
            f"{failed} of {len(runs)} runs failed and are left out. "
            "If they failed because of their traffic, the rest are a biased sample."
        )
    if undefined := done[kpi].null_count() if kpi in done.columns else len(done):
        notes.append(f"{undefined} finished runs have no value for {kpi} and are left out.")
    notes += traffic_caveats(done.to_dicts())
    if record.seeds < ENOUGH_SEEDS:
        notes.append(
            f"Too few seeds to tell an effect from chance: {record.seeds}, where "
            f"{ENOUGH_SEEDS} are the least. Add --seeds 5; finished runs are kept."
        )
    if not any(curve.paired for curve in curves):
        notes.append(
            "There is no baseline to compare with, and so no benefit or breaking point. "
            "Add --baseline, or --vary variant=baseline,managed; finished runs are kept."
        )
    return notes
