"""Traffic indicators and the digest. docs/reference/results.md defines each."""

import hashlib
from collections import Counter
from collections.abc import Iterable
from typing import Any

from bridge.clock import to_seconds
from bridge.traffic.outputs import Conflict, lane_changes, trip_totals
from bridge.traffic.setup import Setup
from bridge.traffic.simulation import Snapshot, Traffic

KPIS = (
    "mean_speed_kmh",
    "travel_time_min_per_km",
    "throughput_vph",
    "delay_h",
    "lane_changes_per_km",
    "critical_events",
    "co2_g_per_km",
    "tor_count",
    "mrm_count",
    "collisions",
    "teleports",
    "speed_overrides",
    "speed_override_share",
    "loaded",
    "inserted",
    "arrived",
    "waiting",
)
LATER_KPIS = ("entry_delay_h",)
"""Newer than the first release, whose apps may record under these names."""


class TrafficTotals:
    def __init__(self, traffic: Traffic, warm_ns: int) -> None:
        self._traffic, self._warm_ns = traffic, warm_ns
        self._digest = hashlib.sha256()
        self._whole: Counter[str] = Counter()  # over the whole run
        self._warm: Counter[str] = Counter()  # after the warm-up
        self._speed_sum = self._time_loss = 0.0
        self._waiting = self._discarded = 0

    @property
    def digest(self) -> str:
        return self._digest.hexdigest()

    def event(self, kind: str) -> None:
        self._whole[kind] += 1
        self._warm[kind] += self._traffic.now_ns > self._warm_ns

    def step(self, snapshot: Snapshot, parked: int, vehicles: Iterable[str]) -> None:
        xy, speed, _ = snapshot.motion
        self._digest.update(len(speed).to_bytes(4, "little"))
        self._digest.update(xy.data)
        self._digest.update(speed.data)
        whole, warm = self._whole, self._warm
        whole["read"] += len(snapshot.loaded)
        whole["inserted"] += snapshot.departed
        whole["arrived"] += len(snapshot.arrived)
        self._waiting = snapshot.waiting
        overrides = self._traffic.speeds.check(snapshot.vehicles, speed, snapshot.arrived)
        if (now_ns := self._traffic.now_ns) > self._warm_ns:
            self._speed_sum += float(speed.sum())
            warm["steps"] += 1
            warm["vehicle_steps"] += len(speed) - parked
            warm["waiting_steps"] += snapshot.waiting
            warm["arrived"] += len(snapshot.arrived)
            warm["commanded_steps"] += overrides.commanded
            warm["overridden_steps"] += overrides.overridden
            warm["overrides"] += overrides.begun
        elif now_ns + self._traffic.step_ns > self._warm_ns:
            self._time_loss = -self._traffic.time_loss(list(vehicles))

    def end(self, vehicles: list[str]) -> None:
        """Ask SUMO what it will not write: the trips under way, and the vehicles it gave up."""
        if self._warm["steps"]:
            self._time_loss += self._traffic.time_loss(vehicles)
        held = self._traffic.still_loaded()
        self._discarded = max(self._whole["read"] - self._whole["arrived"] - held, 0)

    def kpis(self, setup: Setup, conflicts: list[Conflict] | None) -> dict[str, Any]:
        whole, warm = self._whole, self._warm
        step, since = to_seconds(self._traffic.step_ns), to_seconds(self._warm_ns)
        km, hours = self._speed_sum * step / 1000, warm["vehicle_steps"] * step / 3600
        trips = trip_totals(setup.trips, since)
        lost = trips.time_loss + self._time_loss + warm["waiting_steps"] * step
        values = (
            _ratio(km, hours),
            _ratio(60 * hours, km),
            _ratio(3600 * warm["arrived"], warm["steps"] * step),
            lost / 3600 if warm["steps"] and setup.all_trips else None,
            _ratio(lane_changes(setup.lane_changes, since), km),
            None if conflicts is None else sum(conflict.time >= since for conflict in conflicts),
            _ratio(trips.co2_mg, trips.metres),
            warm["tor"],
            warm["mrm"],
            whole["collision"],
            whole["teleport"],
            warm["overrides"],
            warm["overridden_steps"] / max(warm["commanded_steps"], 1),
            whole["inserted"] + self._waiting + self._discarded,
            whole["inserted"],
            whole["arrived"],
            self._waiting,
            warm["waiting_steps"] * step / 3600 if warm["steps"] else None,
        )
        return dict(zip(KPIS + LATER_KPIS, values, strict=True))


def _ratio(top: float, bottom: float) -> float | None:
    return top / bottom if bottom else None
