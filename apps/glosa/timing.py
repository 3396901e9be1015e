"""When to reach a traffic light, and at what speed."""

import math

from messages import SignalGroup, SignalPhase

GREENS = SignalPhase.GREEN, SignalPhase.GREEN_YIELD


def green_for(group: SignalGroup, arrival: float) -> float | None:
    """The likely begin of the first green that lasts until `arrival`, in seconds.

    It is -inf for the present light, and None if the SPATEM tells of no such green.
    """
    begin = -math.inf
    for place, phase in enumerate(group.phases):
        is_green = phase.light in GREENS
        # An actuated green waits for a vehicle that comes in time, so its latest end counts.
        end = phase.end_ns / 1e9 if place else phase.max_end_ns / 1e9 or math.inf
        if is_green and end >= arrival:
            return begin
        if phase.light == SignalPhase.DARK:
            return None
        if not is_green:
            begin = phase.end_ns / 1e9
    return None


def cruising_speed(speed: float, distance: float, time: float, braking: float) -> float:
    """The speed to slow to, and keep, so that `distance` takes `time`. 0 if there is none."""
    excess = speed * time - distance
    if excess <= 0:
        return distance / time
    squared = (braking * time) ** 2 - 2 * braking * excess
    return max(speed - braking * time + math.sqrt(squared), 0.0) if squared >= 0 else 0.0
