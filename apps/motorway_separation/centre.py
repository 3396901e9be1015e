"""The traffic centre: advice for automated vehicles, and signs for all others."""

from pydantic import Field

from apps.common.driving import STANDING
from apps.common.reports import Roster
from apps.motorway_separation import policy
from apps.motorway_separation.policy import Approach, Order
from bridge import CentreApp, Objects, RoadUser
from messages import Automation, LaneAdvice, Sign, TakeoverAdvice

_LEAST_OVERLAP = 10.0  # metres; junctions shift an edge by less
_VALID = 60.0  # seconds for which advice is repeated at most
_FORGET_AFTER = 600.0  # seconds without a report


class TrafficSeparator(CentreApp):
    """Sorts automated vehicles to the outer lanes, and lifts the policy while an MRM blocks one."""

    class Params(policy.Junction):
        left_sign: str = "left"
        right_sign: str = "right"
        reduced_speed: float = Field(default=22.22, gt=0)  # the limit while the policy is lifted
        recovery_time: float = Field(default=60.0, ge=0)  # from the last sight of a stopped MRM

    params: Params

    def start(self) -> None:
        rules = self.params
        roads = self.road(rules.left_road), self.road(rules.right_road)
        self._approaches = policy.approaches(rules, *roads)
        self._orders: Roster[Order] = Roster(_FORGET_AFTER)  # the last one given to each
        self._blocked_at: float | None = None  # None while the policy holds
        self._show_signs()

    def step(self) -> None:
        objects = self.ldm.objects()
        objects = objects[objects.station > 0]
        self._watch_for_stops(objects)
        if self._blocked_at is None:
            automated = objects[objects.automation == Automation.AUTOMATED]
            for approach in self._approaches:
                areas = approach.areas
                # Within the junction, lanes are numbered in two ways.
                last = approach.road.start_of(approach.last_own_edge)
                last += self.map.edges[approach.last_own_edge][0].length
                for user in automated.on(approach.road, areas.monitoring, last):
                    self._direct(approach, user)
        self._orders.forget_old(self.now)

    def _direct(self, approach: Approach, user: RoadUser) -> None:
        road, areas, outer = approach.road, approach.areas, approach.outer_lane(user.position)
        order = policy.order_for(areas, user.position, user.lane == outer)
        before = self._orders.get(user.station)
        self._orders.note(user.station, order, self.now)
        if order == before:
            return
        if order == Order.CHANGE_LANE:
            start, end = road.place(areas.separation), road.place(areas.transition)
            advice = LaneAdvice(lane=outer, start=start, end=end)
        else:
            advice = LaneAdvice(keep=True, end=road.place(areas.end))
        self.advise(user.station, advice, valid=_VALID)
        if order == Order.TAKE_OVER:
            valid = (areas.merge - user.position) / max(user.speed, 1.0)
            self.advise(user.station, TakeoverAdvice(lead_time=self.params.lead_time), valid=valid)

    def _watch_for_stops(self, objects: Objects) -> None:
        stopped = objects[(objects.automation == Automation.MRM) & (objects.speed < STANDING)]
        was_lifted = self._blocked_at is not None
        if any(len(stopped.on(a.road, a.areas.monitoring, a.areas.end)) for a in self._approaches):
            self._blocked_at = self.now
            if not was_lifted:
                self._lift()
        elif (
            self._blocked_at is not None
            and self.now >= self._blocked_at + self.params.recovery_time
        ):
            self._blocked_at = None
            self._limit_speed(lifted=False)
            self._show_signs()

    def _lift(self) -> None:
        self.count("policy_lifts")
        for station in self._orders:
            if self._orders.age(station, self.now) <= _VALID:  # the others have left the area
                self.advise(station, LaneAdvice())  # it replaces the last, and asks for nothing
        self._orders.clear()
        for name in (self.params.left_sign, self.params.right_sign):
            self.show(Sign(id=name, speed_limit=self.params.reduced_speed))
        self._limit_speed(lifted=True)

    def _limit_speed(self, *, lifted: bool) -> None:
        """On every edge that reaches into the managed area: a limit holds for a whole lane."""
        edges: dict[str, None] = {}
        for road, areas, *_ in self._approaches:
            for edge in road.edges:
                start = road.start_of(edge)
                end = start + self.map.edges[edge][0].length
                if min(end, areas.end) - max(start, areas.monitoring) > _LEAST_OVERLAP:
                    edges[edge] = None
        for edge in edges:
            for lane in self.map.edges[edge]:
                reduced = min(self.params.reduced_speed, lane.speed_limit)
                self.set_speed_limit(lane.id, reduced if lifted else None)

    def _show_signs(self) -> None:
        names = self.params.left_sign, self.params.right_sign
        for name, approach in zip(names, self._approaches, strict=True):
            start, end = approach.areas.separation, approach.areas.end
            outer = approach.outer_lane(start)
            lanes = [lane.number for lane in approach.road.lanes_at(start) if lane.number != outer]
            place = approach.road.place(start)
            self.show(
                Sign(id=name, start=place, length=end - start, lanes=lanes, text=policy.SIGN_TEXT)
            )
