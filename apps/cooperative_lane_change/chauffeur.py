"""The vehicle app. Without warnings it is the paper's HAV, and with them its CAV."""

from functools import cached_property

import numpy as np

from apps.common.driving import LaneChanges
from apps.cooperative_lane_change import courtesy, decisions, kinematics, negotiation
from apps.cooperative_lane_change.decisions import LEFT, RIGHT, WARNINGS, Mask
from apps.cooperative_lane_change.kinematics import LEAST_GAP, STANDING, Floats, keep_distance
from apps.cooperative_lane_change.lanes import lane_table
from apps.cooperative_lane_change.settings import Settings
from bridge import Fleet, Neighbours
from messages import Manoeuvre

_ENVELOPE = 2.5  # the width that a vehicle keeps to itself: a lorry's
_QUEUE_SPEED = 60 / 3.6  # below it, a vehicle may be passed on the right


class HighwayChauffeur(negotiation.Negotiator):
    """Drives and changes lanes by its own sensors, and makes room for whoever warns of a change."""

    Params = Settings

    class Memory(negotiation.Negotiator.Memory):
        driving: bool = False
        side: int = 0  # of the change under way
        target: int = 0  # its strand
        began: float = 0.0
        overtaking: bool = False
        partner: int = 0  # the track of the follower who has agreed to it
        free_at: float = 0.0  # when the way back from an aborted change ends
        stood: bool = False
        waited: float = 0.0  # first in the queue at the end of its lane
        yielding: bool = False

    @classmethod
    def step_fleet(cls, fleet: Fleet) -> None:
        step = _Step(fleet)
        step.take_control()
        negotiation.answer_requests(fleet, step.ahead, step.driving)
        step.continue_changes()
        step.begin_changes()
        step.warn()
        step.drive()


