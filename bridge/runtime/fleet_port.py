"""The runtime's port for a fleet. Each row gets what that vehicle's own port would give it."""

from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridge.api.fleet_port import Floats, Ints, Neighbours
from bridge.api.port import Identity
from bridge.facilities.maps.neighbours import hear, see
from bridge.facilities.roster import Station
from bridge.runtime.world import World
from bridge.traffic import lanes

_WHOLE_FLEET = 0  # the station of what a fleet records
_ERRORS = {"x": "error_x", "y": "error_y", "lane_position": "error_along"}


class VehiclesPort:
    def __init__(self, world: World, app: str, index: int) -> None:
        self._world, self._table = world, world.stations.table
        self._api = world.traffic.backend.api
        self._identity = Identity(app, index, _WHOLE_FLEET, "its fleet", 0)
        self._name_of = np.empty(0, object)  # by station id
        self._id_of: dict[str, int] = {}

    def note_joined(self, station: Station) -> None:
        """Every vehicle, since any can be a neighbour."""
        if station.id >= len(self._name_of):
            self._name_of = np.resize(self._name_of, 2 * station.id + 1)
        self._name_of[station.id], self._id_of[station.name] = station.name, station.id

    def note_left(self, station: Station) -> None:
        self._id_of.pop(station.name, None)

    def own(self, stations: Ints, field: str) -> NDArray[Any]:
        rows, at = self._table.rows, self._table.row_of[stations]
        if field in lanes.WHEREABOUTS:
            column = lanes.whereabouts(self._api, self._name_of[stations].tolist(), field)
        else:
            column = rows[field][at]
        if field in _ERRORS:
            column += rows[_ERRORS[field]][at]
        return column.astype(np.int64) if column.dtype == np.uint8 else column

    def neighbours(self, stations: Ints, ahead: bool, side: int) -> Neighbours:
        world, rows, row_of = self._world, self._table.rows, self._table.row_of
        observers = row_of[stations].astype(np.int64)
        looking = (rows["present"] & ~rows["parked"] & (rows["sensor_range"] > 0))[observers]
        names, reach = self._name_of[stations[looking]].tolist(), world.scenario.sensors.range
        found = lanes.next_vehicles(self._api, names, ahead, side, reach)
        others = np.full(len(stations), -1)  # no station has the id 0, so its row is -1 too
        others[looking] = row_of[np.fromiter(map(self._id_of.get, found, repeat(0)), np.int64)]
        result, facilities = Neighbours.nobody(len(stations)), world.facilities
        view = facilities.perception.view(world.now_ns)
        see(result, rows, observers, others, ahead, side != 0, view, world.now_ns)
        hear(result, rows, observers, others, *facilities.maps.receptions(world.now_ns))
        return result

    def set_speeds(self, stations: Ints, speeds: Floats) -> None:
        # A release must reach a teleporting vehicle too, or it would keep its last speed.
        world, names = self._world, self._name_of[stations].tolist()
        world.commands.add(
            world.now_ns, self._identity, world.traffic.speeds.set, names, speeds.tolist()
        )

    def announce(self, stations: Ints, manoeuvres: Ints, string_positions: Ints) -> None:
        rows, at = self._table.rows, self._table.row_of[stations]
        for column, values in (("manoeuvre", manoeuvres), ("string_position", string_positions)):
            rows["mcm_changed"][at[rows[column][at] != values]] = True
            rows[column][at] = values

    def record(self, name: str, value: float, summed: bool) -> None:
        self._world.recorder.metrics.record(self._world.now_ns, self._identity, name, value, summed)
