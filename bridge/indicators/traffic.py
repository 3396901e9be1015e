"""Traffic indicators and the digest. docs/reference/results.md defines each."""

import hashlib
from collections import Counter, defaultdict
from typing import Any

from bridge.clock import to_seconds
from bridge.traffic.outputs import Trip, lane_changes
from bridge.traffic.simulation import Snapshot, Traffic
from bridge.traffic.stops import Detention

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
LATER_KPIS = ("entry_delay_h", "stops_per_km", "removed")
"""Newer than the first release, whose apps may record under these names."""


class TrafficTotals:
    def __init__(self, traffic: Traffic, warm_ns: int, emissions: bool) -> None:
        self._traffic, self._setup, self._warm_ns = traffic, traffic.setup, warm_ns
        self._emissions = emissions
        self._digest = hashlib.sha256()
        self._whole: Counter[str] = Counter()  # over the whole run
        self._warm: dict[str, float] = defaultdict(int)  # after the warm-up
        self._whole["teleports"] = -traffic.statistic("teleports.total")
        self._waiting = self._discarded = 0
        self.held: dict[str, float] = defaultdict(float)
        """By vehicle: its seconds in stops that were commanded."""
        self.hidden: dict[str, float] = defaultdict(float)
        """By vehicle: the seconds of loss that such stops and changed limits hide from SUMO."""

    @property
    def digest(self) -> str:
        return self._digest.hexdigest()

    def event(self, kind: str) -> None:
        self._whole[kind] += 1
        self._warm[kind] += self._traffic.now_ns > self._warm_ns

    def step(self, snapshot: Snapshot, parked: int) -> None:
        xy, speed, _ = snapshot.motion
        self._digest.update(len(speed).to_bytes(4, "little"))
        self._digest.update(xy.data)
        self._digest.update(speed.data)
        traffic, whole, warm = self._traffic, self._whole, self._warm
        whole["read"] += len(snapshot.loaded)
        whole["inserted"] += snapshot.departed
        whole["left"] += len(snapshot.arrived)
        self._waiting = snapshot.waiting
        overrides = traffic.speeds.check(snapshot.vehicles, speed, snapshot.arrived)
        held = traffic.stops.check(to_seconds(traffic.now_ns), snapshot.arrived)
        hidden = self._hidden_loss(snapshot, held)
        if traffic.now_ns > self._warm_ns:
            warm["steps"] += 1
            warm["speed"] += float(speed.sum())
            warm["co2"] += traffic.co2_rate(snapshot.vehicles) if self._emissions else 0
            warm["vehicle_steps"] += len(speed) - parked + sum(one.parked for one in held)
            warm["waiting_steps"] += snapshot.waiting
            warm["lost"] += hidden
            warm["halts"] += sum(one.halts for one in held)
            warm["left"] += len(snapshot.arrived)
            warm["commanded_steps"] += overrides.commanded
            warm["overridden_steps"] += overrides.overridden
            warm["overrides"] += overrides.begun
        elif traffic.now_ns + traffic.step_ns > self._warm_ns:
            self._count_trips_under_way(-1)

    def end(self) -> None:
        """Ask SUMO what it will not write: the trips under way, and the vehicles it gave up."""
        if self._warm["steps"]:
            self._count_trips_under_way(1)
        whole = self._whole
        whole["teleports"] += self._traffic.statistic("teleports.total")
        gone = len(self._traffic.just_removed())
        self._discarded = whole["read"] - whole["left"] - gone - self._traffic.still_loaded()
        whole["left"] += gone
        self._warm["left"] += gone

    def kpis(self, trips: list[Trip], conflicts: list[float] | None) -> dict[str, Any]:
        """`conflicts` are the times of the critical events, if they were looked for."""
        whole, warm, setup = self._whole, self._warm, self._setup
        step, since = to_seconds(self._traffic.step_ns), to_seconds(self._warm_ns)
        km, hours = warm["speed"] * step / 1000, warm["vehicle_steps"] * step / 3600
        removed = sum(trip.removed for trip in trips)
        trips = [trip for trip in trips if trip.end >= since]
        outside = warm["waiting_steps"] * step
        lost = sum(trip.time_loss for trip in trips) + warm["lost"] + outside
        halts = sum(trip.halts for trip in trips) + warm["halts"]
        arrived = warm["left"] - sum(trip.removed for trip in trips)
        critical = None if conflicts is None else sum(time >= since for time in conflicts)
        return {
            "mean_speed_kmh": _ratio(km, hours),
            "travel_time_min_per_km": _ratio(60 * hours, km),
            "throughput_vph": _ratio(3600 * arrived, warm["steps"] * step),
            "delay_h": lost / 3600 if warm["steps"] and setup.all_trips else None,
            "entry_delay_h": outside / 3600 if warm["steps"] else None,
            "stops_per_km": _ratio(halts, km) if setup.all_trips else None,
            "lane_changes_per_km": _ratio(lane_changes(setup.lane_changes, since), km),
            "critical_events": critical,
            "co2_g_per_km": _ratio(warm["co2"] * step / 1000, km) if self._emissions else None,
            "tor_count": warm["tor"],
            "mrm_count": warm["mrm"],
            "collisions": whole["collision"],
            "teleports": whole["teleports"],
            "speed_overrides": warm["overrides"],
            "speed_override_share": warm["overridden_steps"] / max(warm["commanded_steps"], 1),
            "loaded": whole["inserted"] + self._waiting + max(self._discarded, 0),
            "inserted": whole["inserted"],
            "arrived": whole["left"] - removed,
            "removed": removed,
            "waiting": self._waiting,
        }

    def _hidden_loss(self, snapshot: Snapshot, held: list[Detention]) -> float:
        """The seconds lost in this step that SUMO does not count."""
        step, limits = to_seconds(self._traffic.step_ns), self._traffic.limits
        total = 0.0
        for one in held:
            self.held[one.vehicle] += step * one.stands
            self.hidden[one.vehicle] += one.lost
            total += one.lost
        for name, seconds in limits.hidden(snapshot.vehicles, snapshot.motion[1], snapshot.arrived):
            self.hidden[name] += seconds
            total += seconds
        return total

    def _count_trips_under_way(self, sign: int) -> None:
        lost, halts = self._traffic.under_way(halts=self._setup.all_trips)
        self._warm["lost"] += sign * lost
        self._warm["halts"] += sign * halts


def _ratio(top: float, bottom: float) -> float | None:
    return top / bottom if bottom else None
