"""Refuses a bad argument in the app's own line, wherever the app runs.

SUMO would take many of them without a sound: a speed of NaN releases the vehicle.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

from bridge.errors import suggest
from messages import Manoeuvre


class Rule(NamedTuple):
    wanted: str
    holds: Callable[[Any], object]


def _number(wanted: str, holds: Callable[[float], bool]) -> Rule:
    return Rule(wanted, lambda value: holds(float(value)))


@cache
def vehicle_classes() -> frozenset[str]:
    from sumolib.net.lane import SUMO_VEHICLE_CLASSES

    return frozenset({*SUMO_VEHICLE_CLASSES, "ignoring"})


NUMBER = _number("a number", lambda n: not math.isnan(n))
FINITE = _number("a finite number", math.isfinite)
POSITIVE = _number("a number above 0", lambda n: 0 < n < math.inf)
TIME_GAP = _number("above 0 and below 3600", lambda n: 0 < n < 3600)
NOT_NEGATIVE = _number("a number, 0 or more", lambda n: 0 <= n < math.inf)
SECONDS = _number("0 or more seconds", lambda n: n >= 0)
WHOLE = _number("a whole number", lambda n: n.is_integer() and abs(n) < 2**31)
INDEX = _number("a whole number, 0 or more", lambda n: n.is_integer() and 0 <= n < 2**31)
BYTE = _number("a whole number from 0 to 255", lambda n: n.is_integer() and 0 <= n <= 255)
NAME = Rule("a name, as text", lambda value: isinstance(value, str) and value)
MANOEUVRE = Rule("one of messages.Manoeuvre", lambda value: value in Manoeuvre.values())
VEHICLE_CLASS = Rule("one of SUMO's vehicle classes", lambda name: name in vehicle_classes())
_CLASSES = Rule(VEHICLE_CLASS.wanted, lambda name: name == "all" or name in vehicle_classes())
_LIGHTS = Rule(
    "one of SUMO's letters r, y, Y, g, G, s, u, o and O for each link",
    lambda state: NAME.holds(state) and not state.strip("ryYgGsuoO"),
)
_CALLS = Rule("1, 0 or - for each link", lambda calls: NAME.holds(calls) and not calls.strip("10-"))

COMMANDS: dict[str, dict[str, Rule]] = {
    "hand_over": {"lead_time": FINITE},
    "set_takeover_parameter": {
        "name": NAME,
        "value": Rule("a number or a word", lambda value: value not in ("nan", "None")),
    },
    "set_speed": {"speed": NUMBER},
    "change_lane": {"lane": WHOLE, "duration": SECONDS},
    "open_gap": {
        "time_headway": NOT_NEGATIVE,
        "space_headway": NOT_NEGATIVE,
        "duration": _number(SECONDS.wanted, lambda n: n >= 0 or n == -1),  # -1: SUMO's "no limit"
        "change_rate": POSITIVE,
        "max_deceleration": _number(POSITIVE.wanted, lambda n: n > 0 or n == -1),
    },
    "stop_at": {"edge": NAME, "position": FINITE, "lane": WHOLE, "duration": SECONDS},
    "park_at": {"parking_area": NAME, "duration": SECONDS},
    "brake": {"deceleration": POSITIVE},
    "set_route": {"edges": NAME},
    "set_travel_time": {"edge": NAME, "seconds": NOT_NEGATIVE},
    "set_vehicle_class": {"vehicle_class": VEHICLE_CLASS},
    "set_time_gap": {"seconds": _number(TIME_GAP.wanted, lambda n: 0 < n < 3600 or n == -1)},
    "set_speed_mode": {"mode": INDEX},
    "set_lane_change_mode": {"mode": INDEX},
    "set_assertiveness": {"factor": FINITE},
    "set_signal": {"name": NAME, "state": _LIGHTS},
    "set_signal_phase": {"name": NAME, "phase": INDEX, "duration": NUMBER},
    "set_signal_duration": {"name": NAME, "phase": INDEX, "duration": NOT_NEGATIVE},
    "set_signal_calls": {"name": NAME, "calls": _CALLS},
    "set_signal_programme": {"name": NAME, "programme": NAME},
    "set_speed_limit": {"lane": NAME, "speed": NOT_NEGATIVE},
    "allow": {"lane": NAME, "classes": _CLASSES},
}
"""The arguments of each command, as it reaches a port. The last rule holds for any further ones."""

_RULES = {command: list(rules.items()) for command, rules in COMMANDS.items()}
_CALLED = {"allow": "open_lane", "set_travel_time": "reroute"}
_FOR_EVER = 1e9  # seconds


def check(call: str, name: str, value: Any, rule: Rule) -> None:
    try:
        if rule.holds(value):
            return
    except (TypeError, ValueError, OverflowError):
        pass
    remedy = (
        f" {suggest(str(value), vehicle_classes())}" if rule in (VEHICLE_CLASS, _CLASSES) else ""
    )
    raise ValueError(f"{call}: {name} = {value!r:.80}: it should be {rule.wanted}.{remedy}")


def check_command(command: str, arguments: Sequence[Any]) -> None:
    if rules := _RULES.get(command):
        call, last = _CALLED.get(command, command), len(rules) - 1
        for place, value in enumerate(arguments):
            name, rule = rules[min(place, last)]
            check(call, name, value, rule)


def check_type(call: str, name: str, value: object, *types: type, hint: str = "") -> None:
    if not isinstance(value, types):
        wanted = ", ".join(kind.__name__ for kind in types)
        got = f"the class {value.__name__}" if isinstance(value, type) else type(value).__name__
        raise TypeError(
            f"{call}: {name} should be {'one of' if types[1:] else 'of the type'} {wanted}, "
            f"not {got}. {hint}".rstrip()
        )


def lasting(seconds: float) -> float:
    """Infinity would overflow SUMO's clock, and be over at once."""
    return _FOR_EVER if seconds == math.inf else seconds


def names_in(call: str, name: str, values: Any) -> tuple[str, ...]:
    """One name alone would be taken letter by letter."""
    if isinstance(values, str) or not hasattr(values, "__iter__"):
        raise TypeError(f"{call}: {name} should be a list, such as [{values!r:.80}].")
    return tuple(values)
