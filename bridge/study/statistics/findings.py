"""What a sweep shows, in sentences that claim no more than its seeds support."""

import math

from bridge.study.runs.record import Record
from bridge.study.runs.values import label
from bridge.study.statistics.breaking import BreakingPoint
from bridge.study.statistics.curves import Curve, Samples
from bridge.study.statistics.impairments import is_unimpaired
from bridge.study.statistics.intervals import Estimate, mean_interval, verdict
from bridge.study.statistics.kpis import amount, in_words, kpi_named, listed, number, percent
from bridge.study.statistics.quantities import share_name

NOTABLE_HARM = 0.25
"""Of the curve's largest effect. A smaller loss is named only if the seeds show it clearly."""


def subject(record: Record, curve: Curve) -> str:
    """What sets a curve apart from the others. Empty if it is the only one."""
    series = record.series[curve.series]
    if series.role:
        return ""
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
    if curve.paired:
        estimates = [mean_interval(samples.difference(cell, kpi)) for cell in curve.cells]
    else:
        estimates = [mean_interval(samples.of(cell.point, kpi)) for cell in curve.cells]
    if curve.breaking and estimates[0].seeds:
        opening = _breaking(curve, curve.breaking, amount(estimates[0], kpi, signed=True), kpi)
    else:
        opening = _plain(curve, estimates, kpi)
    return " ".join(filter(None, [opening, harm(curve), unjudged(curve, estimates)]))


def at(curve: Curve, levels: list[object]) -> str:
    return f" at {curve.axis} = {listed(map(label, levels))}" if curve.axis else ""


def harm(curve: Curve) -> str:
    """Every level at which the service is worse than its baseline."""
    benefits = [mean_interval(column) for column in curve.benefits.T]
    notable = NOTABLE_HARM * max((abs(b.value) for b in benefits if b.seeds), default=0)
    clear, likely = [], []
    for level, benefit in zip(curve.levels, benefits, strict=True):
        if verdict(benefit) == "lower":
            clear.append(level)
        elif benefit.value < -notable:
            likely.append(level)
    words = [f"The service is worse than its baseline{at(curve, clear)}."] * bool(clear)
    if likely:
        words.append(
            f"On average it is worse than its baseline{at(curve, likely)}, "
            "which these seeds cannot tell from chance."
        )
    return " ".join(words)


def unjudged(curve: Curve, estimates: list[Estimate]) -> str:
    """The levels that lost too many runs, where others did not."""
    most = max(estimate.seeds for estimate in estimates)
    needed = min(most, curve.rule.least)
    levels = [level for level, e in zip(curve.levels, estimates, strict=True) if e.seeds < needed]
    if not levels:
        return ""
    return f"It could not be judged{at(curve, levels)}, where too few runs gave a value."


def _plain(curve: Curve, estimates: list[Estimate], kpi: str) -> str:
    known = [(level, e) for level, e in zip(curve.levels, estimates, strict=True) if e.seeds]
    name = kpi_named(kpi).name
    if not known:
        return f"There is no {'pair of runs' if curve.paired else 'run'} with a value for {name}."
    # The ends alone would hide a peak or a trough between them.
    values = [estimate.value for _, estimate in known]
    shown = {0, len(known) - 1}
    for extreme in (min(values), max(values)):
        if extreme not in (values[0], values[-1]):
            shown.add(values.index(extreme))
    parts = [
        amount(estimate, kpi, curve.paired)
        + at(curve, [level])
        + (", too uncertain to tell from 0" if curve.paired and _unclear(estimate) else "")
        for level, estimate in (known[index] for index in sorted(shown))
    ]
    opening = f"The service changes {name} by" if curve.paired else f"The runs give {name} of"
    return f"{opening} {', and '.join(parts)}."


def _unclear(difference: Estimate) -> bool:
    return verdict(difference) == "unclear"


def _breaking(curve: Curve, point: BreakingPoint, change: str, kpi: str) -> str:
    mildest = curve.levels[0]
    effect = f"{at(curve, [mildest])[1:]} the service changes {kpi_named(kpi).name} by {change}"
    if point.outcome == "too few seeds":
        text = f"Too few seeds to tell where the service breaks: {effect}."
    elif point.outcome == "too few levels":
        text = f"Too few levels have enough finished runs to tell where it breaks: {effect}."
    elif point.outcome == "no benefit":
        proviso = f" that {point.benefit.seeds} seeds can show" * (point.benefit.high > 0)
        text = f"No benefit to lose{proviso}: {effect}.{_later_benefit(curve)}"
    else:
        opening = _breaks(curve, point, *point.between) if point.between else _holds(curve, point)
        text = f"{opening} A{effect[1:]}."
    if not is_unimpaired(str(curve.axis), mildest):
        text += (
            f" That reference is already impaired, so the whole benefit may be larger, and half "
            f"of it gone sooner. Add an unimpaired level of {curve.axis}."
        )
    return text


def _later_benefit(curve: Curve) -> str:
    columns = zip(curve.levels, curve.benefits.T, strict=True)
    levels = [level for level, column in columns if verdict(mean_interval(column)) == "higher"]
    return f" It does better than its baseline{at(curve, levels)}." * bool(levels)


def _holds(curve: Curve, point: BreakingPoint) -> str:
    share = curve.shares[curve.levels.index(point.harshest)]
    left = (
        f"{at(curve, [point.harshest])}, {percent(share.value)} of its benefit is left "
        f"(95% interval {percent(share.low)} to {percent(share.high)})."
    )
    if point.kept != point.harshest:
        return f"These seeds cannot rule out a break from {label(point.kept)} on:{left}"
    if len(curve.judged) < len(curve.cells):
        return f"The service keeps half of its benefit at the levels that could be judged:{left}"
    return f"The service does not break in this range:{left}"


def _breaks(curve: Curve, point: BreakingPoint, before: float, after: float) -> str:
    if math.isinf(point.gone):
        text = (
            f"Half of the service's benefit may be gone at {curve.axis} beyond "
            f"{label(point.kept)}, but no level shows that clearly (95% interval "
            f"{label(point.kept)} to beyond {label(point.harshest)})."
        )
    else:
        text = (
            f"Half of the service's benefit is gone at {curve.axis} between {label(point.low)} "
            f"and {label(point.high)} (95% interval)."
        )
    text += (
        f" A straight line from {label(before)} to {label(after)} gives {number(point.level)}, "
        "but no run shows the curve between those levels."
    )
    return f"{text} {recovery(curve)}".strip()


def recovery(curve: Curve) -> str:
    if curve.breaking is None or curve.breaking.recovers_at is None:
        return ""
    where = at(curve, [curve.breaking.recovers_at])
    return f"The fall is not steady:{where} more than {share_name(curve.keep)} is back."
