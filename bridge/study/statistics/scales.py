"""The natural scale of a key: times and distances are logarithmic, and so is 1 − loss."""

import math
from collections.abc import Iterator

from bridge.study.statistics.impairments import PENETRATION, is_loss

PREFERRED = (1, 1.25, 1.6, 2, 2.5, 3.2, 4, 5, 6.3, 8)
"""Renard's series R10, rounded. Three steps are at most a factor of two."""
LEAST_LOSS, LEAST_DELIVERY, LEAST_PENETRATION = 0.01, 0.001, 0.01
DECADES = 3
"""How far below its other end a ladder that starts or ends at 0 reaches."""
FEWEST_RUNGS = 9
OPEN_STEP = 5.0
"""The factor by which a level moves towards an end that no logarithm reaches."""


def is_logarithmic(key: str, *levels: float) -> bool:
    return min(levels) >= 0 and "_db" not in key


def place(key: str, level: float) -> float:
    """On a logarithmic scale. A loss is taken as odds, which spread both of its ends."""
    if is_loss(key):
        return _log(level) - _log(1 - level)
    return _log(level)


def _log(value: float) -> float:
    return math.log(value) if value > 0 else -math.inf


def ladder(key: str, mild: float, harsh: float) -> list[float]:
    """Round levels from `mild` to `harsh`, evenly spread on the key's scale."""
    low, high = sorted((mild, harsh))
    inner: list[float] = []
    if is_loss(key):
        delivered = _preferred(LEAST_DELIVERY, 0.4)
        inner = [*_preferred(LEAST_LOSS, 0.5), *(round(1 - share, 9) for share in delivered)]
    elif is_logarithmic(key, low):
        floor = LEAST_PENETRATION if key == PENETRATION else high / 10**DECADES
        inner = list(_preferred(low or floor, high))
    inner = [level for level in inner if low < level < high]
    if len(inner) < FEWEST_RUNGS and not (is_loss(key) and high == 1):
        step = _round_step((high - low) / (3 * FEWEST_RUNGS))
        counts = range(math.floor(low / step), math.ceil(high / step))
        inner = [level for n in counts if low < (level := float(f"{n * step:.12g}")) < high]
    return sorted([low, *inner, high], reverse=harsh < mild)


def deeper(key: str, a: float, b: float) -> list[float]:
    """Two more decades of levels, from `a` to `b`, if one is an end that no logarithm reaches."""
    low, high = sorted((a, b))
    levels: list[float] = []
    if is_loss(key) and high == 1:
        levels = [round(1 - share, 12) for share in _preferred((1 - low) / 100, 0.99 * (1 - low))]
    elif low == 0 and is_logarithmic(key, low):
        levels = list(_preferred(high / 100, 0.99 * high))
    return sorted(levels, reverse=b < a)


def _preferred(low: float, high: float) -> Iterator[float]:
    for decade in range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1):
        levels = (float(f"{digits}e{decade}") for digits in PREFERRED)
        yield from (level for level in levels if low <= level <= high)


def _round_step(least: float) -> float:
    decade = 10.0 ** math.floor(math.log10(least))
    return next(digit * decade for digit in (1, 2, 5, 10) if digit * decade >= least)


def gap(key: str, a: float, b: float) -> float:
    """How far apart two levels are on the key's scale."""
    return abs(place(key, a) - place(key, b)) if is_logarithmic(key, a, b) else abs(a - b)


def middle(key: str, a: float, b: float) -> float:
    """A round level halfway between two, on the key's scale."""
    low, high = sorted((a, b))
    if not is_logarithmic(key, low) or (is_loss(key) and (low, high) == (0, 1)):
        level = (low + high) / 2
    elif low == 0:
        level = high / OPEN_STEP
    elif not is_loss(key):
        level = math.sqrt(low * high)
    elif high == 1:
        level = 1 - (1 - low) / OPEN_STEP
    else:
        level = 1 / (1 + math.exp(-(place(key, low) + place(key, high)) / 2))
    return round(level, 1 - math.floor(math.log10(min(level - low, high - level))))
