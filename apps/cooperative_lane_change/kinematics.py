"""The equations of the paper, and the cruise control. All work on arrays."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from apps.cooperative_lane_change.settings import Settings

Floats = NDArray[np.float64]

LEAST_GAP = 2.0
STANDING = 1.0
_PLANNED_BRAKING, _REACTION_TIME = 3.5, 0.8  # behind the speed that keeps clear of a leader


def time_to_collision(gap: ArrayLike, closing: ArrayLike, acceleration: ArrayLike = 0.0) -> Floats:
    """Equations 1–3: the first t with gap = closing·t + acceleration·t²/2; else infinite.

    The paper prints the discriminant as v² − 2as, which does not solve its equation 1. The root
    is written as 2s / (v + √D), which also holds without acceleration.
    """
    distance, speed = np.maximum(gap, 0.0), np.asarray(closing, float)
    with np.errstate(invalid="ignore", divide="ignore"):
        time = 2 * distance / (speed + np.sqrt(speed**2 + 2 * np.multiply(acceleration, distance)))
    return np.where(distance == 0, 0.0, np.where(time > 0, time, np.inf))


def lateral_share(elapsed: ArrayLike, duration: float) -> Floats:
    """Equation 4, as a share of the lane's width."""
    t = np.clip(np.divide(elapsed, duration), 0, 1)
    return t**3 * (10 - 15 * t + 6 * t**2)


def overtaking_acceleration(elapsed: ArrayLike, p: Settings) -> Floats:
    """Equation 6."""
    return p.max_acceleration * np.sin(2 * np.pi / p.change_duration * np.asarray(elapsed))


def keep_distance(speed: Floats, gap: Floats, leader_speed: Floats, p: Settings) -> Floats:
    """The distance controller's acceleration, within what is comfortable."""
    error = gap - p.standstill_gap - p.time_gap * speed
    wanted = p.gap_gain * error + p.closing_gain * (leader_speed - speed)
    return np.maximum(wanted, -p.comfortable_braking)


def clear_speed(gap: Floats, leader_speed: Floats, braking: float = _PLANNED_BRAKING) -> Floats:
    """The highest speed from which a vehicle stops behind a leader that brakes as hard."""
    lag = braking * _REACTION_TIME
    room = 2 * braking * np.maximum(gap - LEAST_GAP, 0)
    return np.sqrt(lag**2 + leader_speed**2 + room) - lag


def comfortable_speed(room: Floats, final_speed: Floats | float, p: Settings) -> Floats:
    """The highest speed from which comfortable braking comes down to another within `room`."""
    return final_speed + np.sqrt(2 * p.comfortable_braking * np.maximum(room, 0))
