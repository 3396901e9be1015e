"""The port of an `Observer`: the truth, the metrics, and no way to change anything."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridge.api.objects import OBJECT
from bridge.api.observer import Particulars
from bridge.api.port import Identity
from bridge.errors import InputError, suggest
from bridge.facilities.roster import Station
from bridge.runtime.world import World
from messages.kinds import Kind

_AS_THEY_ARE = (
    *("x", "y", "speed", "heading", "acceleration", "length", "width", "type"),
    *("automation", "manoeuvre", "string_position"),
)


class ObserverPort:
    def __init__(self, world: World, identity: Identity) -> None:
        self._world, self._identity = world, identity
        self._known_ns = -1
        self._users: dict[int, Station] = {}
        self._lanes = np.zeros(0, np.int32)

    def objects(self, sensed_only: bool) -> NDArray[np.void]:
        rows = self._world.stations.table.rows
        shown = np.flatnonzero(rows["present"] & ~rows["roadside"] & ~rows["parked"])
        users = np.zeros(len(shown), OBJECT)
        for field in _AS_THEY_ARE:
            users[field] = rows[field][shown]
        users["station"] = users["track"] = rows["id"][shown]
        users["sensed"], users["position"], users["lane"] = True, np.nan, -1
        return users

    def particulars(self, station: int) -> Particulars | None:
        stations, lanes = self._world.stations, self._world.recorder.lanes
        if self._known_ns != self._world.traffic.now_ns:
            self._known_ns, self._lanes = self._world.traffic.now_ns, lanes.by_row()
            everybody = *stations.vehicles.values(), *stations.persons.values()
            self._users = {user.id: user for user in everybody}
        if (user := self._users.get(station)) is None:
            return None
        row = stations.table.row_of[station]
        lane = self._lanes[row] if stations.table.rows["present"][row] else -1
        who = user.name, user.kind, user.outfit.group, user.type, user.outfit.connected
        return Particulars(*who, lanes.names[lane], lanes.edge_names[lane])

    def lights(self, signal: str) -> str:
        backend = self._world.traffic.backend
        if signal not in (signals := backend.api.trafficlight.getIDList()):
            raise InputError(f"there is no signal '{signal}'. {suggest(signal, signals)}")
        return str(backend.api.trafficlight.getRedYellowGreenState(signal))

    def unseen_for(self, x: NDArray[np.float64], y: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.zeros(len(x))

    def held(self, kind: Kind) -> list[Any]:
        return []

    def record(self, name: str, value: float | None, summed: bool) -> None:
        self._world.recorder.metrics.record(self._world.now_ns, self._identity, name, value, summed)
