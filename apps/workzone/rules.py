"""The logic of TransAID D4.2, 3.1.4.2 and 3.2.4.2, as pure functions. Defaults are urban."""

from collections.abc import Collection, Iterable, Sequence

from pydantic import Field

from apps.safe_spots.reservations import end_of
from bridge import InputError, Parameters, Road, RoadUser
from messages import Automation, SafeSpot

_REACTION = 0.5  # seconds from a report to the advice taking effect
_QUEUEING = 2.0  # m/s: a vehicle below this will not leave a spot in time
_CREEPING = 3.0  # m/s: a vehicle that stands at the closure counts as this fast


class Closure(Parameters):
    road: str = "main"
    closure_start: float = Field(default=1000.0, gt=0)
    closure_length: float = Field(default=250.0, gt=0)
    closed_lane: int = Field(default=1, ge=0)

    @property
    def closure_end(self) -> float:
        return self.closure_start + self.closure_length

    @property
    def open_lane(self) -> int:
        return self.closed_lane - 1 if self.closed_lane else 1

    def check(self, road: Road) -> None:
        if self.closure_start >= road.length:
            raise InputError(
                f"params.closure_start = {self.closure_start:g} lies beyond road '{road.name}', "
                f"which is {road.length:.0f} m long. Give a position on it."
            )
        lanes = len(road.lanes_at(self.closure_start - 1))
        if max(self.closed_lane, self.open_lane) >= lanes:
            raise InputError(
                f"params.closed_lane = {self.closed_lane} does not fit road '{road.name}', which "
                f"has {lanes} lane(s) before the closure. Count from 0, and leave one lane open."
            )


class Guidance(Closure):
    area_length: float = Field(default=600.0, gt=0)  # upstream of the closure
    spot_count: int = Field(default=2, ge=0, le=100)
    spot_length: float = Field(default=25.0, gt=0)
    spot_clearance: float = Field(default=5.0, ge=0)  # between the last spot and the closure
    critical_distance: float = Field(default=200.0, ge=0)  # within it, a takeover gets an early MRM
    critical_response_time: float = Field(default=6.0, ge=0)  # for which the centre then waits
    mrm_deceleration: float = Field(default=3.0, gt=0)
    lane_advice: bool = True  # to group 2


class Behaviour(Closure):
    signs_distance: float = Field(default=150.0, ge=0)  # from the closure, when they come into view
    resume_distance: float = Field(default=150.0, ge=0)  # past the closure
    lead_time: float = Field(default=10.0, ge=0)
    mrm_deceleration: float = Field(default=3.0, gt=0)
    passing_groups: list[str] = Field(default=["cav2"])  # they pass the works automated
    blocked_time: float = Field(default=5.0, ge=0)  # threshold of the dynamic takeover
    blocked_lead_time: float = Field(default=3.75, ge=0)
    assertiveness: float = Field(default=1.0, gt=0)  # while it has lane advice
    cooperate: bool = False  # ask a neighbour for a gap
    cooperation_speed: float = Field(default=12.5, ge=0)  # the least at which it asks for a gap
    gap_time: float = Field(default=4.0, gt=0)  # the wanted gap is the larger of this and the next
    gap_space: float = Field(default=15.0, ge=0)


def safe_spots(rules: Guidance, road: Road) -> list[SafeSpot]:
    """In the lane that is about to end, from upstream down."""
    end = rules.closure_start - rules.spot_clearance
    return [
        SafeSpot(
            id=f"spot{back}",
            start=road.place(end - back * rules.spot_length),
            length=rules.spot_length,
            lane=rules.closed_lane,
        )
        for back in range(rules.spot_count, 0, -1)
    ]


def is_blocked(spot: SafeSpot, traffic: Iterable[RoadUser]) -> bool:
    return any(
        user.lane == spot.lane
        and user.speed < _QUEUEING
        and spot.start.position < user.position - user.length / 2 <= end_of(spot)
        for user in traffic
    )


def last_mrm_point(spot: SafeSpot, speed: float, deceleration: float) -> float:
    """An MRM that begins later than this overshoots the spot."""
    return end_of(spot) - speed * _REACTION - speed**2 / (2 * deceleration)


def choose_spot(
    spots: Sequence[SafeSpot],
    reserved: Collection[str],
    position: float,
    speed: float,
    deceleration: float,
) -> SafeSpot | None:
    """The furthest that is free and in reach, and has no occupied spot before it."""
    chosen = None
    for spot in spots:
        if spot.occupied and end_of(spot) > position:
            break
        if spot.id not in reserved and position <= last_mrm_point(spot, speed, deceleration):
            chosen = spot
    return chosen


def needs_early_mrm(rules: Guidance, request_position: float) -> bool:
    """Whether a takeover that began here leaves no room for the whole lead time and an MRM."""
    return rules.closure_start - request_position < rules.critical_distance


def must_hand_over(rules: Behaviour, position: float, speed: float) -> bool:
    """The dynamic takeover in the closed lane, by the criterion of SUMO's take-over device."""
    needed = max(speed, _CREEPING) * rules.blocked_time + speed**2 / (2 * rules.mrm_deceleration)
    return rules.closure_start - position < needed


def partner(
    rules: Behaviour, position: float, length: float, traffic: Iterable[RoadUser]
) -> RoadUser | None:
    """The next vehicle behind in the open lane, if it is in the way and can be asked for a gap."""
    behind = [u for u in traffic if u.lane == rules.open_lane and u.position <= position]
    user = max(behind, key=lambda user: user.position, default=None)
    if user is None or not user.station or user.automation != Automation.AUTOMATED:
        return None
    wanted = max(rules.gap_space, rules.gap_time * user.speed)
    return user if position - length - user.position < wanted else None
