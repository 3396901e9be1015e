"""The critical events: a pair's threats count once for as long as the two stay near each other."""

import numpy as np

from bridge.clock import SECOND, to_seconds
from bridge.facilities.roster import Roster
from bridge.indicators.bodies import Floats
from bridge.indicators.lanes import Lanes
from bridge.indicators.threats import RANGE, THREAT, threats

_PATIENCE_NS = 5 * SECOND  # the SSM device's `extratime`
_STATION, _OTHER, _TTC = map(THREAT.index, ("station", "other", "value"))


class CriticalEvents:
    def __init__(self, lanes: Lanes, stations: Roster, step_ns: int) -> None:
        self._lanes, self._stations, self._step_ns = lanes, stations, step_ns
        self._open: Floats = np.empty((0, len(THREAT)))  # each pair's worst threat
        self._apart = np.empty(0, np.bool_)  # for each of those, at the last look
        self._since: list[Floats] = []
        self._closed: list[Floats] = []
        self._look_ns = 0

    def step(self, now_ns: int) -> None:
        lanes, rows, order = self._lanes, self._stations.table.rows, self._stations.vehicle_rows
        lanes.update()
        time = to_seconds(now_ns - self._step_ns)  # SUMO names a step by its start
        if len(found := threats(lanes.map, lanes.routes, lanes.places, rows, order, time)):
            self._since.append(found)
        if now_ns >= self._look_ns:
            self._look_ns = now_ns + _PATIENCE_NS
            self._look()

    def finish(self) -> Floats:
        """Rows of `THREAT`, by time."""
        self._look()
        events = np.concatenate([*self._closed, self._open])
        return events[np.lexsort(events.T[::-1])]

    def _look(self) -> None:
        """Closes the pairs that are apart at two looks in a row, with no threat between them."""
        found, self._since = np.concatenate([self._open, *self._since]), []
        if not len(found):
            return
        ids = np.sort(found[:, [_STATION, _OTHER]].astype(np.int64), axis=1)
        pairs = ids[:, 0] << 32 | ids[:, 1]
        order = np.lexsort((found[:, _TTC], pairs))
        firsts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
        worst, alone = order[firsts], np.diff(firsts, append=len(order)) == 1
        apart = self._are_apart(ids[worst])
        was_apart = np.append(self._apart, np.zeros(len(found) - len(self._apart), np.bool_))
        over = apart & alone & was_apart[worst]
        self._closed.append(found[worst[over]])
        self._open, self._apart = found[worst[~over]], apart[~over]

    def _are_apart(self, pairs: np.ndarray) -> np.ndarray:
        table = self._stations.table
        at = table.row_of[pairs]
        x, y = (np.append(table.rows[axis], np.nan)[at] for axis in "xy")  # row -1: it has left
        return np.logical_not(np.hypot(x[:, 0] - x[:, 1], y[:, 0] - y[:, 1]) <= RANGE)
