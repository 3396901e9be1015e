"""The traffic: SUMO's steps, and what each of them brought."""

import time
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from itertools import chain
from typing import NamedTuple

import numpy as np

from bridge.clock import MILLISECOND, to_seconds
from bridge.errors import RunError
from bridge.traffic.backend import Backend, Floats, Motion, read_motion
from bridge.traffic.changes import Changes, Collision
from bridge.traffic.limits import SpeedLimits
from bridge.traffic.setup import Setup
from bridge.traffic.speeds import CommandedSpeeds
from bridge.traffic.stops import CommandedStops
from bridge.traffic.takeover import Takeovers


class Snapshot(NamedTuple):
    """The state at the end of a traffic step, and the changes within it. Names are SUMO's ids."""

    vehicles: Sequence[str]  # on the road or parked; not those that teleport
    motion: Motion
    persons: Sequence[str]  # on foot
    person_motion: Motion | None
    loaded: Sequence[str]
    departed: int
    arrived: Sequence[str]  # or were removed
    parked: Sequence[str]
    unparked: Sequence[str]
    teleported: Sequence[str]
    collisions: Sequence[Collision]
    waiting: int  # due, but not yet let in
    heights: Floats | None  # of the vehicles and then the persons; None on a flat network


class Body(NamedTuple):
    type: str
    vehicle_class: str
    length: float
    width: float


Whereabouts = tuple[str, int, float, float]
"""A vehicle's edge, its lane (0 while it is parked), its position on that, its desired speed."""

_LOCATORS = "RoadID", "LaneIndex", "LanePosition", "AllowedSpeed", "MaxSpeed"


def _ns(seconds: float) -> int:
    return round(seconds * 1000) * MILLISECOND  # SUMO counts milliseconds


