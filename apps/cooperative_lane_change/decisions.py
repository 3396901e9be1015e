"""When to change lane, when to give a change up, and for whom to make room. All on arrays."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from apps.cooperative_lane_change.kinematics import (
    LEAST_GAP,
    Floats,
    clear_speed,
    time_to_collision,
)
from apps.cooperative_lane_change.settings import Settings
from bridge import Neighbours
from messages import Manoeuvre

Mask = NDArray[np.bool_]

LEFT, RIGHT = 1, -1
WARNINGS = {LEFT: Manoeuvre.CHANGE_LEFT, RIGHT: Manoeuvre.CHANGE_RIGHT}
_CATCHING_UP = 2.0  # m/s: a vehicle that brakes for another lags a step behind its clear speed


class Gap(NamedTuple):
    """A vehicle's own motion, and the two vehicles of the target lane that it would go between."""

    speed: Floats
    acceleration: Floats
    front: Neighbours
    rear: Neighbours


def better_side(cruise: Floats, ahead: dict[int, Neighbours], p: Settings) -> NDArray[np.int64]:
    """Section 2.3.2: overtake on the left where the TTC is higher, and else keep right.

    The TTC is taken at cruising speed, since that behind a leader who is followed is infinite.
    """
    ttc = {side: time_to_collision(one.gap, cruise - one.speed) for side, one in ahead.items()}
    held_up = ttc[0] < p.overtaking_ttc
    # Twice the threshold, so that a vehicle does not move out again as soon as it has moved in.
    return np.where(
        held_up & (ttc[LEFT] > ttc[0]), LEFT, np.where(ttc[RIGHT] > 2 * p.overtaking_ttc, RIGHT, 0)
    )


def gap_fits(gap: Gap, p: Settings, agreed: bool = False) -> Mask:
    """Whether a change may start. A follower who has `agreed` is relied on to fall back."""
    speed, acceleration, front, rear = gap
    time_gap = p.agreed_time_gap if agreed else p.accepted_time_gap
    return (
        (front.gap >= LEAST_GAP + time_gap * speed)
        & (rear.gap >= LEAST_GAP + time_gap * rear.speed)
        & (speed <= clear_speed(front.gap, front.speed))
        & (rear.speed <= clear_speed(rear.gap, speed) + agreed * _CATCHING_UP)
        & (agreed | _can_stop_unwarned(speed, rear, 0.0, p))
        & (_ttc(speed, acceleration, front, 1, p) >= p.accepted_ttc)
        & (_ttc(speed, acceleration, rear, -1, p) >= (p.agreed_ttc if agreed else p.accepted_ttc))
    )


def must_abort(gap: Gap, p: Settings, elapsed: Floats, agreed: Mask) -> Mask:
    """Section 2.4.2: the follower has come too near, or a vehicle has drawn level."""
    speed, acceleration, front, rear = gap
    return (
        (_ttc(speed, acceleration, rear, -1, p) < p.abort_ttc)
        | ~(agreed | _can_stop_unwarned(speed, rear, elapsed, p))
        | (np.minimum(front.gap, rear.gap) < LEAST_GAP / 2)
    )


def makes_room(speed: Floats, other: Neighbours, side: int, p: Settings) -> Mask:
    """Section 2.5: whether to follow the next vehicle on this side, since it warns of a change."""
    return (
        (other.manoeuvre == WARNINGS[-side])
        & (other.mcm_age <= p.max_age)
        & (other.gap <= p.warning_range)
        & can_fall_back(speed, other.gap, other.speed)
    )


def can_fall_back(speed: Floats, gap: Floats, other_speed: Floats) -> Mask:
    """A vehicle that is too near or too fast drives on, and leaves it to the one behind.

    The margin keeps it from standing for ever in a gap that the other will not take.
    """
    return (gap > 1.25 * LEAST_GAP) & (speed <= clear_speed(gap, other_speed) + _CATCHING_UP)


def _ttc(speed: Floats, acceleration: Floats, other: Neighbours, ahead: int, p: Settings) -> Floats:
    """With a vehicle ahead (1) or behind (-1). Only its messages tell its acceleration."""
    reported = other.reported_acceleration * (p.cooperate & (other.age <= p.max_age))
    closing = ahead * (speed - other.speed)
    return time_to_collision(other.gap, closing, ahead * (acceleration - reported))


def _can_stop_unwarned(
    speed: Floats, rear: Neighbours, elapsed: Floats | float, p: Settings
) -> Mask:
    """The warning may be lost. Then the follower brakes only when the change is half done.

    A TTC does not ensure this: 6 s are too few between a standing vehicle and one at 110 km/h.
    """
    closing = np.maximum(rear.speed - speed, 0)
    gap = rear.gap - closing * (p.change_duration / 2 - elapsed)
    return rear.speed <= clear_speed(gap, speed, p.max_braking)
