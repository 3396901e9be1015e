"""The fail-safe and the control, which need no message."""

from pydantic import Field

from apps.no_ad_zone.schedule import Zone, last_point
from bridge import Process, Received, VehicleApp
from messages import Denm, Mapem, Place

_REACTION = 0.3  # seconds from a look to the takeover request having reached the vehicle


class ZoneGuard(VehicleApp):
    """Hands over at the last admissible point before a no-automation zone, unless it has before."""

    class Params(Zone):
        """The zone as the vehicle's own map has it."""

    params: Params

    def start(self) -> None:
        self._zone: Zone = self.params
        self.count("unscheduled_takeovers", 0)
        self.env.process(self._guard())

    def on_denm(self, message: Received[Denm]) -> None:
        if message.content.no_automation and not message.content.termination:
            self._learn(message.content.start)

    def on_mapem(self, message: Received[Mapem]) -> None:
        for lane in message.content.lanes:
            if lane.no_automation:
                self._learn(lane.start)

    def _learn(self, start: Place) -> None:
        """A zone that starts earlier than the map says counts from there."""
        if start.road == self._zone.road and start.position < self._zone.zone_start:
            self._zone = self._zone.model_copy(update={"zone_start": start.position})
            self.env.process(self._guard())

    def _guard(self) -> Process:
        zone, road = self._zone, self.road(self._zone.road)
        while zone is self._zone and (ego := self.ego).automated:
            position = road.position_of(ego)
            if position is None:
                yield self.env.timeout(0.5)
                continue
            top = max(ego.speed, ego.desired_speed, 1.0)
            if position + _REACTION * top >= last_point(zone, ego.speed, top):
                self.vehicle.hand_over(zone.lead_time)
                self.count("unscheduled_takeovers")
                return
            # Until the earliest point that could be the last, there is nothing to look at.
            clear = last_point(zone, top, top) - position - _REACTION * top
            yield self.env.timeout(min(max(clear / top / 2, 0.1), 5.0))


class SelfSpread(VehicleApp):
    """Our control, not the paper's: hands over at a random point before the zone, with no radio."""

    class Params(Zone):
        area_start: float = Field(default=200.0, ge=0)

    params: Params

    def start(self) -> None:
        self.env.process(self._hand_over())

    def _hand_over(self) -> Process:
        params, road = self.params, self.road(self.params.road)
        limit = road.lanes_at(params.area_start)[0].speed_limit
        last = last_point(params, limit, limit)
        yield self.reach(road, self.random.uniform(min(params.area_start, last), last))
        if self.ego.automated:
            self.vehicle.hand_over(params.lead_time)
