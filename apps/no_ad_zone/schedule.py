"""The scheduling algorithm of TransAID D4.2, 3.1.5.2.1, as pure functions."""

import math
from collections.abc import Sequence

from pydantic import Field

from bridge import Parameters


class Zone(Parameters):
    """What roadside and vehicles both know from their maps."""

    road: str = "main"
    zone_start: float = 2500.0
    lead_time: float = Field(default=10.0, ge=0)  # from the request to the MRM
    mrm_deceleration: float = Field(default=3.0, gt=0)
    acceleration: float = Field(default=2.0, gt=0)  # the most that an automated vehicle uses


class Scheduling(Zone):
    """Table 12."""

    area_start: float = 200.0  # x_beg
    # Within it or the next, a vehicle joins a group.
    group_spacing: float = Field(default=20.0, ge=0)
    group_time_gap: float = Field(default=3.5, ge=0)
    closing_distance: float = Field(default=120.0, ge=0)  # after it or the next, a group is closed
    closing_time: float = Field(default=5.0, ge=0)
    # Of the gap that a takeover opens, as the next two.
    gap_deceleration: float = Field(default=1.0, gt=0)
    takeover_spacing: float = Field(default=10.0, ge=0)
    takeover_time_gap: float = Field(default=2.0, ge=0)
    automated_spacing: float = Field(default=0.0, ge=0)  # of the gap before it, as the next
    automated_time_gap: float = Field(default=1.5, ge=0)
    max_occupancy: float = Field(default=0.1, gt=0, le=1)  # from here on, takeovers are at once


def last_point(zone: Zone, speed: float, top_speed: float) -> float:
    """x_max: from here on, a request no longer ensures that an MRM stops short of the zone.

    A slow vehicle may still speed up to `top_speed` during the lead time.
    """
    final = max(speed, min(top_speed, speed + zone.acceleration * zone.lead_time))
    lead_distance = final * zone.lead_time - (final - speed) ** 2 / (2 * zone.acceleration)
    return zone.zone_start - lead_distance - final**2 / (2 * zone.mrm_deceleration)


def joins_group(rules: Scheduling, gap: float, speed: float) -> bool:
    return gap <= max(rules.group_spacing, rules.group_time_gap * speed)


def group_is_closed(rules: Scheduling, leader_position: float, idle_time: float) -> bool:
    far = leader_position - rules.area_start >= rules.closing_distance
    return far or idle_time >= rules.closing_time


def interval(rules: Scheduling, speed: float) -> float:
    """D_t, equations 3 to 7. D_g = b·D_t²/2 gives √(2·D_g/b); the paper misprints both."""
    wanted = rules.takeover_spacing + rules.takeover_time_gap * speed
    held = rules.automated_spacing + rules.automated_time_gap * speed
    return math.sqrt(2 * max(wanted - held, 0.0) / rules.gap_deceleration)


def leader_point(rules: Scheduling, occupancy: float, last: float) -> float:
    """Equation 9 as its text has it: the denser the traffic, the earlier the takeover."""
    density = min(occupancy / rules.max_occupancy, 1.0)
    return min(last, last - density * (last - rules.area_start))


def coefficients(
    rules: Scheduling, positions: Sequence[float], speed: float, occupancy: float, last: float
) -> list[float]:
    """θ for each member of a group, the leader first (equations 8, 10 and 11)."""
    way = max(leader_point(rules, occupancy, last) - positions[0], 0.0)  # t_0 · v_0
    step = interval(rules, speed) * speed
    return [
        min(max(way - i * step, 0.0) / (last - position), 1.0) if position < last else 0.0
        for i, position in enumerate(positions)
    ]


def takeover_point(origin: float, coefficient: float, last: float) -> float:
    """Equation 12, from where the vehicle was when it was scheduled."""
    return origin + coefficient * (last - origin)
