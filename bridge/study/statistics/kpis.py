"""Names, units and number formats for readers."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from bridge.study.runs.values import label
from bridge.study.statistics.intervals import Estimate


class Kpi(NamedTuple):
    name: str
    unit: str = ""
    better: str = ""

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name


KPIS = {
    "mean_speed_kmh": Kpi("mean speed", "km/h", "higher"),
    "travel_time_min_per_km": Kpi("travel time", "min/km", "lower"),
    "throughput_vph": Kpi("throughput", "veh/h", "higher"),
    "delay_h": Kpi("delay", "h", "lower"),
    "entry_delay_h": Kpi("time spent waiting to enter", "h", "lower"),
    "stops_per_km": Kpi("stops", "per km", "lower"),
    "lane_changes_per_km": Kpi("lane changes", "per km", "lower"),
    "critical_events": Kpi("critical events", "", "lower"),
    "co2_g_per_km": Kpi("CO₂", "g/km", "lower"),
    "tor_count": Kpi("takeover requests", "", "lower"),
    "mrm_count": Kpi("minimum-risk manoeuvres", "", "lower"),
    "collisions": Kpi("collisions", "", "lower"),
    "teleports": Kpi("teleports", "", "lower"),
    "removed": Kpi("vehicles removed", "", "lower"),
    "waiting": Kpi("vehicles waiting to enter", "", "lower"),
    "speed_overrides": Kpi("commanded speeds overridden", "", "lower"),
    "speed_override_share": Kpi("share of commanded time overridden", "", "lower"),
}
_COUNTS = {
    "loaded": Kpi("vehicles due to depart"),
    "inserted": Kpi("vehicles that entered"),
    "arrived": Kpi("vehicles that arrived"),
}
_OPTIONAL = re.compile(
    r"(vehicle|cyclist|pedestrian)_(?P<indicator>[a-z]+)_conflicts"
    r"|.+_(time_loss_pct|travel_time_min_per_km)"
)
_UNITS = {"min_per_km": "min/km", "g_per_km": "g/km", "per_km": "per km", "kmh": "km/h"}
_UNITS |= {"vph": "veh/h", "mps": "m/s", "mps2": "m/s²", "pct": "%", "dbm": "dBm", "db": "dB"}
_UNITS |= {unit: unit for unit in ("ms", "s", "min", "h", "m", "km", "g", "kg")}
_WITH_UNIT = re.compile(rf"([a-z][a-z0-9_]*?)(?:(?<!_per)_({'|'.join(_UNITS)}))?")
_ACRONYMS = {"cav", "cv", "mrm", "ttc", "pet", "rsu", "vru", "co2", "cam", "cpm", "denm"}


def kpi_named(key: str) -> Kpi:
    """An app's key is read as words and a unit: `queue_length_m` is a queue length in metres."""
    if known := KPIS.get(key) or _COUNTS.get(key):
        return known
    if (optional := _OPTIONAL.fullmatch(key)) and optional["indicator"]:
        return Kpi(f"{optional[1]} conflicts by {optional['indicator'].upper()}")
    if not (parts := _WITH_UNIT.fullmatch(key)):
        return Kpi(key)
    words = (word.upper() if word in _ACRONYMS else word for word in parts[1].split("_"))
    return Kpi(" ".join(words), _UNITS.get(parts[2], ""))


def is_built_in(key: str) -> bool:
    return key in KPIS or key in _COUNTS or bool(_OPTIONAL.fullmatch(key))


def in_words(levels: Mapping[str, Any]) -> str:
    """Levels as `key = value`, but for the one whose 0 would be misread."""
    parts = []
    for key, level in levels.items():
        if key == "messages.advice_repetition":
            parts.append(f"advice repeated every {label(level)} s" if level else "advice sent once")
        else:
            parts.append(f"{key} = {label(level)}")
    return ", ".join(parts)


def number(value: float | None, signed: bool = False) -> str:
    """Three significant digits, or all those before the point."""
    if value is None or math.isnan(value):
        return "–"
    sign = "+" if signed and value else ""
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    text = f"{value:{sign},.0f}" if abs(value) >= 999.5 else f"{value + 0.0:{sign}.3g}"
    return text.replace("-", "−")


def amount(estimate: Estimate, kpi: str, signed: bool) -> str:
    """A value with its unit and its interval."""
    text = f"{number(estimate.value, signed)} {kpi_named(kpi).unit}".strip()
    if math.isnan(estimate.low):
        return text
    low, high = number(estimate.low, signed), number(estimate.high, signed)
    if low == high:
        return f"{text} (alike in all seeds)"
    return f"{text} (95% interval {low} to {high})"


def listed(words: Iterable[str]) -> str:
    *others, last = list(words) or [""]
    return f"{', '.join(others)} and {last}" if others else last


def percent(share: float) -> str:
    if not math.isfinite(share):
        return number(share)
    decimals = int(0.0005 < abs(share) < 0.01 or 0.99 < share < 0.9995)  # Neither none nor all.
    return f"{round(share * 100, decimals) + 0.0:.{decimals}f}%".replace("-", "−")


def with_interval(estimate: Estimate, signed: bool = False) -> str:
    """`value ± half the 95% interval`, both to the second digit of that half, or to five digits."""
    half = (estimate.high - estimate.low) / 2
    if math.isnan(half):
        return number(estimate.value, signed)
    if not 0 < half < math.inf:
        return f"{number(estimate.value, signed)} ± {number(half)}"
    decimals = max(0, 1 - math.floor(math.log10(max(half, abs(estimate.value) / 1000))))
    value = round(estimate.value, decimals) + 0.0
    sign = "+" if signed and value else ""
    return f"{value:{sign},.{decimals}f} ± {half:,.{decimals}f}".replace("-", "−")


def capital(text: str) -> str:
    """With a capital first letter, unless it starts with a key, which is spelt as it is typed."""
    first = text.partition(" ")[0]
    return text if {".", "_"} & set(first) else text[:1].upper() + text[1:]
