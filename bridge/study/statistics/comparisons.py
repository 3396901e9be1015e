"""What a stress test shows beside its limits, in sentences."""

from collections.abc import Iterator

import numpy as np

from bridge.study.runs.record import Cell
from bridge.study.runs.values import is_number
from bridge.study.statistics.breaking import margins_of
from bridge.study.statistics.curves import Curve, Samples, curve_for
from bridge.study.statistics.evidence import shows_benefit
from bridge.study.statistics.impairments import OUTAGE
from bridge.study.statistics.intervals import ENOUGH_SEEDS, Estimate, mean_interval, verdict
from bridge.study.statistics.kpis import amount, kpi_named, listed, percent
from bridge.study.statistics.quantities import level_text, quantity, share_name

DIRECTIONS = {
    "v2v": "from vehicle to vehicle",
    "v2i": "from vehicle to RSU",
    "i2v": "from RSU to vehicle",
    "i2i": "from RSU to RSU",
}


def share_text(share: Estimate) -> str:
    if share.seeds < ENOUGH_SEEDS:
        return f"{percent(share.value)} (in {share.seeds} run{'s' * (share.seeds != 1)})"
    if percent(share.low) == percent(share.high):
        return percent(share.value)
    return f"{percent(share.value)} (95% interval {percent(share.low)} to {percent(share.high)})"


def benefit(curve: Curve, samples: Samples, kpi: str) -> str:
    change, name = mean_interval(samples.difference(curve.cells[0], kpi)), kpi_named(kpi).name
    if not change.seeds:
        return f"There is no pair of runs with a value for {name}."
    effect = f"changes {name} by {amount(change, kpi, signed=True)}"
    seeds = f"{change.seeds} seed{'s' * (change.seeds > 1)}"
    if curve.shares:
        return f"The service {effect}, over {seeds}. {_without_messages(curve)}".strip()
    if change.seeds < curve.rule.seeds:
        return f"Too few runs to tell if there is a benefit. Over {seeds}, the service {effect}."
    if shows_benefit(-curve.benefits[:, 0], curve.rule):
        return f"No benefit to lose: the service is worse than its baseline. It {effect}."
    if not np.nan_to_num(curve.benefits[:, 0]).any():
        return f"No benefit to lose: {name} equals the baseline's in each of {seeds}."
    return (
        f"No benefit that {seeds} can show. The service {effect}. Longer runs, more --seeds or "
        "another headline.kpi may show one."
    )


def _without_messages(curve: Curve) -> str:
    if len(curve.cells) < 2 or not curve.shares[1].seeds:
        return "How much of that needs no message is unknown."
    if not np.nan_to_num(curve.benefits[:, 1]).any():
        return "All of that needs messages: at total loss it equals its baseline."
    left = f"With every message lost, {share_text(curve.shares[1])} of that is left."
    if shows_benefit(margins_of(curve.benefits, curve.keep)[:, 1], curve.rule):
        return f"{left} So more than {share_name(curve.keep)} needs no message at all."
    return left


def others(curves: list[Curve]) -> Iterator[tuple[str, str]]:
    """What each finding is about, and its words."""
    if together := curve_for(curves, "together"):
        yield "Together", _together(together)
    for role, subject in (("types", "Message types"), ("directions", "Directions")):
        if (curve := curve_for(curves, role)) and curve.shares:
            yield subject, _worst_loss(curve)
    if (radios := curve_for(curves, "radios")) and radios.shares:
        yield "Radios", _radios(radios)


def operating_point(cell: Cell) -> str:
    place = OUTAGE.removesuffix("duration")
    return listed(
        f"{quantity(key)[0]} {level_text(key, level)}"
        for key, level in cell.set.items()
        if is_number(level) and (key == OUTAGE or not key.startswith(place))
    )


def _together(curve: Curve) -> str:
    margins, share = margins_of(curve.benefits, curve.keep)[:, -1], share_name(curve.keep)
    point, seeds = operating_point(curve.cells[-1]), int(np.isfinite(margins).sum())
    left = f", which left {share_text(curve.shares[-1])}" if curve.shares else ""
    if not shows_benefit(margins, curve.rule):
        return (
            f"No combined operating point is confirmed. The mildest tried had {point}, "
            f"on {seeds} fresh seeds{left}."
        )
    failed = len(curve.cells) - 2
    return (
        f"It keeps {share} of its benefit with all of these at once: {point}. "
        f"That is confirmed on {seeds} fresh seeds{left}."
        + f" {('One harsher point was', 'Two harsher points were')[failed > 1]} not."
        * bool(failed)
    )


def hurting(curve: Curve | None) -> list[str]:
    """The losses that clearly lower the benefit, the worst first."""
    if curve is None or not curve.shares:
        return []
    arms = sorted(range(1, len(curve.cells)), key=lambda arm: curve.shares[arm].value)
    return [curve.levels[arm] for arm in arms if _is_below(curve, arm, 0)]


def _is_below(curve: Curve, arm: int, other: int) -> bool:
    return verdict(mean_interval(curve.benefits[:, arm] - curve.benefits[:, other])) == "lower"


def _worst_loss(curve: Curve) -> str:
    def named(level: str) -> str:
        return f"messages {DIRECTIONS[level]}" if level in DIRECTIONS else level

    if not (hurt := hurting(curve)):
        tried = listed(curve.levels[1:])
        return f"No single one clearly lowers the benefit when it is lost. Tried: {tried}."
    worst, *rest = map(curve.levels.index, hurt)
    text = (
        f"Losing all {named(hurt[0])} hurts most, and leaves "
        f"{share_text(curve.shares[worst])} of the benefit."
    )
    for arm in rest:
        alike = "" if _is_below(curve, worst, arm) else ", which is not clearly more"
        text += f" Losing all {named(curve.levels[arm])} leaves "
        text += f"{share_text(curve.shares[arm])}{alike}."
    return text


def _radios(curve: Curve) -> str:
    parts = [
        f"{share_text(share)} with {model}" if share.seeds else f"unknown with {model}"
        for model, share in zip(curve.levels[1:], curve.shares[1:], strict=True)
    ]
    return f"Against {curve.levels[0]}, the benefit is {listed(parts)}."