class Traffic:
    def __init__(self, backend: Backend, setup: Setup) -> None:
        self.backend = backend
        self.setup, self.has_heights = setup, setup.has_heights
        self._api = backend.api
        self.now_ns = _ns(self._api.simulation.getTime())
        self.step_ns = _ns(self._api.simulation.getDeltaT())
        self.speeds = CommandedSpeeds(self._api, to_seconds(self.step_ns))
        self.takeovers = Takeovers(self._api, self.speeds)
        self.stops = CommandedStops(self._api, to_seconds(self.step_ns))
        files = list(dict.fromkeys((setup.network, *setup.files)))
        self.limits = SpeedLimits(backend, files, to_seconds(self.step_ns))
        self.signal_ends: dict[str, tuple[int, float]] = {}  # the last phase that an app retimed
        self._changes = Changes(self._api)
        end = self._api.simulation.getEndTime()
        self.end_ns = _ns(end) if end >= 0 else None
        self.sumo_s = 0.0
        self._locators = tuple(map(backend.getter, _LOCATORS))
        self._whereabouts: dict[str, Whereabouts] = {}

    def step(self) -> None:
        self._changes.before_step()
        began = time.perf_counter()
        self._api.simulationStep()
        self.sumo_s += time.perf_counter() - began
        self.now_ns += self.step_ns
        self._whereabouts.clear()
        if (clock := _ns(self._api.simulation.getTime())) != self.now_ns:
            raise RunError(
                f"SUMO's clock is at {to_seconds(clock)} s, the bridge's at "
                f"{to_seconds(self.now_ns)} s."
            )

    def finished(self) -> bool:
        """As plain `sumo` decides it: at the end time, or else when nobody is left."""
        if self.end_ns is not None:
            return self.now_ns >= self.end_ns
        return bool(self._api.simulation.getMinExpectedNumber() == 0)

    def snapshot(self) -> Snapshot:
        changes, person = self._changes, self._api.person
        vehicles = self._api.vehicle.getIDList()
        persons = [name for name in person.getIDList() if not person.getVehicle(name)]
        return Snapshot(
            vehicles,
            self.backend.vehicles(vehicles),
            persons,
            read_motion(person, persons) if persons else None,
            changes.vehicles("loaded"),
            len(changes.vehicles("departed")),
            changes.vehicles("arrived"),
            *changes.parking(),
            changes.teleported(),
            changes.collisions(),
            self.statistic("vehicles.waiting"),
            self._heights(vehicles, persons) if self.has_heights else None,
        )

    def _heights(self, vehicles: Sequence[str], persons: Sequence[str]) -> Floats:
        walking = map(self._api.person.getPosition3D, persons)
        places = chain(self.backend.each("Position3D", vehicles), walking)
        return np.array([place[2] for place in places], np.float64)

    def body(self, name: str, person: bool = False) -> Body:
        domain = self._api.person if person else self._api.vehicle
        vehicle_class = "pedestrian" if person else domain.getVehicleClass(name)
        return Body(
            domain.getTypeID(name), vehicle_class, domain.getLength(name), domain.getWidth(name)
        )

    def roof(self, name: str) -> float:
        return float(self._api.vehicle.getHeight(name))

    def whereabouts(self, name: str) -> Whereabouts:
        """As at the end of the last traffic step."""
        if (found := self._whereabouts.get(name)) is None:
            edge, lane, along, allowed, top = self._locators
            desired = min(allowed(name), top(name))
            # What SUMO does not know, as of a parked vehicle, it gives as -2³⁰.
            found = edge(name), max(lane(name), 0), max(along(name), 0.0), max(desired, 0.0)
            self._whereabouts[name] = found
        return found

    def route(self, name: str) -> list[str]:
        return list(self._api.vehicle.getRoute(name)[self._api.vehicle.getRouteIndex(name) :])

    def ways(self, names: Sequence[str]) -> Iterator[tuple[str, str, int]]:
        """For each vehicle: its lane, the name of its route, and how far along that it is."""
        getters = map(self.backend.getter, ("LaneID", "RouteID", "RouteIndex"))
        return zip(*(map(getter, names) for getter in getters), strict=True)

    def edges_of(self, name: str) -> Sequence[str]:
        """The whole route."""
        return tuple(self.backend.getter("Route")(name))

    def footways(self, persons: Sequence[str]) -> Iterator[str]:
        return map(self._api.person.getLaneID, persons)

    def statistic(self, name: str) -> int:
        return int(self._api.simulation.getParameter("", f"stats.{name}"))

    def under_way(self, halts: bool) -> tuple[float, int]:
        """The seconds lost so far in the trips under way, and if asked for, their halts.

        Only a vehicle with the tripinfo device can tell its halts.
        """
        vehicle, key = self._api.vehicle, "device.tripinfo.waitingCount"
        names = dict.fromkeys((*vehicle.getIDList(), *vehicle.getTeleportingIDList()))
        count = sum(int(vehicle.getParameter(name, key)) for name in names) if halts else 0
        return float(sum(map(vehicle.getTimeLoss, names))), count

    def co2_rate(self, names: Sequence[str]) -> float:
        """Milligrams a second. SUMO's emissions device would work out six other values too."""
        return float(sum(self.backend.each("CO2Emission", names)))

    def to_geo(self, x: float, y: float) -> tuple[float, float]:
        """Longitude and latitude, if the network has a projection."""
        longitude, latitude = self._api.simulation.convertGeo(x, y)
        return longitude, latitude

    def just_removed(self) -> Sequence[str]:
        """By a command since the last step."""
        return self._changes.untold("arrived")

    def still_loaded(self) -> int:
        """How many vehicles SUMO holds: driving, waiting, or read ahead of their time."""
        return len(self._api.vehicle.getLoadedIDList())

    def buildings(self, types: Sequence[str]) -> list[Floats]:
        polygon = self._api.polygon
        return [
            np.array(shape, np.float64)
            for name in polygon.getIDList()
            if any(fnmatchcase(polygon.getType(name), pattern) for pattern in types)
            and len(shape := polygon.getShape(name)) > 2
        ]
