"""The names and units of the keys that a study varies."""

from collections.abc import Mapping
from typing import Any

from bridge.study.runs.values import label
from bridge.study.statistics.impairments import (
    BURST,
    LOSS,
    OUTAGE,
    OUTAGE_START,
    PENETRATION,
    is_loss,
    is_spacing,
)

_QUANTITIES = {
    LOSS: ("injected loss", "%"),
    BURST: ("mean burst length", "s"),
    OUTAGE: ("outage of all stations", "s"),
    PENETRATION: ("penetration rate", "%"),
    "channel.latency": ("added latency", "s"),
    "channel.jitter": ("jitter", "s"),
    "channel.range": ("radio range", "m"),
    "channel.tx_power_dbm": ("transmit power", "dBm"),
    "gnss.sigma": ("position error", "m"),
    "messages.advice_repetition": ("advice repeats every", "s"),
}


def quantity(key: str) -> tuple[str, str]:
    """Its name, which may be the key itself, and its unit. `%` stands for a share."""
    if is_spacing(key):
        return f"spacing of the RSUs '{key[len('rsus.') : -len('.spacing')]}'", "m"
    return _QUANTITIES.get(key, (key, "%" if is_loss(key) else ""))


def axis_name(key: str, held: Mapping[str, Any]) -> str:
    """With the setting without which the axis would mean nothing."""
    name = quantity(key)[0]
    if key == BURST and LOSS in held:
        return f"{name} at {level_text(LOSS, held[LOSS])} loss"
    if (start := held.get(OUTAGE_START)) is not None:
        return f"{name} from {label(start)} s on"
    return name


def level_text(key: str, level: float) -> str:
    unit = quantity(key)[1]
    return f"{label(100 * level)}%" if unit == "%" else f"{label(level)} {unit}".strip()


def span_text(key: str, low: float, high: float, word: str) -> str:
    return f"{level_text(key, low).partition(' ')[0]} {word} {level_text(key, high)}"


def share_name(keep: float) -> str:
    return "half" if keep == 0.5 else f"{label(100 * keep)}%"
