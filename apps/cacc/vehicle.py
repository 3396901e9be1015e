"""The controller of an automated vehicle: CACC while it hears its leader, else ACC."""

import math
from typing import Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from apps.cacc import laws, radar, strings
from apps.cacc.laws import Floats, Mask
from bridge import Fleet, FleetApp, InputError, Neighbours, Parameters
from messages import Automation

_ACC_ON_BELOW, _ACC_OFF_ABOVE = 100.0, 120.0  # gaps, with the paper's hysteresis between them
_CATCH_UP = 1.1  # times the desired speed, for a follower in a string
_SHORTEST_ACC = min(laws.ACC_TIME_GAPS)
_TIME_GAPS = 0.3, 2.5  # the bounds of the time gap in force
_SLACK = 1.0  # metres by which the gap may exceed the one in force, under equation 3
_CLAIMED, _CLAIM_STEP = 0.6, 0.08  # a share of the time gap; any more, and SUMO would drive
_SETTLING = 1.0  # seconds in which an advised speed is approached
_CRAWL = 1.0  # m/s: keeps time gaps finite
_HARDEST_BRAKING, _GENTLE_BRAKING = -8.0, -2.0

# SUMO's speed mode: all checks but the limit on braking (4), and free of the speed limit (64).
_SPEED_MODE, _SAFE_SPEED, _ALL_CHECKS = 90, 1, 31


class Cacc(FleetApp):
    """Drives by equations 1 to 10: the gap from its radar, the leader's motion from messages."""

    class Params(Parameters):
        cooperative: bool = True  # false ignores all messages: plain ACC
        longest_string: int = Field(default=10, ge=1, le=255)
        gap_in_string: float = Field(default=0.6, ge=0.3, lt=2)  # seconds
        gap_between_strings: float = Field(default=1.5, ge=0.3, lt=2)
        standstill_gap: float = Field(default=2.0, ge=0)
        acceleration: float = Field(default=2.0, gt=0)
        feed_forward: float = Field(default=0.5, ge=0, le=1)  # of the leader's acceleration
        stale_after: float = Field(default=1.2, gt=0)  # CAMs may be a second apart
        time_gap_rate: float = Field(default=0.1, gt=0)  # seconds per second
        manual_leaders: bool = False  # a vehicle that sends only CAMs may lead a string
        safe_speed: bool = True  # SUMO's check, whose overrides are counted

        @model_validator(mode="after")
        def _ordered(self) -> Self:
            if self.gap_in_string > self.gap_between_strings:
                raise ValueError("gap_in_string should not exceed gap_between_strings")
            return self

    class Memory(radar.Track, strings.Membership):
        acc_time_gap: float = 0.0  # the driver's setting
        time_gap: float = 0.0  # in force: it moves smoothly to the one that the mode asks for
        engaged: bool = False
        claimed: float = 0.0
        acc_follows: bool = False
        leader_automated: bool = False
        warned: bool = False
        # For apps that build on this one.
        top_speed: float = math.inf
        leaving: bool = False  # falls back to ACC, so that its driver can take over

    params: Params

    def start(self) -> None:
        gaps, shares = zip(*laws.ACC_TIME_GAPS.items(), strict=True)
        self.memory["acc_time_gap"] = self.random.choice(gaps, p=shares)

    @classmethod
    def step_fleet(cls, fleet: Fleet) -> None:
        if fleet.period > laws.UPDATE_TIME:
            raise InputError(
                f"its gains need a step of at most {laws.UPDATE_TIME} s, and SUMO's is "
                f"{fleet.period:g} s. Set sumo.options.step-length = {laws.UPDATE_TIME}."
            )
        params, memory, speed = fleet.params, fleet.memory, fleet.ego.speed
        ahead, driving = fleet.ahead(), fleet.ego.automated
        new = radar.follow(memory, ahead, speed, fleet.period)
        time_gap = (memory["gap"] - params.standstill_gap) / np.maximum(speed, _CRAWL)
        leader_position = _leader_position(fleet, ahead, new) * (driving & ~memory["leaving"])
        roles = strings.assign(memory, new, leader_position, time_gap, params.longest_string)
        _move_time_gap(fleet, roles, time_gap, new | ~driving)
        _set_checks(fleet, driving)
        _claim_room(fleet, time_gap, driving)

        free_speed = fleet.ego.desired_speed * np.where(roles.position > 1, _CATCH_UP, 1)
        to_top_speed = (memory["top_speed"] - speed) / _SETTLING
        cruise = np.minimum(laws.regulate_speed(speed, free_speed), to_top_speed)
        wanted = np.minimum(
            np.clip(cruise, _GENTLE_BRAKING, params.acceleration),
            _keep_gap(fleet, ahead, roles, leader_position > 0),
        )
        wanted = np.maximum(_avoid_collision(fleet, wanted), _HARDEST_BRAKING)
        fleet.set_speed(speed + wanted * fleet.period, where=driving)
        fleet.announce(string_position=roles.position * (driving & params.cooperative))
        if fleet.now % 1 < fleet.period / 2 and driving.any():
            fleet.record("in_string_share", float(np.mean(roles.position[driving] > 1)))


