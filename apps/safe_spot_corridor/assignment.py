"""The safe-spot assignment of TransAID D4.2, 3.2.5.2.1, as pure functions."""

import math
from typing import NamedTuple, Self

from pydantic import Field, model_validator

from apps.no_ad_zone.schedule import Scheduling
from bridge import Parameters


class ParkingArea(Parameters):
    """One of SUMO's parking areas, beside the right lane."""

    id: str = Field(min_length=1)
    start: float = Field(ge=0)  # along the road
    length: float = Field(gt=0)
    capacity: int = Field(ge=1)


class Assignment(Scheduling):
    parking_areas: list[ParkingArea] = Field(default=[])  # with none, it only schedules
    parking_probability: float = Field(default=0.01, ge=0, le=1)  # P_parking
    max_lead_time: float = Field(default=15.0, gt=0)  # a spot further off is out of reach
    preparation_time_gap: float = Field(default=3.5, ge=0)  # opened during the lead time

    @model_validator(mode="after")
    def _areas_fit(self) -> Self:
        if self.area_start >= self.zone_start:
            raise ValueError("area_start should lie before zone_start")
        for area in self.parking_areas:
            if area.start + area.length > self.zone_start:
                raise ValueError(f"parking area '{area.id}' should end before zone_start")
        if len({area.id for area in self.parking_areas}) < len(self.parking_areas):
            raise ValueError("parking_areas should name each area once")
        return self


class Situation(NamedTuple):
    """A vehicle at its takeover request."""

    position: float
    speed: float
    gap: float = math.inf  # to the vehicle ahead
    leader_speed: float = 0.0


def taken_probability(rules: Assignment, vehicles: int, free: int) -> float:
    """P_t(k, i): that the `vehicles` on the way fill all `free` places first."""
    weights = (math.exp(-1 / n) if n > 0 else 0.0 for n in range(vehicles, vehicles - free, -1))
    return rules.parking_probability**free * math.prod(weights)


def score(rules: Assignment, automated_distance: float, vehicles: int, free: int) -> float:
    """S_i, with an α that makes the whole approach count as 1."""
    alpha = 1 / (rules.zone_start - rules.area_start)
    return alpha * automated_distance - taken_probability(rules, vehicles, free)


def opening_time(rules: Assignment, now: Situation) -> float:
    """How long it brakes at b to open its time gap τ: gap + Δv·t + b·t²/2 = τ·(v - b·t)."""
    tau, b = rules.preparation_time_gap, rules.gap_deceleration
    if (lacking := tau * now.speed - now.gap) <= 0:
        return 0.0
    rate = now.leader_speed - now.speed + tau * b
    return min((math.sqrt(rate**2 + 2 * b * lacking) - rate) / b, now.speed / b)


def tailored_lead_time(rules: Assignment, now: Situation, target: float) -> float | None:
    """The lead time after which an MRM stops at `target`. None if that is too near or too far."""
    b, mrm, speed = rules.gap_deceleration, rules.mrm_deceleration, now.speed
    distance = target - now.position
    if distance < speed**2 / (2 * mrm):
        return None
    opening = opening_time(rules, now)
    held = speed - b * opening  # it does not speed up again before the driver has taken over
    spare = distance - (speed**2 - held**2) / (2 * b) - held**2 / (2 * mrm)
    if spare < 0:  # the MRM begins while the gap still opens, at this speed
        final = math.sqrt(max(speed**2 - 2 * b * distance, 0.0) / (1 - b / mrm))
        lead = max(speed - final, 0.0) / b
    elif held > 0:
        lead = opening + spare / held
    else:
        return None
    # Should it not slow down as expected, it must still stop short of the zone.
    lead = min(lead, time_to_spare(rules, now.position, speed))
    return lead if 0 <= lead <= rules.max_lead_time else None


def time_to_spare(rules: Assignment, position: float, speed: float) -> float:
    """For so long it can keep its speed before it must brake for the zone."""
    room = rules.zone_start - position - speed**2 / (2 * rules.mrm_deceleration)
    return room / speed if speed > 0 else math.inf
