"""The vehicle on the ramp, with the fail-safe that needs no message."""

import math
from typing import Literal

from pydantic import Field

from apps.common.driving import STANDING, LaneChanges
from apps.onramp_merge import gaps
from apps.onramp_merge.site import Ramp, Site
from bridge import Ego, Process, Received, VehicleApp
from messages import Advice, Manoeuvre

_LOOK = 0.2  # seconds between two looks on the acceleration lane
_MOVING_OVER = 0.1  # metres off the lane's middle, from which a lane change is under way
_TURNING = 0.2  # the same in degrees off the lane's direction


class MergeGuard(VehicleApp):
    """Hands over at the decision point, unless it is merging or lane advice promises a gap."""

    class Params(Ramp):
        resume_distance: float = Field(default=50.0, ge=0)  # past the lane drop
        takes_gaps: Literal["promised", "all", "none"] = "promised"  # that SUMO's driver refuses

    params: Params

    def start(self) -> None:
        rules = self.params
        self._site = Site(rules, self.road(rules.main_road), self.road(rules.ramp_road))
        self._gap_promised = False
        if self._site.last_ramp_edge in self.route() and self.ego.automated:
            self.count("failed_merges", 0)
            self.record("toc_share", None)
            self.record("stop_share", None)
            self.env.process(self._drive())

    def on_advice(self, message: Received[Advice]) -> None:
        lane = message.content.lane
        if lane.end.road == self.params.ramp_road:
            self._gap_promised = not lane.keep

    def _drive(self) -> Process:
        site = self._site
        self.announce(Manoeuvre.MERGE)
        yield self.reach(site.ramp, site.ramp.length - site.first_merge_distance)
        handed_over = yield from self._merge()
        self.announce(Manoeuvre.KEEP_LANE)
        if not handed_over:  # advice to do so can still arrive, up to the decision point
            yield self.reach(site.main, site.lane_drop - self.params.decision_distance)
            self.record("toc_share", not self.ego.automated)
        yield self.reach(site.main, site.lane_drop + self.params.resume_distance)
        self.vehicle.resume_automation()

    def _merge(self) -> Process:
        """Until it has left the acceleration lane. Returns whether a takeover was recorded."""
        rules, ramp = self.params, self._site.ramp
        handed_over = failed = stopped = False
        while (position := ramp.position_of(ego := self.ego)) is not None and ego.lane == 0:
            distance = ramp.length - position
            staying = self._keeps_lane(ego, position)
            bold = rules.takes_gaps == "all" or (
                rules.takes_gaps == "promised" and self._gap_promised
            )
            if bold and staying and ego.automated and self._sees_gap(ego, position):
                yield from self._take_gap()
                continue
            too_late = staying and distance <= rules.last_merge_distance
            is_due = staying and distance - ego.speed * _LOOK / 2 <= rules.decision_distance
            if ego.automated and too_late:
                self.vehicle.start_mrm()
            elif ego.automated and is_due and not self._gap_promised:
                self.vehicle.hand_over(rules.lead_time)
            stopped |= ego.speed < STANDING
            if not failed and (too_late or stopped):
                failed = True
                self.count("failed_merges")
            yield self.env.timeout(_LOOK)
            if not handed_over and not self.ego.automated:
                handed_over = True
                self.record("toc_share", 1)  # at once: in a jam it may not merge before the end
        self.record("stop_share", stopped)
        return handed_over

    def _take_gap(self) -> Process:
        """SUMO's automated vehicles want about twice the paper's gap, and would stay beside it."""
        self.vehicle.set_lane_change_mode(LaneChanges.ANY_GAP)
        self.vehicle.change_lane(1, _LOOK)
        yield self.env.timeout(_LOOK)
        self.vehicle.set_lane_change_mode(LaneChanges.USUAL)

    def _keeps_lane(self, ego: Ego, position: float) -> bool:
        """By its place in the lane, or by its heading if the place is too uncertain to tell."""
        ramp = self._site.ramp
        x, y = ramp.point(position)
        if not self.map.position_error:
            return math.dist((x, y), (ego.x, ego.y)) < _MOVING_OVER
        ahead_x, ahead_y = ramp.point(position + ego.length)
        turn = ego.heading - math.degrees(math.atan2(ahead_x - x, ahead_y - y))
        return abs(math.remainder(turn, 360)) < _TURNING

    def _sees_gap(self, ego: Ego, position: float) -> bool:
        ramp, seen = self._site.ramp, self.ldm.sensed()
        if self.map.position_error:  # it is in the middle of its lane, wherever its receiver says
            x, y = ramp.point(position)
            seen.x[:] += x - ego.x
            seen.y[:] += y - ego.y
        lane = map(gaps.Car._make, self._site.right_lane(seen))
        clearance = gaps.clearance_beside(gaps.Car(ramp.length - position, ego.speed), lane)
        return gaps.is_acceptable(self.params, clearance)