def _leader_position(fleet: Fleet, ahead: Neighbours, new: Mask) -> NDArray[np.int64]:
    """The leader's place in its string, or 0 if there is no fresh word of it."""
    params, memory = fleet.params, fleet.memory
    position = ahead.string_position * (ahead.mcm_age <= params.stale_after)
    if params.manual_leaders:
        said = ahead.automation == Automation.AUTOMATED
        known = memory["leader_automated"] & ~new
        memory["leader_automated"] = np.where(ahead.mcm_age < np.inf, said, known)
        manual = ~memory["leader_automated"] & (memory["tracked_for"] > params.stale_after)
        position = np.where(manual & (ahead.age <= params.stale_after), 1, position)
    return position * params.cooperative


def _move_time_gap(fleet: Fleet, roles: strings.Roles, actual: Floats, restart: Mask) -> None:
    """A change of mode or of leader starts from the gap that there is, so nothing jumps."""
    params, memory = fleet.params, fleet.memory
    in_string = np.where(roles.position > 1, params.gap_in_string, params.gap_between_strings)
    target = np.where(roles.regulating, in_string, memory["acc_time_gap"])
    held = np.where(restart, np.minimum(actual, target), memory["time_gap"])
    most = params.time_gap_rate * fleet.period
    held += np.clip(target - held, -most, most)
    # Equation 3 is stiff: with metres to spare, it would close in at full speed and brake late.
    floor = actual - _SLACK / np.maximum(fleet.ego.speed, _CRAWL)
    floor = np.where(roles.regulating, floor, np.minimum(floor, target))
    memory["time_gap"] = np.clip(np.maximum(held, floor), *_TIME_GAPS)


def _set_checks(fleet: Fleet, driving: Mask) -> None:
    """Only while the controller drives: another app's command would take effect in one step."""
    own = _SPEED_MODE | _SAFE_SPEED * fleet.params.safe_speed
    for row, app in fleet.apps(driving != fleet.memory["engaged"]):
        app.vehicle.set_speed_mode(own if driving[row] else _ALL_CHECKS)
        if not driving[row]:
            app.vehicle.set_time_gap(None)  # the driver's own
    fleet.memory["engaged"] = driving


def _claim_room(fleet: Fleet, actual: Floats, driving: Mask) -> None:
    """Keep SUMO's idea of the time gap near the real one, or others would cut in far too close."""
    memory = fleet.memory
    claim = _CLAIMED * np.clip(actual, _TIME_GAPS[0], memory["time_gap"])
    memory["claimed"] *= driving
    for row, app in fleet.apps(driving & (np.abs(claim - memory["claimed"]) > _CLAIM_STEP)):
        memory["claimed"][row] = claim[row]
        app.vehicle.set_time_gap(claim[row])


def _keep_gap(fleet: Fleet, ahead: Neighbours, roles: strings.Roles, cooperating: Mask) -> Floats:
    """The acceleration that the gap allows; infinite in speed regulation."""
    params, memory, speed = fleet.params, fleet.memory, fleet.ego.speed
    gap, time_gap = memory["gap"] - params.standstill_gap, memory["time_gap"]
    reported = ahead.reported_acceleration * cooperating
    carried_on = ahead.reported_speed + reported * np.minimum(ahead.age, params.stale_after)
    leader_speed = np.where(cooperating, np.maximum(carried_on, 0), ahead.speed)
    stiff = laws.cacc_gap(gap, time_gap, speed, fleet.ego.acceleration, leader_speed)
    stiff += params.feed_forward * reported

    limit = np.where(memory["acc_follows"], _ACC_OFF_ABOVE, _ACC_ON_BELOW)
    memory["acc_follows"] = follows = memory["gap"] < limit
    soft = np.where(follows & ~cooperating, laws.acc_gap(gap, time_gap, speed, ahead.speed), np.inf)
    # Equation 2 cannot hold a gap below its own settings, so equation 3 opens it, on radar alone.
    return np.where(roles.regulating | (time_gap < _SHORTEST_ACC), stiff, soft)


def _avoid_collision(fleet: Fleet, wanted: Floats) -> Floats:
    """On the radar alone, so that it needs no message."""
    memory, speed = fleet.memory, fleet.ego.speed
    gap = memory["gap"] - fleet.params.standstill_gap
    leader = memory["leader_speed"], memory["leader_acceleration"]
    braking = laws.required_braking(speed, *leader)
    warned = (laws.required_gap(speed, braking, *leader) > np.maximum(gap, 0)) & (speed > 0)
    warned &= fleet.ego.automated
    fleet.count("collision_warnings", int(np.count_nonzero(warned & ~memory["warned"])))
    memory["warned"] = warned
    if not warned.any():
        return wanted
    return np.where(warned, np.minimum(wanted, laws.avoiding_braking(gap, speed, *leader)), wanted)
