"""The time that a changed speed limit hides. SUMO counts loss against the limit in force.

Here it counts against the limits in the network's file, and against the speed factor and top speed
that the vehicle came with. Until something may change those, both are the same and nothing is read.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from bridge.config.sumoxml import Attributes, walk
from bridge.traffic.backend import Backend, Floats

_DESIRED = {"bicycle": 20 / 3.6, "scooter": 20 / 3.6, "pedestrian": 5 / 3.6, "wheelchair": 5 / 3.6}
"""SUMO's `desiredMaxSpeed` by class, which TraCI does not tell."""


class _Driver(NamedTuple):
    type: str
    vehicle_class: str
    factor: float
    top_speed: float


class _Files:
    def __init__(self, files: Iterable[Path]) -> None:
        self.lanes: dict[str, tuple[float, str]] = {}  # the limit, and the edge's type
        self.restrictions: dict[tuple[str, str], float] = {}  # by edge type and vehicle class
        self.desired: dict[str, float] = {}  # by vehicle type
        # Asking SUMO about a distribution would draw a random number, and so change the traffic.
        # Asking about a default type would keep a file from replacing it.
        self.untouchable: set[str] = set()
        self._type = ""
        for file in files:
            walk(file, self._read, len)

    def _read(self, tag: str, given: Attributes, parent: str) -> None:
        if tag == "vTypeDistribution" or given.get("id", "").startswith("DEFAULT_"):
            self.untouchable.add(given.get("id", ""))
        if tag in ("edge", "type"):
            self._type = given.get("type" if tag == "edge" else "id", "")
        elif tag == "lane" and parent == "edge":
            self.lanes[given["id"]] = float(given["speed"]), self._type
        elif tag == "restriction":
            self.restrictions[self._type, given["vClass"]] = float(given["speed"])
        elif tag == "vType" and "desiredMaxSpeed" in given:
            self.desired[given["id"]] = float(given["desiredMaxSpeed"])
        elif tag == "vType" and (usual := _DESIRED.get(given.get("vClass", ""))):
            self.desired[given["id"]] = max(usual, float(given.get("maxSpeed", 0)))


class SpeedLimits:
    def __init__(self, backend: Backend, files: Sequence[Path], step: float) -> None:
        self._backend, self._api, self._paths, self._step = backend, backend.api, files, step
        self._files: _Files | None = None
        self._top_speeds: dict[str, float] = {}  # by type
        self._drivers: dict[str, _Driver] = {}
        self._last: dict[str, tuple[str, float, float]] = {}  # lane, allowed and wanted speed
        if self._api.variablespeedsign.getIDCount() or self._api.calibrator.getIDCount():
            self.watch()

    def watch(self) -> None:
        """Call before anything changes a lane's limit, or a vehicle's or a type's own speed."""
        if self._files is None:
            self._files, types = _Files(self._paths), self._api.vehicletype
            names = set(types.getIDList()) - self._files.untouchable
            self._top_speeds = {name: types.getMaxSpeed(name) for name in names}
            for name in self._api.vehicle.getLoadedIDList():
                self._meet(name)

    def hidden(
        self, names: Sequence[str], speeds: Floats, arrived: Iterable[str]
    ) -> Iterator[tuple[str, float]]:
        """After each traffic step: who lost how many seconds more than SUMO has counted."""
        if (files := self._files) is None:
            return
        for name in arrived:
            self._drivers.pop(name, None)
            self._last.pop(name, None)
        lanes, limits = (self._backend.each(value, names) for value in ("LaneID", "AllowedSpeed"))
        for name, lane, allowed, speed in zip(names, lanes, limits, speeds.tolist(), strict=True):
            last = self._last.get(name)
            if not last or last[0] != lane or last[1] != allowed:
                last = self._last[name] = lane, allowed, self._wanted(files, name, lane, allowed)
            if last[2] != allowed and (speed or not self._api.vehicle.isStopped(name)):
                yield name, self._step * (lost_share(speed, last[2]) - lost_share(speed, allowed))

    def _wanted(self, files: _Files, name: str, lane: str, allowed: float) -> float:
        """The speed that SUMO would allow this vehicle here, had nothing been changed."""
        own, now = self._drivers.get(name) or self._meet(name), self._driver(name)
        parameter = self._api.vehicle.getParameter
        if now.type != own.type and parameter(name, "has.toc.device") == "true":
            own = self._meet(name)  # whoever takes over has a pace of their own
        if lane not in files.lanes:  # parked
            return allowed
        limit, road_type = files.lanes[lane]
        if own == now and self._api.lane.getMaxSpeed(lane) == limit:
            return allowed
        limit = files.restrictions.get((road_type, own.vehicle_class), limit)
        desired = files.desired.get(own.type, _DESIRED.get(own.vehicle_class, math.inf))
        return min(own.top_speed, min(limit, desired) * own.factor)

    def _meet(self, name: str) -> _Driver:
        found = self._driver(name)
        if "@" not in self._api.vehicle.getTypeID(name):
            found = found._replace(top_speed=self._top_speeds.get(found.type, found.top_speed))
        self._drivers[name] = found
        return found

    def _driver(self, name: str) -> _Driver:
        vehicle = self._api.vehicle
        return _Driver(
            vehicle.getTypeID(name).partition("@")[0],  # without SUMO's suffix for a copy
            vehicle.getVehicleClass(name),
            vehicle.getSpeedFactor(name),
            vehicle.getMaxSpeed(name),
        )


def lost_share(speed: float, allowed: float) -> float:
    """The share of a step that is lost, as SUMO counts it."""
    return 1 - speed / allowed if 0 <= speed < allowed else 0.0
