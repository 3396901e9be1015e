"""The driver who is warned of hard braking ahead."""

from pydantic import Field

from apps.brake_warning.light import EMERGENCY_BRAKE
from apps.common.drivers import Driver
from bridge import Process, Received
from messages import Denm, Place


class WarnedDriver(Driver):
    """Brakes for a warning from its own route, until no such warning has come for a while."""

    class Params(Driver.Params):
        horizon: float = Field(default=12.0, gt=0)  # seconds of driving within which it matters
        deceleration: float | None = Field(default=None, gt=0, le=20)  # None: its usual one

    params: Params
    _until = 0.0
    _alarmed = False

    def on_denm(self, message: Received[Denm]) -> None:
        denm = message.content
        if (denm.cause, denm.sub_cause) != (Denm.DANGEROUS_SITUATION, EMERGENCY_BRAKE):
            return
        if self._lies_within(denm.start, self.ego.speed * self.params.horizon):
            self._until = self.now + denm.validity
            if not self._alarmed:
                self._alarmed = True
                self.react(self._begin_braking)

    def _begin_braking(self) -> None:
        self.env.process(self._brake())

    def _brake(self) -> Process:
        self.count("warned_drivers")
        if self.params.deceleration is None:
            self.vehicle.set_speed(0)
        else:
            self.vehicle.brake(self.params.deceleration)
        while (left := self._until - self.now) > 1e-6:
            yield self.env.timeout(left)
        self.vehicle.set_speed(None)
        self._alarmed = False

    def _lies_within(self, place: Place, reach: float) -> bool:
        """Ahead on its route. The lengths of junctions are left out."""
        ego, route = self.ego, self.route()
        if place.road not in route:
            return False
        lengths = [self.map.edges[edge][0].length for edge in route[: route.index(place.road) + 1]]
        here = ego.lane_position if ego.edge == route[0] else lengths[0]
        return 0 < sum(lengths[:-1]) + place.position - here <= reach
