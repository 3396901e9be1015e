"""What a report holds: a few common variables, and each other one that the script has asked for."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import Any

from bridge.runtime.world import World
from bridge.traffic.dialect import DOMAINS, INVALID, Call, Refusal, caller, signature
from messages.sizes import CAM

Key = tuple[Any, ...]
"""A getter's name, and its arguments after the vehicle."""

COMMON = (
    *("getPosition", "getSpeed", "getAngle", "getAcceleration", "getLength"),  # as in a CAM
    *("getLaneID", "getRoadID", "getLaneIndex", "getLanePosition"),
    *("getTypeID", "getWaitingTime", "getStopState"),
)
COMMON_BYTES = CAM + 20  # with the lane, the place on it, type, waiting time and acknowledgement
VALUE_BYTES = 4  # a number, or a name as its number in the map
LIST_BYTES = 32
_MOST_FORMS = 16  # of one getter, with different arguments
_LOOKOUTS = ("getLeader", "getFollower")  # one answer, for the farthest distance ever asked
_MEASURED = ("getPosition", "getPosition3D", "getLanePosition")
_BLANKS = {"double": INVALID, "float": INVALID, "int": int(INVALID), "string": "", "bool": False}


class Variables:
    def __init__(self, world: World) -> None:
        self._world = world
        self.getter = cache(self._getter)
        self.payload_bytes = COMMON_BYTES
        self._arguments: dict[Key, tuple[Any, ...]] = {(name,): () for name in COMMON}
        self._forms: Counter[str] = Counter()

    def want(self, name: str, args: tuple[Any, ...]) -> Key:
        """Let a variable join the later reports. Returns its key in them."""
        key = (name,) if name in _LOOKOUTS else (name, *args)
        if key not in self._arguments and self._forms[name] < _MOST_FORMS:
            self._forms[name] += 1
            self._arguments[key] = args
            self.payload_bytes += LIST_BYTES if blank(name) == () else VALUE_BYTES
        if name in _LOOKOUTS:
            known = signature("vehicle", name)
            usual = (known.parameters["dist"].default,) if known else ()
            self._arguments[key] = max(self._arguments[key], args or usual)
        return key

    def read(self, vehicles: Sequence[str]) -> dict[Key, list[Any]]:
        """A column for each variable. Where SUMO refuses, its exception stands for the value."""
        columns = {}
        for key, args in self._arguments.items():
            getter = self.getter(key[0])
            try:
                columns[key] = [getter(vehicle, *args) for vehicle in vehicles]
            except Refusal:
                columns[key] = [_or_refusal(getter, vehicle, args) for vehicle in vehicles]
        return columns

    def _getter(self, name: str) -> Call:
        """As the vehicle knows it, which for its position is not exactly."""
        true, stations = caller(self._world.traffic.backend, "vehicle", name), self._world.stations
        if not (self._world.scenario.gnss.sigma and name in _MEASURED):
            return true

        def measured(vehicle: str) -> Any:
            value, station = true(vehicle), stations.vehicles.get(vehicle)
            if station is None or value in (INVALID, blank(name)):
                return value
            row = stations.table.rows[stations.table.row_of[station.id]]
            if name == "getLanePosition":
                return value + float(row["error_along"])
            return value[0] + float(row["error_x"]), value[1] + float(row["error_y"]), *value[2:]

        return measured


@cache
def blank(name: str) -> Any:
    """What a getter says of a vehicle that nobody knows any more, as SUMO does off the road."""
    if name.startswith("getPosition"):
        return (INVALID,) * (3 if name.endswith("3D") else 2)
    if name in _LOOKOUTS:
        return None if name == "getLeader" else ("", -1.0)
    returned = re.search(r"->\s*(double|float|int|string|bool)", _documentation(name))
    return _BLANKS[returned[1]] if returned else ()


def _documentation(name: str) -> str:
    return getattr(DOMAINS["vehicle"], name).__doc__ or ""


def _or_refusal(getter: Call, vehicle: str, args: tuple[Any, ...]) -> Any:
    try:
        return getter(vehicle, *args)
    except Refusal as error:
        return error
