"""The table `events`. An event is placed where its vehicle last was."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
import polars as pl

from bridge.facilities.roster import Roster, Station
from bridge.indicators.bodies import Floats
from bridge.indicators.threats import THREAT
from bridge.results.tables import SCHEMAS, Tables
from bridge.traffic.changes import Collision
from bridge.traffic.outputs import Conflict, Trip

_NOBODY = None, None, None


class Events:
    def __init__(self, tables: Tables, stations: Roster) -> None:
        self._tables, self._stations, self._table = tables, stations, stations.table
        self._gone: dict[str, tuple[int, float, float]] = {}  # vehicles, and their last places
        self._colliding: set[tuple[str, str]] = set()

    def add(
        self,
        time: float,
        kind: str,
        name: str,
        value: float | None = None,
        other: int | None = None,
    ) -> None:
        station = self._stations.vehicles.get(name)
        where = (station.id, *self.place(station)) if station else (None, None, None)
        self._tables.add("events", time, kind, *where, value, other)

    def collisions(self, time: float, collisions: Sequence[Collision]) -> list[Collision]:
        """Adds and returns the new ones. SUMO lists a collision for as long as it lasts."""
        new = [one for one in collisions if one[:2] not in self._colliding]
        self._colliding = {(one.collider, one.victim) for one in collisions}
        for one in new:
            victims = self._stations.persons if one.victim_walks else self._stations.vehicles
            collider, victim = self._stations.vehicles.get(one.collider), victims.get(one.victim)
            angle = self._heading(collider) - self._heading(victim) if collider and victim else 0.0
            along = one.collider_speed - one.victim_speed * math.cos(angle)
            impact = math.hypot(along, one.victim_speed * math.sin(angle))
            self.add(time, "collision", one.collider, impact, victim.id if victim else None)
        return new

    def left(self, station: Station) -> None:
        if station.kind == "vehicle":
            self._gone[station.name] = station.id, *self.place(station)

    def numbered(self, conflicts: Iterable[Conflict]) -> Floats:
        """The SSM device's, as rows of `THREAT`. All stations have left."""
        rows = []
        for time, name, other, x, y, ttc in conflicts:
            station, second = (self._gone.get(one, _NOBODY)[0] for one in (name, other))
            rows.append((time, station, x, y, ttc, second))
        return np.array(rows, np.float64).reshape(-1, len(THREAT))

    def finish(self, critical: Floats | None, trips: Iterable[Trip], step: float) -> None:
        """Adds what is known only once all stations have left."""
        for trip in trips:
            if trip.removed:  # SUMO names a step by its start
                where = self._gone.get(trip.vehicle, _NOBODY)
                self._tables.add("events", round(trip.end + step, 3), "removed", *where, None, None)
        if critical is not None:
            found = pl.DataFrame(critical, THREAT, orient="row").fill_nan(None)
            found = found.with_columns(kind=pl.lit("critical")).cast(pl.Schema(SCHEMAS["events"]))
            self._tables.extend("events", found.to_dict())

    def place(self, station: Station) -> tuple[float, float]:
        i = self._table.row_of[station.id]
        return float(self._table.rows["x"][i]), float(self._table.rows["y"][i])

    def _heading(self, station: Station) -> float:
        return math.radians(self._table.rows["heading"][self._table.row_of[station.id]])
