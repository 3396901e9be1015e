"""The vehicle side, with the fail-safe that needs no message."""

from pydantic import Field

from apps.signal_broadcast import find_approach
from bridge import Parameters, Process, VehicleApp

_POLL = 0.5  # seconds between two looks


def hands_over(partly_automated: bool, guided: bool, copes: bool) -> bool:
    """3.2.3.1 and 3.2.3.2.1: a CV always does; a CAV only with no guidance and no plan."""
    return partly_automated or not (guided or copes)


class IncidentHandler(VehicleApp):
    """Passes a closed lane by MAPEM and SPATEM. With neither, it hands over or misses its turn."""

    class Params(Parameters):
        road: str = "main"  # ends at the stop line
        turn: str = "to_south"  # the edge that the blocked lane leads to
        detour: list[str] = Field(default=["to_east"], min_length=1)  # replaces the route from it
        partly_automated: list[str] = Field(default=["cv"])  # groups
        coping_share: float = Field(default=0.5, ge=0, le=1)  # of the others
        takeover_distance: float = Field(default=150.0, ge=0)  # before what a DENM names
        lead_time: float = Field(default=10.0, ge=0)
        detour_distance: float = Field(default=60.0, ge=0)  # before the stop line

    params: Params

    def start(self) -> None:
        self._road = self.road(self.params.road)
        self._copes = self.random.random() < self.params.coping_share
        self.count("missed_turns", 0)
        self.record("toc_share", None)
        if self._road.edges[-1] in self.route():
            self.env.process(self._pass_closure())

    def _pass_closure(self) -> Process:
        params, road = self.params, self._road
        yield self.reach(road, 0.0)
        while not self._is_near_closure(params.takeover_distance):
            if self.ego.edge and road.position_of(self.ego) is None:
                return
            yield self.env.timeout(_POLL)
        if not self.ego.automated:
            return
        takeover = hands_over(self.group in params.partly_automated, self._is_guided(), self._copes)
        self.record("toc_share", takeover)
        if takeover:
            self.vehicle.hand_over(params.lead_time)
            return
        self.env.process(self._leave_blocked_lane())
        yield self.reach(road, road.length - params.detour_distance)
        route = self.route()
        if params.turn in route and self._is_near_closure(road.length) and not self._is_guided():
            self.vehicle.set_route(route[: route.index(params.turn)] + params.detour)
            self.count("missed_turns")

    def _leave_blocked_lane(self) -> Process:
        """3.2.3.1: it tries to merge once it sees the wreck. SUMO's ACC would creep up to it."""
        while self._road.position_of(ego := self.ego) is not None and ego.automated:
            if any(sign.lane_closed and ego.lane in sign.lanes for sign in self.signs()):
                self.vehicle.change_lane(abs(ego.lane - 1), 2 * _POLL)
            yield self.env.timeout(_POLL)

    def _is_near_closure(self, distance: float) -> bool:
        """It sees one, or a DENM names one within this distance."""
        position, name = self._road.position_of(self.ego), self._road.name
        if position is None:
            return False
        return any(sign.lane_closed and sign.start.road == name for sign in self.signs()) or any(
            denm.closed_lanes
            and denm.start.road == name
            and -denm.length <= denm.start.position - position <= distance
            for denm in self.ldm.denms()
        )

    def _is_guided(self) -> bool:
        """A MAPEM that knows of the closure has a way for its route, and a SPATEM has its light."""
        timed = {(spatem.id, group.id) for spatem in self.ldm.spatems() for group in spatem.groups}
        return any(
            (approach := find_approach(self, mapem)) and (mapem.id, approach.signal_group) in timed
            for mapem in self.ldm.mapems()
            if any(lane.closed for lane in mapem.lanes)
        )
