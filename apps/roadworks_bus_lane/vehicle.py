"""The vehicle side, with the fail-safe that needs no message."""

from pydantic import Field

from apps.roadworks_bus_lane.rules import Abilities, finds_path
from bridge import Process, Received, VehicleApp
from messages import Advice, Automation, Mapem

_POLL = 0.2


class PathFinder(VehicleApp):
    """Keeps off the bus lane until it has a path. With none, it hands over before the works."""

    class Params(Abilities):
        takeover_distance: float = Field(default=150.0, ge=0)  # before the works
        lead_time: float = Field(default=10.0, ge=0)
        resume_distance: float = Field(default=100.0, ge=0)  # after the works
        # SUMO's vehicle classes: one that the opened bus lane admits, and one that it does not.
        own_class: str = "passenger"
        barred_class: str = "custom1"

    params: Params

    def start(self) -> None:
        self._draw = self.random.random()
        self._informed = self._decided = False
        self.count("gap_advice_count", 0)
        self.record("toc_share", None)
        self.record("informed_share", None)
        works = self.road(self.params.road).lanes_at(self.params.works_start)[0].edge
        if works not in self.route():
            self._decided = True
            return
        if not self._has_path():
            self.vehicle.set_vehicle_class(self.params.barred_class)
        self.env.process(self._pass_works())

    def on_mapem(self, message: Received[Mapem]) -> None:
        params, had_path = self.params, self._has_path()
        self._informed |= not self._decided and any(
            lane.opened
            and lane.start.road == params.road
            and lane.start.position <= params.works_start
            and lane.start.position + lane.length >= params.works_end
            for lane in message.content.lanes
        )
        if self._has_path() and not had_path:
            self.vehicle.set_vehicle_class(params.own_class)

    def on_advice(self, message: Received[Advice]) -> None:
        self.count("gap_advice_count", message.content.gap.duration > 0)

    def _has_path(self) -> bool:
        return finds_path(self.params, self._draw, self._informed)

    def _pass_works(self) -> Process:
        params, road = self.params, self.road(self.params.road)
        yield self.reach(road, params.works_start - params.takeover_distance)
        self._decided = True
        ego = self.ego
        if ego.automated and (road.position_of(ego) or 0.0) < params.works_end:
            self.record("informed_share", self._informed)
            self.record("toc_share", not self._has_path())
            if not self._has_path():
                self.env.process(self._hand_over())
        elif not self._has_path():  # its driver has it already, or it joined beyond the works
            self.vehicle.set_vehicle_class(params.own_class)

    def _hand_over(self) -> Process:
        """The bus lane opens once the driver, who reads the signs, has taken over."""
        params = self.params
        self.vehicle.hand_over(params.lead_time)
        yield self.env.timeout(_POLL)
        while self.ego.automation in (Automation.PREPARING, Automation.MRM):
            yield self.env.timeout(_POLL)
        self.vehicle.set_vehicle_class(params.own_class)
        yield self.reach(self.road(params.road), params.works_end + params.resume_distance)
        self.vehicle.resume_automation()