class _Step:
    def __init__(self, fleet: Fleet) -> None:
        self.fleet, self.memory, ego = fleet, fleet.memory, fleet.ego
        self.p: Settings = fleet.params
        self.table = lane_table(fleet.map, [fleet.road(name) for name in self.p.roads])
        self.lane = self.table.find(ego.edge.tolist(), ego.lane.tolist())
        self.driving = ego.automated & self.lane["known"]
        self.speed, self.to_end = ego.speed, self.lane["reach"] - ego.lane_position
        self.ahead = {side: fleet.ahead(side) for side in (0, LEFT, RIGHT)}
        ending = self.driving & (self.to_end < self.p.merge_distance)
        self.merge_side = np.where(ending, self.lane["way_out"], 0)

    @cached_property
    def behind(self) -> dict[int, Neighbours]:
        return {side: self.fleet.behind(side) for side in (LEFT, RIGHT)}

    @property
    def elapsed(self) -> Floats:
        return self.fleet.now - self.memory["began"]

    @property
    def leaving(self) -> Mask:
        """In a change, and not yet in the target lane."""
        return (self.memory["side"] != 0) & (self.lane["strand"] != self.memory["target"])

    def take_control(self) -> None:
        for row, app in self.fleet.apps(self.driving != self.memory["driving"]):
            mode = LaneChanges.COMMANDED_ONLY if self.driving[row] else LaneChanges.USUAL
            app.vehicle.set_lane_change_mode(mode)
            self.memory["side"][row] = 0
        self.memory["driving"] = self.driving

    def continue_changes(self) -> None:
        """SUMO cannot turn a vehicle back, so it moves one over only at the lane marking."""
        fleet, memory, side, leaving = self.fleet, self.memory, self.memory["side"], self.leaving
        aborted = np.zeros(len(fleet), bool)
        over = (side != 0) & (self.elapsed >= self.p.change_duration)
        if leaving.any():
            offset = self.lane["width"] * kinematics.lateral_share(
                self.elapsed + fleet.period / 2, self.p.change_duration
            )
            crossing = leaving & (offset >= (self.lane["width"] - _ENVELOPE) / 2)
            gap = self._gap(side)
            agreed = (memory["partner"] != 0) & (memory["partner"] == gap.rear.track)
            aborted = leaving & ~crossing & decisions.must_abort(gap, self.p, self.elapsed, agreed)
            target = self.table.beside(self.lane, side)
            for row, app in fleet.apps(crossing & ~over & (target["strand"] == memory["target"])):
                app.vehicle.change_lane(int(target["number"][row]), fleet.period)
            memory["free_at"][aborted] = fleet.now + self.elapsed[aborted]
        fleet.count("aborted_changes", aborted.sum())
        fleet.count("vetoed_changes", (over & leaving).sum())
        fleet.count("completed_changes", (over & ~leaving).sum())
        side[aborted | over] = 0

    def begin_changes(self) -> None:
        fleet, memory, merging = self.fleet, self.memory, self.merge_side != 0
        side = np.where(merging, self.merge_side, self._free_choice())
        target = self.table.beside(self.lane, side)
        ready = self.driving & (memory["side"] == 0) & (fleet.now >= memory["free_at"])
        begins = ready & (side != 0) & target["known"]
        if begins.any():
            gap = self._gap(side)
            fits, agreed = decisions.gap_fits(gap, self.p), np.zeros(len(fleet), bool)
            if self.p.negotiate:
                wanting = begins & merging & ~fits & decisions.gap_fits(gap, self.p, agreed=True)
                agreed = negotiation.obtain_consent(fleet, wanting, gap.rear)
                fleet.count("agreed_changes", agreed.sum())
            begins &= fits | agreed
            memory["partner"][begins] = (gap.rear.track * agreed)[begins]
            memory["side"][begins], memory["began"][begins] = side[begins], fleet.now
            memory["target"][begins] = target["strand"][begins]
            memory["overtaking"][begins] = (~merging & (side == LEFT))[begins]
        stops = merging & (self.speed < STANDING) & ~memory["stood"]
        fleet.count("stops_before_merging", stops.sum())
        memory["stood"] = merging & (memory["stood"] | stops)
        fleet.count("gap_wait_s", fleet.period * (merging & (memory["side"] == 0)).sum())

    def warn(self) -> None:
        if self.p.cooperate:
            side = np.where(self.leaving, self.memory["side"], self.merge_side * self.p.warn_early)
            said = np.array([Manoeuvre.KEEP_LANE, WARNINGS[LEFT], WARNINGS[RIGHT]])
            self.fleet.announce(said[side])

    def drive(self) -> None:
        fleet, memory, p, speed = self.fleet, self.memory, self.p, self.speed
        overtaking = (memory["side"] != 0) & memory["overtaking"]
        cruise = p.speed_gain * (fleet.ego.desired_speed - speed)
        wanted = np.where(overtaking, kinematics.overtaking_acceleration(self.elapsed, p), cruise)
        first = memory["stood"] & (self.to_end < 2 * courtesy.WAITING_MARGIN)
        memory["waited"] = first * (memory["waited"] + fleet.period)
        urging = memory["waited"] > p.patience
        margin = np.where(urging, courtesy.URGING_MARGIN, courtesy.WAITING_MARGIN)
        limit = kinematics.comfortable_speed(self.to_end - margin, 0.0, p)
        limit = np.minimum(limit, fleet.ego.desired_speed)
        yielding = np.zeros(len(fleet), bool)
        for side, other in self.ahead.items():
            binds = followed = np.bool_(True)
            if side:
                warned = decisions.makes_room(speed, other, side, p) & p.cooperate
                binds = warned | (self.leaving & (memory["side"] == side))
                binds |= negotiation.is_promised(fleet, other)
                limit = np.minimum(limit, self._letting_in(side))
                followed = binds | ((self.merge_side == side) & ~urging)
                yielding |= warned
            distance = keep_distance(speed, other.gap, other.speed, p)
            wanted = np.where(followed, np.minimum(wanted, distance), wanted)
            clear = kinematics.clear_speed(other.gap, other.speed)
            limit = np.where(binds, np.minimum(limit, clear), limit)
        wanted = np.minimum(wanted, np.minimum(self._not_past_on_the_right(), p.max_acceleration))
        next_speed = np.minimum(speed + wanted * fleet.period, limit)
        fleet.set_speed(np.maximum(next_speed, speed - p.max_braking * fleet.period), self.driving)
        fleet.count("warnings_heeded", (yielding & ~memory["yielding"]).sum())
        memory["yielding"] = yielding

    def _letting_in(self, side: int) -> Floats:
        """The highest speed at which it stops short of a vehicle that has lost patience."""
        beside, stands = self.table.beside(self.lane, side), np.zeros(len(self.fleet))
        gap = courtesy.gap_to_urging(self.fleet, beside, self.ahead[side])
        able = (beside["way_out"] == -side) & decisions.can_fall_back(self.speed, gap, stands)
        return np.where(able, kinematics.clear_speed(gap - LEAST_GAP, stands), np.inf)

    def _free_choice(self) -> np.ndarray:
        """Not into a lane that ends soon, nor into one that others must enter from its far side."""
        side = decisions.better_side(self.fleet.ego.desired_speed, self.ahead, self.p)
        target = self.table.beside(self.lane, side)
        lasts = target["reach"] - self.fleet.ego.lane_position > 2 * self.p.merge_distance
        return side * (lasts & (self.table.beside(target, side)["way_out"] != -side))

    def _not_past_on_the_right(self) -> Floats:
        """Section 2.3.3: the acceleration that keeps a vehicle behind a slower one to its left."""
        left, p = self.ahead[LEFT], self.p
        applies = (left.speed > _QUEUE_SPEED) & (left.gap > 0) & (self.merge_side == 0)
        most = kinematics.comfortable_speed(left.gap, left.speed, p)
        braking = np.maximum((most - self.speed) / self.fleet.period, -p.comfortable_braking)
        return np.where(applies, braking, np.inf)

    def _gap(self, side: np.ndarray) -> decisions.Gap:
        front, rear = (
            Neighbours(*(np.where(side == LEFT, *pair) for pair in zip(*both, strict=True)))
            for both in ((at[LEFT], at[RIGHT]) for at in (self.ahead, self.behind))
        )
        return decisions.Gap(self.speed, self.fleet.ego.acceleration, front, rear)
