"""The four cases of the cooperative merge. Positions are fronts, along the main road."""

from collections.abc import Sequence
from typing import NamedTuple

from pydantic import Field

from bridge import Parameters, RoadUser

_SIMILAR = -1.0, 0.1  # case 1: the merging vehicle's speed less its leader's
_EASING = 0.5  # case 1, m/s²
_SPEED_DIFFERENCE, _COLLISION_TIME = 3.0, 10.0  # case 2: the first is signed, as in case 1


class Gaps(Parameters):
    """What the paper leaves open."""

    acceptable_gap: float = Field(default=1.0, gt=0)  # seconds
    braking: float = Field(default=1.5, gt=0)  # of a vehicle that yields
    speed_margin: float = Field(default=2.0, gt=0)  # how far below the merging vehicle it slows


class Action(NamedTuple):
    case: int
    station: int
    speed: float | None  # None: move over by one lane


def has_room(rear: RoadUser, front: RoadUser, gaps: Gaps) -> bool:
    needed = gaps.acceptable_gap * rear.speed + _braking_way(rear, front, gaps)
    return _gap(rear, front) >= needed


def cooperate(
    merging: RoadUser,
    target_lane: Sequence[RoadUser],
    next_lane: Sequence[RoadUser] | None,
    gaps: Gaps,
    interval: float,
) -> list[Action]:
    """What to advise for the next `interval`. Lanes are listed from upstream down.

    Only stations can be advised. `next_lane` is None where there is no lane to move over to.
    """
    behind = [user for user in reversed(target_lane) if user.position <= merging.position]
    actions = []
    if len(behind) < len(target_lane) and merging.station:
        leader = target_lane[len(behind)]
        similar = _SIMILAR[0] < merging.speed - leader.speed < _SIMILAR[1]
        if similar and not has_room(merging, leader, gaps):
            actions.append(Action(1, merging.station, max(merging.speed - _EASING * interval, 0)))
    if not behind or has_room(behind[0], merging, gaps):
        return actions
    if behind[0].station and _can_move_over(behind[0], merging, next_lane, gaps):
        return [*actions, Action(2, behind[0].station, None)]
    for case, user in zip((3, 4), behind, strict=False):
        if has_room(user, merging, gaps):
            break
        if user.station and _gap(user, merging) > _braking_way(user, merging, gaps):
            slower = max(user.speed - gaps.braking * interval, merging.speed - gaps.speed_margin, 0)
            return [*actions, Action(case, user.station, min(slower, user.speed))]
    return actions


def _can_move_over(
    user: RoadUser, merging: RoadUser, lane: Sequence[RoadUser] | None, gaps: Gaps
) -> bool:
    closing = user.speed - merging.speed
    in_conflict = _gap(user, merging) <= _COLLISION_TIME * max(closing, 0)
    if lane is None or -closing >= _SPEED_DIFFERENCE or not in_conflict:
        return False
    pairs = (sorted((user, other), key=lambda each: each.position) for other in lane)
    return all(has_room(rear, front, gaps) for rear, front in pairs)


def _gap(rear: RoadUser, front: RoadUser) -> float:
    return front.position - front.length - rear.position


def _braking_way(rear: RoadUser, front: RoadUser, gaps: Gaps) -> float:
    """How much of the gap goes while the rear one slows to the speed of the front one."""
    return max(rear.speed - front.speed, 0) ** 2 / (2 * gaps.braking)
