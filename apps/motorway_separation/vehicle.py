"""The automated vehicle's fail-safe and the human driver. Neither needs a message."""

from pydantic import Field

from apps.common.driving import LaneChanges
from apps.motorway_separation import policy
from apps.motorway_separation.policy import Approach
from bridge import Process, Received, VehicleApp
from messages import Advice

_READING_DISTANCE = 50.0  # metres before the separation area, where a driver reads its sign
_UNTIL_RELEASED = 3600.0


class JunctionGuard(VehicleApp):
    """Hands over at the junction, unless advice holds it in the automated vehicles' own lane."""

    class Params(policy.Junction):
        takeover_share: float = Field(default=0.75, ge=0, le=1)  # the others cope with the junction
        steady_groups: list[str] = Field(default=["cav1", "cav2"])  # do not adapt speed to a gap

    params: Params

    def start(self) -> None:
        self._held = False
        self.count("policy_lifts", 0)  # so that a run without the centre has it too
        if (approach := _own_approach(self)) and self.ego.automated:
            self.env.process(self._guard(approach))

    def on_advice(self, message: Received[Advice]) -> None:
        if message.content.HasField("lane"):
            lane = message.content.lane
            is_ours = lane.end.road in (self.params.left_road, self.params.right_road)
            self._held = is_ours and lane.keep
            if is_ours and self.group in self.params.steady_groups and self.ego.automated:
                self.vehicle.set_lane_change_mode(LaneChanges.UNHURRIED)

    def _guard(self, approach: Approach) -> Process:
        yield self.reach(approach.road, approach.areas.merge)
        ego = self.ego
        outside = ego.lane == approach.outer_lane(approach.areas.merge)
        copes = (self._held and outside) or self.random.random() >= self.params.takeover_share
        if not copes:
            self.vehicle.hand_over(self.params.lead_time)
        self.record("toc_share", not (copes and ego.automated))
        self.record("separated_share", outside == ego.automated)


class SignedDriver(VehicleApp):
    """A human driver, who takes the lanes that the sign shows, for as far as it says."""

    class Params(policy.Junction):
        """Where to look for the sign."""

    params: Params

    def start(self) -> None:
        if approach := _own_approach(self):
            self.env.process(self._obey(approach))
            self.env.process(self._note_lane(approach))

    def _obey(self, approach: Approach) -> Process:
        road = approach.road
        yield self.reach(road, approach.areas.separation - _READING_DISTANCE)
        for sign in self.signs():
            if sign.text == policy.SIGN_TEXT and sign.lanes:
                yield self.reach(road, sign.start.position)
                nearest = min(sign.lanes, key=lambda lane: abs(lane - self.ego.lane))
                self.vehicle.change_lane(nearest, _UNTIL_RELEASED)
                yield self.reach(road, sign.start.position + sign.length)
                self.vehicle.change_lane(self.ego.lane, 0)

    def _note_lane(self, approach: Approach) -> Process:
        yield self.reach(approach.road, approach.areas.merge)
        self.record("separated_share", self.ego.lane != approach.outer_lane(approach.areas.merge))


def _own_approach(app: VehicleApp) -> Approach | None:
    rules, route = app.params, app.route()
    both = policy.approaches(rules, app.road(rules.left_road), app.road(rules.right_road))
    return next((approach for approach in both if approach.last_own_edge in route), None)
