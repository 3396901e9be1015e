"""Watches a run, and never changes it."""

import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridge.api.road import Map
from bridge.clock import to_ns, to_seconds
from bridge.config import Scenario
from bridge.facilities.roster import Roster, Station
from bridge.facilities.stack import Facilities
from bridge.indicators.critical import CriticalEvents
from bridge.indicators.lanes import Lanes
from bridge.indicators.traffic import TrafficTotals
from bridge.results.advice import AdviceLog
from bridge.results.chosen import Chosen
from bridge.results.comm import Comm
from bridge.results.events import Events
from bridge.results.geometry import write_map
from bridge.results.heard import Heard
from bridge.results.messages import MessageLog
from bridge.results.metrics import Metrics
from bridge.results.optional import OptionalIndicators
from bridge.results.tables import Tables
from bridge.results.trajectories import Trajectories
from bridge.traffic.outputs import critical_conflicts, ended_trips
from bridge.traffic.setup import Setup
from bridge.traffic.simulation import Snapshot, Traffic
from messages import Automation
from netsim_adapters.interface import Result, Step

_FLUSH_EVERY_S = 5.0  # of wall time: what a hard crash can lose
_IN_CONTROL = (Automation.MANUAL, Automation.RECOVERING)


class Recorder:
    def __init__(
        self,
        scenario: Scenario,
        folder: Path,
        network: Map,
        traffic: Traffic,
        stations: Roster,
        facilities: Facilities,
    ) -> None:
        self._traffic, self._stations, self._table = traffic, stations, stations.table
        self._tables = Tables(folder)
        warm_ns = traffic.now_ns + to_ns(scenario.warmup)
        self._totals = TrafficTotals(traffic, warm_ns, scenario.output.emissions)
        self._optional = OptionalIndicators(
            scenario, folder, self._tables, traffic.step_ns, to_seconds(warm_ns)
        )
        self.metrics = Metrics(self._tables, warm_ns)
        self.advice = AdviceLog(self._tables, self._table, facilities)
        horizon = scenario.channel.horizon
        self.comm = Comm(self._tables, self._table, facilities.store, network, horizon)
        self._log = None
        if scenario.output.messages:
            chosen = Chosen("output.messages", scenario.output.messages, stations.names)
            self._log = MessageLog(self._tables, chosen, facilities.store)
        self.lanes = Lanes(network, traffic, stations)
        self._critical = None
        if scenario.output.conflicts is True:
            self._critical = CriticalEvents(self.lanes, stations, traffic.step_ns)
        sample_ns = to_ns(scenario.output.sample)
        self._heard = Heard(self._table, facilities.store)
        self._has_news = bool(sample_ns and scenario.apps)  # only apps send any
        self._paths = Trajectories(self._tables, self.lanes, self._heard, traffic, sample_ns)
        self._flushed_at = time.monotonic()
        self._joined_at: dict[Station, tuple[float, float]] = {}
        self._events = Events(self._tables, stations)
        self._ended = False
        for rsu in stations.rsus.values():
            self.joined(rsu)

    def write_map(self, network: Map, buildings: Sequence[NDArray[np.float64]]) -> None:
        write_map(self._tables, network, buildings)
        self._tables.flush()

    def joined(self, station: Station) -> None:
        self._joined_at[station] = self._events.place(station)

    def left(self, station: Station, still_there: bool = False) -> None:
        self._events.left(station)
        who = station.id, station.name, station.kind, station.outfit.group, station.type
        times = to_seconds(station.joined_ns), None if still_there else self._now()
        self._tables.add(
            "stations", *who, station.outfit.connected, *times, *self._joined_at.pop(station)
        )

    def exchanged(self, step: Step, result: Result) -> None:
        self.comm.count(step, result)
        if self._has_news:
            self._heard.note(result.links)
        if self._log:
            self._log.add(step, result)

    def before_update(self, snapshot: Snapshot) -> None:
        """Incidents are placed where the vehicle last was."""
        for name in snapshot.teleported:
            self._event("teleport", name)
        for _ in self._events.collisions(self._now(), snapshot.collisions):
            self._totals.event("collision")

    def automation_changed(self, name: str, before: int, after: int) -> None:
        if before == Automation.AUTOMATED:
            self._event("tor", name)
        if after == Automation.MRM:
            self._event("mrm", name)
        elif after == Automation.AUTOMATED:
            self._event("resume", name)
        elif after in _IN_CONTROL and before not in _IN_CONTROL:
            self._event("takeover", name)

    def after_update(self, snapshot: Snapshot) -> None:
        rows, now_ns = self._table.rows, self._traffic.now_ns
        self._totals.step(snapshot, int(np.count_nonzero(rows["parked"])))
        self._optional.step(rows, now_ns)
        self.lanes.moved(snapshot)
        if self._critical:
            self._critical.step(now_ns)
        self._paths.step(rows, now_ns)
        if time.monotonic() - self._flushed_at > _FLUSH_EVERY_S:
            self._paths.flush()
            self._tables.flush()
            self._flushed_at = time.monotonic()
        if now_ns % to_ns(60) < self._traffic.step_ns:
            self.advice.settle(now_ns)

    def end(self) -> None:
        """The run is over, and SUMO is still there."""
        self._totals.end()
        if self._log:
            self._log.close()
        self._ended = True

    def close(self) -> None:
        """Write what is still open. After a failure, that completes the tables."""
        for station in list(self._joined_at):
            self.left(station, still_there=True)
        self.advice.settle(self._traffic.now_ns, everything=True)
        self._paths.flush()
        self.comm.write_tables()
        if not self._ended:
            self._tables.merge()

    def summary(self, setup: Setup) -> dict[str, Any]:
        """Needs SUMO closed, so that its files are whole."""
        critical = self._critical.finish() if self._critical else None
        if setup.conflicts:
            critical = self._events.numbered(critical_conflicts(setup.conflicts))
        times = None if critical is None else critical[:, 0].tolist()
        trips = ended_trips(setup.trips)
        self._events.finish(critical, trips, to_seconds(self._traffic.step_ns))
        optional = self._optional.finish(setup.trips, self._totals)
        self._tables.merge()
        return {
            "digest": self._totals.digest,
            "kpi": self._totals.kpis(trips, times) | optional | self.metrics.kpis(),
            "comm": self.comm.by_type(),
            "advice": self.advice.totals,
            "information": self.comm.information(),
        }

    def _event(self, kind: str, name: str) -> None:
        self._totals.event(kind)
        self._events.add(self._now(), kind, name)

    def _now(self) -> float:
        return to_seconds(self._traffic.now_ns)
