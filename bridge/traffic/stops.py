"""The time lost to stops that a service commands.

SUMO takes every stop for a planned one. It counts neither the stay as lost time, nor braking for
it, nor gathering speed again.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any, NamedTuple

from bridge.traffic.limits import lost_share

_WAITS_FOR_A_LOAD = 2 | 4  # bits of a stop's flags

Place = tuple[str, float, str]
"""A stop's lane, position and stopping place."""


class Detention(NamedTuple):
    """What a commanded stop did to one vehicle in one traffic step."""

    vehicle: str
    lost: float  # seconds that SUMO has not counted
    stands: bool = False
    parked: bool = False
    halts: bool = False  # in this step


@dataclass
class _Stay:
    """What the vehicle's own plan allows for: nothing, unless a planned stop was changed."""

    duration: float = 0.0
    until: float = 0.0
    planned: bool = False


@dataclass
class _Commanded:
    counted: float  # SUMO's time loss so far
    stays: dict[Place, _Stay] = field(default_factory=dict)
    at: Place | None = None
    recovering: bool = False


class CommandedStops:
    def __init__(self, api: Any, step: float) -> None:
        self._vehicle, self._step = api.vehicle, step
        self._commanded: dict[str, _Commanded] = {}

    @contextmanager
    def commanding(self, name: str) -> Iterator[None]:
        """Around a command that may add a stop, or move or lengthen one."""
        before = self._stops(name)
        yield
        after, counted = self._stops(name), max(self._vehicle.getTimeLoss(name), 0.0)
        stays = self._commanded.setdefault(name, _Commanded(counted)).stays
        gone = [stays.pop(stop[0], _planned(*stop[1:])) for stop in before - after]
        for stop, stay in zip_longest(after - before, gone):
            if stop:
                stays[stop[0]] = stay or _Stay()

    def check(self, now: float, arrived: Iterable[str]) -> list[Detention]:
        """Call once after each traffic step."""
        if not self._commanded:
            return []
        for name in arrived:
            self._commanded.pop(name, None)
        found = []
        for name, one in list(self._commanded.items()):
            stopped = self._vehicle.isStopped(name)
            if detention := self._standing(name, one, now) if stopped else self._driving(name, one):
                found.append(detention)
            if not one.stays and not one.recovering:
                del self._commanded[name]
        return found

    def _standing(self, name: str, one: _Commanded, now: float) -> Detention | None:
        begins = one.at is None
        one.at = one.at or _place(self._vehicle.getStops(name, 1)[0])
        stay = one.stays.get(one.at)
        one.recovering = bool(stay and not stay.planned)
        if stay is None:
            return None
        stay.duration -= self._step
        if max(stay.duration, stay.until - now) > -self._step / 2:
            return None
        if self._vehicle.getSpeed(name) > 0.1:  # a waypoint
            return Detention(name, self._lost(name), stands=True)
        parked = self._vehicle.isStoppedParking(name)
        return Detention(name, self._step, True, parked, halts=begins and not stay.planned)

    def _driving(self, name: str, one: _Commanded) -> Detention | None:
        if one.at:
            one.stays.pop(one.at, None)
            one.at = None
        stops = self._vehicle.getStops(name, 1) if one.stays else ()
        if not stops:
            one.stays.clear()
        stay = one.stays.get(_place(stops[0])) if stops else None
        nearing = bool(stay and not stay.planned)
        before, one.counted = one.counted, max(self._vehicle.getTimeLoss(name), one.counted)
        lost = self._lost(name) - (one.counted - before) if nearing or one.recovering else 0.0
        one.recovering = nearing or lost > 1e-9
        return Detention(name, lost) if lost > 1e-9 else None

    def _lost(self, name: str) -> float:
        speed = self._vehicle.getSpeed(name)  # below 0 while it is not on the road
        return self._step * lost_share(speed, self._vehicle.getAllowedSpeed(name))

    def _stops(self, name: str) -> Counter[tuple[Place, float, float, int]]:
        stops = self._vehicle.getStops(name)
        return Counter((_place(stop), stop.duration, stop.until, stop.stopFlags) for stop in stops)


def _place(stop: Any) -> Place:
    return stop.lane, stop.endPos, stop.stoppingPlaceID


def _planned(duration: float, until: float, flags: int) -> _Stay:
    allowed = math.inf if flags & _WAITS_FOR_A_LOAD else max(duration, 0.0)
    return _Stay(allowed, until, planned=True)
