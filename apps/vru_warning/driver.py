"""The driver, who brakes for a vulnerable road user (VRU) in the vehicle's path."""

import math

import numpy as np
from pydantic import Field

from apps.common.drivers import Driver
from bridge import Objects, Process
from messages import StationType

_VRUS = StationType.PEDESTRIAN, StationType.CYCLIST
_NEAR = 100.0  # metres within which it looks often
_OFTEN, _SELDOM = 0.2, 1.0


class VruWarning(Driver):
    """Warns of those that the vehicle knows of only by radio. All are taken to go straight on."""

    class Params(Driver.Params):
        horizon: float = Field(default=4.0, gt=0, le=20)  # seconds to the meeting
        margin: float = Field(default=1.0, ge=0, le=10)  # seconds by which they may miss each other
        half_width: float = Field(default=1.5, gt=0, le=10)  # of its path
        patience: float = Field(default=8.0, gt=0)  # seconds after which the driver goes on

    params: Params
    counts = "vru_warnings"

    def start(self) -> None:
        self._ignored: set[int] = set()
        self.count(self.counts, 0)
        if self.complies and self.vehicle_class != "bicycle":
            self.env.process(self._watch())

    def known(self) -> Objects:
        return self.ldm.objects()

    def alarming(self, vrus: Objects) -> Objects:
        """Once alarmed, the driver goes on heeding those who come into view."""
        return vrus[~vrus.sensed]

    def _watch(self) -> Process:
        while not len(self.alarming(self._near())):
            yield self.env.timeout(_SELDOM)
        self.note_first_vru()
        while True:
            near, speed = self.alarming(self._near()), self.ego.speed
            if self._in_path(near, speed):
                yield from self._give_way(speed)
            yield self.env.timeout(_OFTEN if len(near) else _SELDOM)

    def note_first_vru(self) -> None:
        self.count("drivers_near_vrus")

    def _give_way(self, speed: float) -> Process:
        """For as long as driving on at its former speed would end in a meeting."""
        self.count(self.counts)
        yield self.env.timeout(self.params.reaction_time)
        until, braked = self.now + self.params.patience, False
        while tracks := self._in_path(self._near(), speed):
            if self.now >= until:  # somebody who stands at the kerb, and waits for this vehicle
                self._ignored |= tracks
                break
            self.vehicle.set_speed(0)
            braked = True
            yield self.env.timeout(_OFTEN)
        if braked:
            self.vehicle.set_speed(None)

    def _near(self) -> Objects:
        users, ego = self.known(), self.ego
        vrus = users[(users.type == _VRUS[0]) | (users.type == _VRUS[1])]
        return vrus[np.hypot(vrus.x - ego.x, vrus.y - ego.y) < _NEAR]

    def _in_path(self, vrus: Objects, speed: float) -> set[int]:
        ego, params, tracks = self.ego, self.params, set()
        east, north = math.sin(math.radians(ego.heading)), math.cos(math.radians(ego.heading))
        for vru in vrus:
            x, y, turn = vru.x - ego.x, vru.y - ego.y, math.radians(vru.heading - ego.heading)
            ahead, right = x * east + y * north, x * north - y * east
            closing, drift = speed - vru.speed * math.cos(turn), vru.speed * math.sin(turn)
            if 0 < ahead < closing * params.horizon:
                meeting = ahead / closing
                times = max(meeting - params.margin, 0), meeting + params.margin
                low, high = sorted(right + drift * time for time in times)
                if low < params.half_width and high > -params.half_width:
                    tracks.add(vru.track)
        return tracks - self._ignored


class Eyes(VruWarning):
    """The same driver, acting on what is in view. It is no part of the service.

    It is for vehicle types that ignore SUMO's right of way, whose drivers see through walls.
    """

    counts = "vrus_braked_for"

    def known(self) -> Objects:
        return self.ldm.sensed()

    def alarming(self, vrus: Objects) -> Objects:
        return vrus

    def note_first_vru(self) -> None:
        pass
