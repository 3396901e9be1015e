"""Communication indicators: delivery, latency, channel load and the age of information."""

import math
from typing import Any

import numpy as np

from bridge.api.road import Map
from bridge.clock import MILLISECOND, SECOND, to_seconds
from bridge.errors import RunError
from bridge.facilities.frames import FrameStore
from bridge.facilities.table import Table
from bridge.results.links import (
    BIN,
    GAP_PROBES,
    LATENCY_EDGES_NS,
    Counters,
    count_links,
    sample_ages,
)
from bridge.results.tables import Tables
from messages.kinds import Kind
from netsim_adapters.interface import Outcome, Result, Step

_RSUS = 2  # the first probes, which only time gaps
_PROBES = _RSUS + 32  # receivers at a time; the vehicles sample the age of information
_MOST_CELLS = 4_000_000


class Comm:
    def __init__(
        self, tables: Tables, table: Table, store: FrameStore, network: Map, horizon: float
    ) -> None:
        self._tables, self._table, self._store = tables, table, store
        points = np.array([point for lane in network.lanes.values() for point in lane.shape])
        corner = np.floor(points.min(axis=0) / BIN - 1) * BIN
        extent = points.max(axis=0) + BIN - corner
        cell = BIN * math.ceil(math.sqrt(extent.prod() / _MOST_CELLS) / BIN)
        columns, rows = (extent // cell + 1).astype(int)
        self._counters = Counters(
            np.zeros(len(Kind), np.int64),
            np.zeros((len(Kind), int(horizon / BIN) + 2, len(Outcome)), np.int64),
            np.zeros(len(Kind)),
            np.zeros((len(Kind), len(LATENCY_EDGES_NS) - 1), np.int64),
            np.zeros((len(Kind), len(LATENCY_EDGES_NS) - 1), np.int64),
            np.zeros(1024, np.int32),
            np.zeros((rows, columns, 2), np.int32),
            *map(float, (*corner, cell, horizon)),
        )
        self._probes = np.zeros(_PROBES, np.int32)
        self._probe_of = np.zeros(0, np.int8)
        self._heard = np.zeros((0, _PROBES), np.int64)
        self._last_ns = np.zeros((0, GAP_PROBES, len(Kind)), np.int64)
        self._loads: list[np.ndarray] = []
        self._frames = 0
        self._age_ns, self._ages, self._busy, self._busy_samples = 0.0, 0, 0.0, 0

    def count(self, step: Step, result: Result) -> None:
        table, store = self._table, self._store
        if (more := len(table.row_of) - len(self._probe_of)) > 0:
            self._probe_of = np.pad(self._probe_of, (0, more), constant_values=-1)
            self._heard = np.pad(self._heard, ((0, more), (0, 0)), constant_values=-1)
            self._last_ns = np.pad(self._last_ns, ((0, more), (0, 0), (0, 0)), constant_values=-1)
        live = store.frames.floor, store.head, step.end_ns
        arrays = table.rows, table.row_of, self._probe_of, self._heard, self._last_ns
        wrong = count_links(
            self._counters, step.frames, result.links, store.contents.data, live, *arrays
        )
        if wrong >= 0:
            frame, time_ns, receiver, _, _ = result.links[wrong].item()
            raise RunError(
                f"The network reported frame {frame} at station {receiver} at "
                f"{to_seconds(time_ns)} s, which cannot be: the frame or the station is unknown, "
                "the time is before the frame or after the step, or it took over 5 s."
            )
        self._frames += len(step.frames)
        if (busy := result.busy_ratio) is not None and len(known := busy[~np.isnan(busy)]):
            self._loads.append(known)
        if step.end_ns // SECOND > step.start_ns // SECOND:
            self._sample(step)

    def _sample(self, step: Step) -> None:
        table = self._table
        probe_rows = table.row_of[self._probes]
        probe_rows[:_RSUS] = -1
        age_ns, ages = sample_ages(table.rows, probe_rows, self._heard, step.end_ns)
        if not self._counters.sent[Kind.CAM]:  # it is the age of CAMs, so there is none
            age_ns, ages = 0.0, 0
        self._age_ns, self._ages = self._age_ns + age_ns, self._ages + ages
        load: tuple[float | None, float | None] = None, None
        if self._loads:
            busy = np.concatenate(self._loads)
            self._busy, self._busy_samples = self._busy + busy.sum(), self._busy_samples + len(busy)
            load = float(busy.mean()), float(busy.max())
        age_ms = age_ns / ages / MILLISECOND if ages else None
        time = to_seconds(step.end_ns)
        self._tables.add("channel", time, len(step.stations), self._frames, *load, age_ms)
        self._loads, self._frames = [], 0
        self._refill_probes(step)

    def _refill_probes(self, step: Step) -> None:
        """A probe stays one for its whole trip, and the newest stations take free places."""
        if not self._probes[0]:  # The middle ones, since the first may stand in a corner.
            rsus = step.stations["id"][step.stations["roadside"]]
            rsus = rsus[max(len(rsus) // 2 - 1, 0) :][:_RSUS]
            self._probes[: len(rsus)], self._probe_of[rsus] = rsus, np.arange(len(rsus))
        free = _RSUS + np.flatnonzero(self._table.row_of[self._probes[_RSUS:]] < 0)
        ids = step.stations["id"][~step.stations["roadside"]]
        for probe, station in zip(free, ids[self._probe_of[ids] < 0][::-1], strict=False):
            self._probe_of[self._probes[probe]] = -1
            self._probes[probe], self._probe_of[station] = station, probe
            self._heard[:, probe] = -1
            self._last_ns[:, probe : probe + 1] = -1

    def write_tables(self) -> None:
        counters, edges_ms = self._counters, LATENCY_EDGES_NS / MILLISECOND
        for kind, at in np.argwhere(counters.links[:, :-1].any(axis=2)).tolist():
            outcomes = counters.links[kind, at].tolist()
            counts = sum(outcomes), outcomes[Outcome.RECEIVED]
            self._tables.add("delivery", Kind(kind).name, (at + 0.5) * BIN, *counts)
        for name, times in (("latency", counters.latencies), ("gaps", counters.gaps)):
            for kind, at in np.argwhere(times).tolist():
                edges = edges_ms[at : at + 2].tolist()
                self._tables.add(name, Kind(kind).name, *edges, int(times[kind, at]))
        up, across = np.nonzero(counters.coverage[:, :, 0])
        x = counters.left + (across + 0.5) * counters.cell
        y = counters.bottom + (up + 0.5) * counters.cell
        links, received = counters.coverage[up, across].T
        self._tables.extend("coverage", {"x": x, "y": y, "links": links, "received": received})

    def by_type(self) -> dict[str, Any]:
        counters, summary = self._counters, {}
        for kind in Kind:
            received, *lost = counters.links[kind].sum(axis=0).tolist()
            latency_ms = float(counters.latency_ns[kind]) / MILLISECOND
            summary[kind.name] = {
                "sent": int(counters.sent[kind]),
                "received": received,
                "lost": {Outcome(k).name.lower(): n for k, n in enumerate(lost, 1) if n},
                "latency_ms_mean": latency_ms / received if received else None,
            }
        return summary

    def information(self) -> dict[str, float | None]:
        return {
            "age_ms_mean": self._age_ns / self._ages / MILLISECOND if self._ages else None,
            "busy_ratio_mean": self._busy / self._busy_samples if self._busy_samples else None,
        }
