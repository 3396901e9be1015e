"""The critical events: a pair's threats count once for as long as the two stay near each other."""

import math
from collections.abc import Sequence

from bridge.clock import SECOND, to_seconds
from bridge.facilities.roster import Roster
from bridge.indicators.lanes import Lanes
from bridge.indicators.threats import RANGE, threats
from bridge.traffic.outputs import Conflict

_PATIENCE_NS = 5 * SECOND  # the SSM device's `extratime`

Pair = tuple[str, str]


class CriticalEvents:
    def __init__(self, lanes: Lanes, stations: Roster, step_ns: int) -> None:
        self._lanes, self._stations, self._step_ns = lanes, stations, step_ns
        self._open: dict[Pair, Conflict] = {}  # each pair's worst instant
        self._apart: set[Pair] = set()  # at the last look, and no threat since
        self._closed: list[Conflict] = []
        self._look_ns = 0

    def step(self, vehicles: Sequence[str], now_ns: int) -> None:
        lanes, rows, order = self._lanes, self._stations.table.rows, self._stations.vehicle_rows
        lanes.update()
        time = to_seconds(now_ns - self._step_ns)  # SUMO names a step by its start
        for a, b, ttc in threats(lanes.map, lanes.routes, lanes.places, rows, order).tolist():
            one, other = vehicles[int(a)], vehicles[int(b)]
            pair = (one, other) if one < other else (other, one)
            self._apart.discard(pair)
            if pair not in self._open or ttc < self._open[pair].ttc:
                i = order.item(int(a))
                place = rows["x"].item(i), rows["y"].item(i)
                self._open[pair] = Conflict(time, one, other, *place, ttc)
        if now_ns >= self._look_ns and self._open:
            self._look_ns = now_ns + _PATIENCE_NS
            self._close_those_apart(vehicles)

    def all(self) -> list[Conflict]:
        return sorted((*self._closed, *self._open.values()))

    def _close_those_apart(self, vehicles: Sequence[str]) -> None:
        rows, order = self._stations.table.rows, self._stations.vehicle_rows
        points = zip(rows["x"][order].tolist(), rows["y"][order].tolist(), strict=True)
        at, nowhere = dict(zip(vehicles, points, strict=True)), (math.nan, math.nan)
        apart = {
            pair
            for pair in self._open
            if not math.dist(at.get(pair[0], nowhere), at.get(pair[1], nowhere)) <= RANGE
        }
        self._closed += map(self._open.pop, apart & self._apart)
        self._apart = apart - self._apart
