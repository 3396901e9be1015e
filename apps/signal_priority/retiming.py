"""How far a phase may be changed, and how far a request needs it changed."""

import math

from pydantic import Field

from bridge import Parameters, Signal

GREEN = "Ggs"
_FORECAST = 4  # lights of each link
_IN_SIGHT = 3600.0  # seconds


class Rules(Parameters):
    min_green: float = Field(default=7.0, ge=1)  # where the programme gives no minDur
    max_extension: float = Field(default=15.0, ge=0)
    margin: float = Field(default=2.0, ge=0)  # seconds of green after the arrival
    lead: float = Field(default=8.0, ge=0)  # and before it, for the queue to move off
    max_presence: float = Field(default=120.0, gt=0)  # after which a request is given up
    max_shift: float = Field(default=30.0, ge=0)  # of a fixed plan, from which buses are refused
    recovery: float = Field(default=0.25, gt=0, le=1)  # the share of a phase that makes up for it


def allowed(signal: Signal, fixed: bool, rules: Rules) -> tuple[float, float]:
    """The shortest and longest duration of the present phase. Ambers and clearances keep theirs."""
    (written, state), before = signal.phases[signal.phase], signal.phases[signal.phase - 1][1]
    shortest, longest = signal.limits[signal.phase]
    if set(state) & set("yYu") or not set(state) & set(GREEN) or shortest < 0:
        return written, written
    if not fixed:
        return shortest, longest
    if any(low != high for low, high in signal.limits):  # the plan states its own
        return min(shortest, written), max(min(longest, written + rules.max_extension), written)
    changes = [(old, new) for old, new in zip(before, state, strict=True) if old != new]
    opens = any(new in GREEN and old not in GREEN for old, new in changes)
    if not opens and any(new == "r" for _, new in changes):  # a clearance, as for pedestrians
        return written, written
    return min(written, rules.min_green), written + rules.max_extension


def is_fixed(signal: Signal) -> bool:
    """Whether the controller follows a fixed plan, as its announced times tell."""
    bounded = [light for lights in signal.lights for light in lights if light.latest is not None]
    return bool(bounded) and all(light.earliest == light.latest for light in bounded)


def change_for(signal: Signal, link: int, arrival: float | None, rules: Rules) -> float | None:
    """The seconds by which the present phase should grow (above 0) or shrink for a vehicle.

    `arrival` is in seconds from now, or None if it stands. The result is None if no green comes.
    """
    lights = signal.lights[link]
    begin = None
    for place, light in enumerate(lights):
        if light.letter not in GREEN:
            begin = light.likely
        elif begin is not None:
            return min((arrival or 0.0) - rules.lead - begin, 0.0)
        elif place == len(lights) - 1 or lights[place + 1].letter not in GREEN:
            return 0.0 if arrival is None else max(arrival + rules.margin - light.likely, 0.0)
    # A forecast by habit breaks off at a light that it has not yet seen end.
    breaks_off = len(lights) < _FORECAST and lights[-1].likely < _IN_SIGHT
    if breaks_off and any(state[link] in GREEN for _, state in signal.phases):
        return -signal.remaining
    return None


def recovering(written: float, shift: float, rules: Rules) -> float:
    """A phase's duration that brings a plan, `shift` seconds late, back towards its offset."""
    return written - math.copysign(min(abs(shift), math.ceil(rules.recovery * written)), shift)
