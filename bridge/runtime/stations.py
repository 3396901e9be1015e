"""The one place where stations join, move, park, teleport and leave."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import count

import numpy as np

from bridge.clock import NEVER, to_seconds
from bridge.config import Scenario
from bridge.config.vehicles import Group
from bridge.facilities.roster import Outfit, Roster, Station
from bridge.facilities.services.awareness import CHECK_NS, cam_period_ns
from bridge.facilities.table import blank_row, place
from bridge.runtime.equipment import equip, station_type
from bridge.traffic.simulation import Body, Snapshot, Traffic
from messages import Automation, StationType
from netsim_adapters.arrays.keyed import mix, stream_seed
from netsim_adapters.interface import Rows
from netsim_adapters.settings.channel import MAIN

_VULNERABLE = StationType.PEDESTRIAN, StationType.CYCLIST
_SLIM = *_VULNERABLE, StationType.MOPED, StationType.MOTORCYCLE

Census = set[tuple[Body, Outfit]]
"""The kinds of vehicle that have entered."""


class Stations(Roster):
    """RSUs are numbered from 1, and vehicles follow in the order in which SUMO loads them.

    That order does not depend on the traffic, so a vehicle has the same id in every variant.
    """

    def __init__(
        self,
        scenario: Scenario,
        seed: int,
        traffic: Traffic,
        rsus: Mapping[str, tuple[float, float]],
    ) -> None:
        super().__init__()
        self._scenario, self._seed, self._traffic = scenario, seed, traffic
        self._ids, self._ungrouped = count(1), Group()
        self.census: Census = set()
        self._reserved: dict[str, int] = {}
        self._blank = blank_row()
        self._listed: tuple[Sequence[str], Sequence[str]] = (), ()
        self._person_rows = np.zeros(0, np.int32)
        self.table.change([self._add_rsu(name, *at) for name, at in rsus.items()], [])

    def update(self, snapshot: Snapshot, on_leave: Callable[[Station], None]) -> list[Station]:
        """Apply a traffic step. `on_leave` still finds the station's row. Returns who joined."""
        for name in snapshot.loaded:
            self._reserved[name] = next(self._ids)
        joined = []
        if snapshot.arrived or (snapshot.vehicles, snapshot.persons) != self._listed:
            joined = self._change_members(snapshot, on_leave)
        step = to_seconds(self._traffic.step_ns)
        place(self.table.rows, self.vehicle_rows, *snapshot.motion, step)
        if snapshot.person_motion:
            place(self.table.rows, self._person_rows, *snapshot.person_motion, step)
        if snapshot.heights is not None:
            self.table.rows["z"][np.append(self.vehicle_rows, self._person_rows)] = snapshot.heights
        for names, parked in ((snapshot.parked, True), (snapshot.unparked, False)):
            for name in names:
                self.set(name, parked=parked)
        return joined

    def set(self, vehicle: str, **columns: object) -> None:
        if station := self.vehicles.get(vehicle):
            for column, value in columns.items():
                self.table.rows[column][self.table.row_of[station.id]] = value

    def _change_members(
        self, snapshot: Snapshot, on_leave: Callable[[Station], None]
    ) -> list[Station]:
        walking = set(snapshot.persons)
        left = [self.vehicles[name] for name in snapshot.arrived if name in self.vehicles]
        left += [person for name, person in self.persons.items() if name not in walking]
        for station in left:
            on_leave(station)
            del (self.vehicles if station.kind == "vehicle" else self.persons)[station.name]
        for name in snapshot.arrived:
            self._traffic.takeovers.remove(name)
        new = [self._add_vehicle(name) for name in snapshot.vehicles if name not in self.vehicles]
        new += [self._add_person(name) for name in snapshot.persons if name not in self.persons]
        self.table.change([row for _, row in new], [station.id for station in left])
        self._listed = snapshot.vehicles, snapshot.persons
        self.vehicle_rows = self._rows_of(map(self.vehicles.__getitem__, snapshot.vehicles))
        self._person_rows = self._rows_of(map(self.persons.__getitem__, snapshot.persons))
        # Whoever has not arrived and is not on the road is teleporting.
        present = self.table.rows["present"]
        present[:] = self.table.rows["roadside"]
        present[self.vehicle_rows] = present[self._person_rows] = True
        return sorted((station for station, _ in new), key=lambda station: station.id)

    def _rows_of(self, stations: Iterable[Station]) -> np.ndarray:
        return self.table.row_of[[station.id for station in stations]]

    def _add_rsu(self, name: str, x: float, y: float) -> Rows:
        rsu = self._scenario.rsus[name]
        outfit = Outfit(connected=rsu.radio, sensors=rsu.camera is not None)
        station = self.rsus[name] = Station(
            next(self._ids), name, "rsu", outfit, "", self._traffic.now_ns
        )
        row = self._row(station, type=StationType.ROADSIDE_UNIT, roadside=True, height=rsu.height)
        row["tx_power_dbm"] = self._power_dbm(rsu.tx_power_dbm)
        row["radios"] = self._radio_set(rsu.radios)
        heading = rsu.camera.direction % 360 if rsu.camera else 0.0
        place(row, np.zeros(1, np.int32), np.array([[x, y]]), np.zeros(1), np.array([heading]), 1.0)
        if rsu.camera:
            row["sensor_range"], row["field_of_view"] = rsu.camera.range, rsu.camera.field_of_view
        return row

    def _add_vehicle(self, name: str) -> tuple[Station, Rows]:
        body = self._traffic.body(name)
        outfit = equip(self._scenario, self._seed, name, body)
        self.census.add((body, outfit))
        automation = self._traffic.takeovers.add(name, outfit.automated)
        number = self._reserved.pop(name, None) or next(self._ids)
        station = Station(
            number, name, "vehicle", outfit, body.type, self._traffic.now_ns, body.vehicle_class
        )
        self.vehicles[name] = station
        blocks = self._scenario.channel.needs_bodies() and station_type(body) not in _SLIM
        return station, self._moving(
            station,
            body,
            roof=self._traffic.roof(name) if blocks else 0.0,
            automation=automation,
            sends_mcm=outfit.connected and (outfit.automated or automation != Automation.MANUAL),
        )

    def _add_person(self, name: str) -> tuple[Station, Rows]:
        body = self._traffic.body(name, person=True)
        outfit = equip(self._scenario, self._seed, name, body, person=True)
        self.census.add((body, outfit))
        now_ns = self._traffic.now_ns
        station = Station(next(self._ids), name, "person", outfit, body.type, now_ns, "pedestrian")
        self.persons[name] = station
        return station, self._moving(station, body, automation=Automation.MANUAL)

    def _moving(self, station: Station, body: Body, **columns: object) -> Rows:
        scenario, kind = self._scenario, station_type(body)
        group = scenario.groups.get(station.outfit.group, self._ungrouped)
        row = self._row(
            station,
            type=kind,
            length=body.length,
            width=body.width,
            height=group.antenna_height,
            tx_power_dbm=self._power_dbm(group.tx_power_dbm),
            radios=self._radio_set(group.radios),
            sensor_range=scenario.sensors.range * station.outfit.sensors,
            field_of_view=scenario.sensors.field_of_view,
            **columns,
        )
        if station.kind == "person" or (scenario.messages.vam is True and kind in _VULNERABLE):
            if station.outfit.connected and scenario.messages.vam:
                row["vam"]["check_ns"], self.table.has_vams = row["mcm"]["check_ns"], True
            row["cam"]["check_ns"] = NEVER
        return row

    def _power_dbm(self, own: float | None) -> float:
        return self._scenario.channel.tx_power_dbm if own is None else own

    def _radio_set(self, own: list[str] | None) -> int:
        names = MAIN, *self._scenario.channel.radios
        return sum(1 << n for n, name in enumerate(names) if own is None or name in own)

    def _row(self, station: Station, **columns: object) -> Rows:
        row = self._blank.view(np.uint8).copy().view(self._blank.dtype)
        for column, value in columns.items():
            row[column] = value
        row["id"], row["connected"], row["speed"] = station.id, station.outfit.connected, np.nan
        phases = stream_seed(self._seed, "phases", station.kind, station.name)
        periods_ns = cam_period_ns(self._scenario.messages.cam_rate), CHECK_NS, CHECK_NS
        checks = (station.joined_ns + mix(phases, k) % ns for k, ns in enumerate(periods_ns))
        row["cam"]["check_ns"], row["mcm"]["check_ns"], row["cpm_check_ns"] = checks
        if self._scenario.messages.cpm == "roadside" and station.kind != "rsu":
            row["cpm_check_ns"] = NEVER
        return row
