"""Warnings that the traffic of some runs was not what their scenario asked for."""

from collections.abc import Mapping, Sequence
from typing import Any

from bridge.study.statistics.kpis import percent

NOTABLE_WAITING = 0.02
NOTABLE_ENTRY_DELAY_S = 10.0
"""For the average vehicle."""


def traffic_caveats(runs: Sequence[Mapping[str, Any]]) -> list[str]:
    """`runs` holds the KPIs of each finished run."""

    def where(count: int) -> str:
        return f"{count} of {len(runs)} runs" if len(runs) > 1 else "this run"

    notes = []
    shares = [(run.get("waiting") or 0) / (run.get("loaded") or 1) for run in runs]
    if cut := [share for share in shares if share > NOTABLE_WAITING]:
        notes.append(
            f"At the end of {where(len(cut))}, {'up to ' * (len(cut) > 1)}{percent(max(cut))} of "
            "the vehicles were still waiting to enter. Speed and travel time leave them out; "
            "delay_h counts them."
        )
    waits = [3600 * (run.get("entry_delay_h") or 0) / (run.get("loaded") or 1) for run in runs]
    if not cut and (long := [wait for wait in waits if wait > NOTABLE_ENTRY_DELAY_S]):
        notes.append(
            f"In {where(len(long))}, the average vehicle waited {'up to ' * (len(long) > 1)}"
            f"{max(long):,.0f} s to enter. Speed and travel time leave that out; delay_h counts it."
        )
    if counts := [run["removed"] for run in runs if run.get("removed")]:
        notes.append(
            f"In {where(len(counts))}, SUMO removed {sum(counts):,} "
            f"vehicle{'s' * (sum(counts) > 1)} before the end of the trip."
        )
    for kpi, event in (("collisions", "collision"), ("teleports", "teleport")):
        if counts := [run[kpi] for run in runs if run.get(kpi)]:
            total = sum(counts)
            notes.append(
                f"SUMO reported {total:,} {event}{'s' * (total > 1)} in {where(len(counts))}."
            )
    return notes
