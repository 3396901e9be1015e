"""The fleet form of a vehicle app: one call per step, on arrays."""

from collections.abc import Iterator
from typing import Any, ClassVar, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bridge.api.app import Parameters, finite_metric
from bridge.api.arguments import NAME, check, check_type
from bridge.api.fleet_port import FleetPort, Floats, Ints, Mask, Neighbours
from bridge.api.port import Ego
from bridge.api.road import Map, Road
from bridge.api.vehicle import VehicleApp
from bridge.clock import to_seconds
from messages import Automation, Manoeuvre


class Members(Protocol):
    """A fleet's rows, as whoever runs it keeps them."""

    params: Parameters
    port: FleetPort
    map: Map
    period_ns: int
    stations: Ints
    memory: NDArray[np.void]
    driven: Mask

    def memory_of(self, station: int) -> np.void: ...
    def app_at(self, row: int, now_ns: int) -> "FleetApp": ...


class FleetApp(VehicleApp):
    """A vehicle app with one more hook, `step_fleet`, which works for all its vehicles at once."""

    Memory: ClassVar[type] = object
    """A nested class of what each vehicle remembers: bools, ints and floats with first values."""

    fleet_period: ClassVar[float] = 0.0
    """Seconds between two calls of `step_fleet`, rounded up to whole traffic steps."""

    @classmethod
    def step_fleet(cls, fleet: "Fleet") -> None:
        """Called after this step's hooks of the single vehicles, unless the fleet is empty."""

    @property
    def memory(self) -> np.void:
        """This vehicle's row of `fleet.memory`. Do not keep it: rows move as others join."""
        runner: Members = self._v2x.fleet
        return runner.memory_of(self.station)


class Egos:
    """Each field of `Ego` as an array, and `station`. A field is fetched when it is first read."""

    def __init__(self, port: FleetPort, stations: Ints) -> None:
        self._port, self.station = port, stations

    @property
    def automated(self) -> Mask:
        return np.equal(self.automation, Automation.AUTOMATED)

    def __getattr__(self, field: str) -> NDArray[Any]:
        if field not in Ego._fields:
            raise AttributeError(f"A vehicle has no '{field}'. It has {Ego._fields}.")
        column = self._port.own(self.station, field)
        setattr(self, field, column)
        return column


class Fleet:
    """The vehicles that run an app, for one step. Row i of every array is what vehicle i knows.

    Rows are in the order of the station ids. A command takes an array, or one value for all.
    """

    def __init__(self, runner: Members, now_ns: int) -> None:
        self._runner, self._port, self._stations = runner, runner.port, runner.stations
        self._now_ns = now_ns
        self.now = to_seconds(now_ns)
        self.period = to_seconds(runner.period_ns)
        self.params: Any = runner.params
        self.map = runner.map
        self.memory = runner.memory
        self.ego = Egos(self._port, self._stations)

    def __len__(self) -> int:
        return len(self._stations)

    def road(self, name: str) -> Road:
        """One of the scenario's `[roads]`."""
        return self._runner.app_at(0, self._now_ns).road(name)

    def position_on(self, road: Road) -> Floats:
        """Each vehicle's own position, or NaN if it is not on this road."""
        check_type("position_on", "road", road, Road, hint="fleet.road(NAME) gives one.")
        starts = [road._offsets.get(edge, np.nan) for edge in self.ego.edge.tolist()]
        return np.add(starts, self.ego.lane_position)

    def ahead(self, side: int = 0) -> Neighbours:
        """The next vehicle ahead: in the own lane, or in the next higher (1) or lower (-1) one."""
        return self._port.neighbours(self._stations, True, _side(side))

    def behind(self, side: int = 0) -> Neighbours:
        return self._port.neighbours(self._stations, False, _side(side))

    def apps(self, where: ArrayLike = True) -> Iterator[tuple[int, Any]]:
        """The chosen rows with their vehicles' own apps, for what is rare: `ldm`, `vehicle`, …"""
        for row in np.flatnonzero(self._column(where, np.bool_)).tolist():
            yield row, self._runner.app_at(row, self._now_ns)

    def set_speed(self, speed: ArrayLike, where: ArrayLike = True) -> None:
        """Drive at these speeds, as far as is safe and allowed. Rows not chosen are released."""
        chosen, speeds = self._column(where, np.bool_), self._column(speed, np.float64)
        if len(bad := np.flatnonzero(chosen & ~np.isfinite(speeds))):
            raise ValueError(
                f"set_speed got {speeds[bad[0]]} for station {self._stations[bad[0]]}. "
                "Give finite speeds, and release vehicles with `where`."
            )
        driven = self._runner.driven
        changed = chosen | driven
        commanded = np.where(chosen, np.maximum(speeds, 0.0), -1.0)
        self._port.set_speeds(self._stations[changed], commanded[changed])
        driven[:] = chosen

    def announce(
        self,
        manoeuvre: ArrayLike = Manoeuvre.KEEP_LANE,
        string_position: ArrayLike = 0,
        where: ArrayLike = True,
    ) -> None:
        """Set what the chosen vehicles' MCMs say of their intention."""
        chosen = self._column(where, np.bool_)
        manoeuvres = self._column(manoeuvre, np.int64)[chosen]
        positions = self._column(string_position, np.int64)[chosen]
        if ((manoeuvres < 0) | (manoeuvres >= len(Manoeuvre.keys()))).any():
            raise ValueError("announce: a manoeuvre should be one of messages.Manoeuvre.")
        if ((positions < 0) | (positions > 255)).any():
            raise ValueError("announce: a string position should lie between 0 and 255.")
        self._port.announce(self._stations[chosen], manoeuvres, positions)

    def record(self, name: str, value: float) -> None:
        """Note one value for the whole fleet. The mean after the warm-up is the KPI `name`."""
        check("record", "name", name, NAME)
        self._port.record(name, finite_metric(name, value), False)

    def count(self, name: str, amount: float = 1) -> None:
        check("count", "name", name, NAME)
        self._port.record(name, finite_metric(name, amount), True)

    def _column(self, values: ArrayLike, dtype: type[np.generic]) -> NDArray[Any]:
        if dtype is np.bool_ and np.asarray(values).dtype.kind not in "biuf":
            raise ValueError(
                f"where = {values!r:.80}: it should be true or false, for all or for each vehicle."
            )
        column = np.asarray(values, dtype)
        if column.ndim == 0:
            return np.full(len(self), column)
        if column.shape != (len(self),):
            raise ValueError(f"Give one value, or one for each of the {len(self)} vehicles.")
        return column


def _side(side: int) -> int:
    if side not in (-1, 0, 1):
        raise ValueError(f"side = {side}: use 1 for left, 0 for the own lane or -1 for right.")
    return int(side)
