"""The vehicle's app."""

import math

from pydantic import Field

from apps.common.drivers import Driver
from apps.common.signals import SignalFinder
from apps.glosa.timing import cruising_speed, green_for
from apps.signal_broadcast import Approach
from messages import SignalGroup

_ROLLING = 2.0  # m/s: about first gear at idle. Any slower is a halt in all but name


class SpeedAdviser(SignalFinder, Driver):
    """Slows a vehicle that would meet a red light or its queue, and never hurries one."""

    class Params(Driver.Params):
        range: float = Field(default=250.0, gt=0)  # metres before the stop line
        min_speed: float = Field(default=5.0, gt=0)  # so as not to hold up others
        rolling_distance: float = Field(default=30.0, ge=0)  # where it would brake anyway
        braking: float = Field(default=1.5, gt=0)
        margin: float = Field(default=2.0, ge=0)  # seconds of green before the line is reached
        wave_speed: float = Field(default=5.0, gt=0)  # at which moving off spreads back

    params: Params

    def start(self) -> None:
        super().start()
        self._advised: float | None = None
        self._green: tuple[str, float] = "", -math.inf  # a lane, and when its green was to begin
        self.count("advised_s", 0)

    def step(self) -> None:
        speed = self._advice()
        if speed is not None:
            self.count("advised_s", self.period)
            present = min(self.ego.speed, self._advised or math.inf)
            speed = max(speed, present - self.params.braking * self.period)
        if speed != self._advised:
            self.react(self.vehicle.set_speed, speed)
        self._advised = speed

    def _advice(self) -> float | None:
        if not (ahead := self.next_signal(self.params.range)):
            return None
        (mapem, approach), ego = ahead, self.ego
        lane = self.map.lanes[approach.lane]
        if lane.edge == ego.edge and lane.number != ego.lane:
            return None  # under a command, SUMO's driver seeks no gap to change lanes
        groups = next((one.groups for one in self.ldm.spatems() if one.id == mapem.id), ())
        group = next((group for group in groups if group.id == approach.signal_group), None)
        return self._speed_for(group, approach) if group and ego.desired_speed else None

    def _speed_for(self, group: SignalGroup, approach: Approach) -> float | None:
        p, ego = self.params, self.ego
        green = green_for(group, self.now + approach.distance / ego.desired_speed)
        if green is None:
            return None
        if green > self.now or self._green[0] != approach.lane:
            self._green = approach.lane, green
        queue = min(group.queue_length, approach.distance)
        # From when the driver reacts, to the back of the queue as it moves off.
        time = self._green[1] + queue / p.wave_speed + p.margin - self.now - p.reaction_time
        distance = approach.distance - queue - ego.speed * p.reaction_time
        if time <= 0:
            return None
        if distance <= 0:
            return self._advised
        speed = cruising_speed(ego.speed, distance, time, p.braking)
        lowest = p.min_speed if distance > p.rolling_distance else _ROLLING
        return max(speed, lowest) if speed < ego.desired_speed else None
