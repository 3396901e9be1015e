"""The axes of a stress test: which keys, and from which level to which."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from bridge.config import parse_value
from bridge.config.unused import injects_loss
from bridge.errors import InputError
from bridge.study.runs.plan import Plan
from bridge.study.runs.values import is_number, label, look_up
from bridge.study.statistics.impairments import (
    BURST,
    LOSS,
    OUTAGE,
    OUTAGE_START,
    PENETRATION,
    harshness,
    is_loss,
    is_spacing,
)
from bridge.study.statistics.scales import LEAST_PENETRATION, ladder

Ends = tuple[float, float] | None
HARSHEST = {
    "latency": 32,
    "jitter": 32,
    "backhaul": 32,
    "burst": 100,
    "duration": 1000,
    "sigma": 100,
    "range": 10,
    "tx_power_dbm": -30,
    "connected": LEAST_PENETRATION,
}
"""By the last word of an impairment's key."""
SPARSEST = 32
"""Times the scenario's own spacing of RSUs."""
BURST_LOSSES = (0.8, 0.6, 0.4, 0.2, 0.05)
"""Bursts only shape a loss. They get the highest of these that the service bears well."""
EVERYWHERE = {"x": 0, "y": 0, "radius": 1e9}


@dataclass
class Axis:
    key: str
    levels: list[float]
    """From mild to harsh. The first names the reference."""
    reference: dict[str, Any] = field(default_factory=dict)
    """Empty for the scenario as it is."""
    held: dict[str, Any] = field(default_factory=dict)
    """What the other levels need in order to act."""
    usual: bool = False
    """Whether its ends are ours, and not the user's."""


def parse_along(options: Sequence[str]) -> dict[str, Ends]:
    """`KEY` and `KEY=MILD:HARSH` options."""
    along: dict[str, Any] = {}
    for option in options:
        key, equals, text = (part.strip() for part in option.partition("="))
        if key in along:
            raise InputError(f"--along {key} is given twice. Remove one of them.")
        along[key] = tuple(parse_value(end.strip()) for end in text.split(":")) if equals else None
    return along


def usual_keys(config: Mapping[str, Any]) -> list[str]:
    """Those that apply to a scenario."""
    spacings = [f"rsus.{name}.spacing" for name, rsu in config["rsus"].items() if rsu["spacing"]]
    keys = [LOSS, "channel.latency", PENETRATION, *spacings, OUTAGE, "gnss.sigma", BURST]
    owns = {key: look_up(config, key) for key in keys}
    return [
        key
        for key, own in owns.items()
        if key == OUTAGE or (own is not None and (_harshest(key, own) - own) * harshness(key) > 0)
    ]


def axis_of(plan: Plan, key: str, ends: Ends) -> Axis:
    """Each end is validated. An impairment is measured against the scenario as it is, if it can."""
    scenario, usual = plan.scenario({}), ends is None
    own = look_up(scenario.model_dump(mode="json"), key)
    if own is None and harshness(key) > 0 and not is_spacing(key):
        own = 0
    held = {}
    if key == OUTAGE and not own:
        held = {OUTAGE.replace("duration", name): value for name, value in EVERYWHERE.items()}
        plan.unnamed |= {*held, OUTAGE_START}
    if key == BURST and not injects_loss(scenario.channel):
        held = {LOSS: BURST_LOSSES[0]}
    if key == "seed":
        raise InputError("--along seed: a stress test sets the seeds itself. Choose another key.")
    if ends is None:
        plan.scenario(held | {key: 1 if own is None else own})  # It names a misspelt key.
        if not is_number(own) or math.isnan(harsh := _harshest(key, own)):
            raise InputError(f"--along {key}: say where to search, as in {key}=MILD:HARSH.")
        ends = own, harsh
    if len(ends) != 2 or not all(is_number(end) and math.isfinite(end) for end in ends):
        raise InputError(f"--along {key}: write two numbers, as in channel.latency=0:10.")
    mild, harsh = ends
    if mild == harsh:
        raise InputError(f"--along {key}: both ends are {label(mild)}. Give {key}=MILD:HARSH.")
    if (harsh - mild) * harshness(key) < 0:
        raise InputError(
            f"--along {key}: {label(harsh)} is milder than {label(mild)}. "
            f"Write {key}={label(harsh)}:{label(mild)}."
        )
    for end in ends:
        plan.scenario(held | {key: end})
    levels = valid_levels(plan, held, key, ladder(key, mild, harsh))
    if is_number(own) and (mild - own) * harshness(key) > 0:
        levels.insert(0, own)
    return Axis(key, levels, {} if levels[0] == own else held | {key: mild}, held, usual)


def outage_in(begin: float, end: float) -> tuple[float, float]:
    """Its start, a quarter into the time that a run measures, and its longest duration."""
    start = round(begin + (end - begin) / 4)
    return start, max(math.ceil(end - start), 1)


def _harshest(key: str, own: float) -> float:
    if is_loss(key):
        return 1
    if is_spacing(key):
        return own * SPARSEST
    return HARSHEST.get(key.rpartition(".")[2], math.nan) if harshness(key) else math.nan


def valid_levels(plan: Plan, held: dict[str, Any], key: str, levels: list[float]) -> list[float]:
    """A key may take only whole numbers, or only some values."""

    def takes(level: float) -> bool:
        try:
            plan.scenario(held | {key: level})
        except InputError:
            return False
        return True

    if harshness(key):
        return levels
    whole = [int(level) if level == int(level) else level for level in levels]
    fitted = (level if takes(level) else round(level) for level in whole)
    return list(filter(takes, dict.fromkeys(fitted)))
