"""What a service makes worse while its headline KPI looks on: other KPIs, and the queue outside."""

from collections.abc import Iterator
from typing import NamedTuple

from bridge.study.runs.record import Cell, Record
from bridge.study.statistics.curves import Curve, Samples
from bridge.study.statistics.findings import at, subject
from bridge.study.statistics.intervals import Estimate, mean_interval, verdict
from bridge.study.statistics.kpis import KPIS, amount

OUTSIDE = ("entry_delay_h", "waiting")
"""The second stands in for the first in runs that lack it."""
NOT_COMPARED = (*OUTSIDE, "speed_overrides", "speed_override_share")
NOTABLE_ENTRY_DELAY = 0.1
"""Of the baseline's whole delay. So much more is named even if the seeds do not show it clearly."""


class _Case(NamedTuple):
    where: str
    change: Estimate


def side_effects(record: Record, curves: list[Curve], samples: Samples, kpi: str) -> Iterator[str]:
    cells = [
        (cell, at(curve, [level]) + (f" ({name})" if (name := subject(record, curve)) else ""))
        for curve in curves
        if curve.paired
        for level, cell in zip(curve.levels, curve.cells, strict=True)
    ]

    def worse(other: str) -> list[_Case]:
        cases = [(c, _Case(w, mean_interval(samples.difference(c, other)))) for c, w in cells]
        return [case for cell, case in cases if _is_worse(samples, cell, other, case.change)]

    outside = next((name for name in OUTSIDE if name in samples.kpis), OUTSIDE[0])
    if cases := worse(outside):
        yield (
            "The service keeps traffic outside the network. "
            f"It raises the {_told(outside, cases)}. "
            "Speed, travel time and emissions leave that queue out, so a gain in them may be "
            "false. Judge it by delay_h, which counts it."
        )
    others = [name for name in KPIS if name in samples.kpis and name not in (kpi, *NOT_COMPARED)]
    if told := [_told(other, cases) for other in others if (cases := worse(other))]:
        yield f"Worse than in the baseline: {'; '.join(told)}."


def _is_worse(samples: Samples, cell: Cell, kpi: str, change: Estimate) -> bool:
    if kpi == "entry_delay_h" and cell.baseline is not None:
        whole = mean_interval(samples.of(cell.baseline, "delay_h")).value
        if change.value > NOTABLE_ENTRY_DELAY * whole:
            return True
    return verdict(change) == ("lower" if KPIS[kpi].better == "higher" else "higher")


def _told(kpi: str, cases: list[_Case]) -> str:
    worst = max(cases, key=lambda case: abs(case.change.value))
    others = len(cases) - 1
    return (
        f"{KPIS[kpi].name} by {amount(worst.change, kpi, signed=True)}{worst.where}"
        + f", and by no more at {others} other setting{'s' * (others > 1)}" * bool(others)
    )
