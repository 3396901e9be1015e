"""How long the lights of a NEMA controller can last, by its rings and barriers."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bridge.api.signals import plain
from bridge.traffic.signals.programme import is_true, milliseconds

Limits = Mapping[tuple[int, str], tuple[float, float]]
"""By link and letter, the shortest and the longest duration."""


class _Phase(NamedTuple):
    state: str
    shortest: int
    longest: int
    yellow: int
    red: int

    @property
    def clearance(self) -> int:
        return self.yellow + self.red


def nema_limits(
    written: Sequence[Mapping[str, str]], parameters: Mapping[str, str], step: int
) -> Limits:
    """Of the links that one phase alone serves. Those of several can change with either ring."""

    def time(phase: Mapping[str, str], key: str, default: str) -> int:
        return milliseconds(phase.get(key, default))

    phases = {
        p.get("name", ""): _Phase(
            plain(p["state"]),
            time(p, "minDur", p["duration"]),
            time(p, "maxDur", p["duration"]),
            time(p, "yellow", "0"),
            time(p, "red", "0"),
        )
        for p in written
    }
    rings = [
        [phases[name] for name in dict.fromkeys(_names(parameters.get(key, ""))) if name in phases]
        for key in ("ring1", "ring2")
    ]
    # A phase that nobody calls is skipped, and a green then rests for any time.
    recalled = {*_names(parameters.get("minRecall", ",".join(phases)))}
    recalled |= {*_names(parameters.get("maxRecall", ""))}
    cycles = recalled.issuperset(phases) and not is_true(parameters.get("coordinate-mode", ""))
    # Each ring may wait for the other at a barrier, so a cycle is at most all phases in a row.
    cycle = sum(p.longest + p.clearance for p in phases.values()) if cycles else math.inf
    limits: dict[tuple[int, str], tuple[float, float]] = {}
    for link, letters in enumerate(zip(*(p.state for p in phases.values()), strict=False)):
        serving = [p for p, letter in zip(phases.values(), letters, strict=True) if letter != "r"]
        if len(serving) != 1:
            continue
        (own,) = serving
        mates = next(([p for p in ring if p is not own] for ring in rings if own in ring), [])
        waits = sum(p.shortest + p.clearance for p in mates) if cycles else 0
        alone = cycles and rings[0] == rings[1]
        green = own.longest if alone else cycle - waits - own.clearance
        limits[link, own.state[link]] = own.shortest, green
        limits[link, "y"] = own.yellow, own.yellow
        limits[link, "r"] = own.red + waits, cycle - own.shortest - own.yellow
    # Each interval lasts whole steps.
    odd = any(value % step for p in phases.values() for value in p[1:])
    slack = 3 * len(phases) * step * odd
    return {key: (max(least - slack, 0), most + slack) for key, (least, most) in limits.items()}


def _names(listed: str) -> list[str]:
    return [name.strip() for name in listed.split(",")]
