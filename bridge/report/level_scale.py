"""A key's levels along a figure's axis, on the key's natural scale."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter
from numpy.typing import ArrayLike

from bridge.report.style import GREY
from bridge.study.runs.values import label
from bridge.study.statistics.evidence import Floats
from bridge.study.statistics.impairments import is_loss
from bridge.study.statistics.quantities import level_text, quantity
from bridge.study.statistics.scales import is_logarithmic, place

OPEN_END = 0.17
"""How far a level that no logarithm reaches, such as 0, stands from the others, by their span."""


class LevelScale:
    """Linear if that keeps the closest two levels further apart, as it does for 0, 0.2, 0.4."""

    def __init__(self, key: str, levels: Iterable[float]) -> None:
        self.key, self.levels = key, sorted(set(levels))
        self._places = np.array(self.levels, dtype=float)
        self._open = np.zeros(len(self.levels), bool)
        self.linear = True
        if is_logarithmic(key, *self.levels):
            places = np.array([place(key, level) for level in self.levels])
            if len(finite := places[np.isfinite(places)]) > 1:
                step = max(OPEN_END * np.ptp(finite), np.diff(finite).min())
                spread = places.clip(finite[0] - step, finite[-1] + step)
                if _closest(spread) > 1.3 * _closest(self._places):
                    self._places, self._open, self.linear = spread, np.isinf(places), False

    def at(self, levels: ArrayLike) -> Floats:
        """Beyond the outermost levels, their places."""
        values = np.atleast_1d(np.asarray(levels, dtype=float))
        places = np.interp(values, self.levels, self._places)
        if not self.linear:
            first, *_, last = np.array(self.levels)[~self._open]
            inner = (first < values) & (values < last)
            places[inner] = [place(self.key, value) for value in values[inner]]
        return places

    @property
    def span(self) -> float:
        return float(np.ptp(self._places))

    def dress(self, axis: Axis, most: int = 7) -> None:
        """With about `most` ticks, and a cut before each open end."""
        if self.linear:
            axis.set_major_formatter(FuncFormatter(lambda level, _: self._text(level)))
            return
        ticks: dict[float, str] = {}
        for level in self._candidates(most):
            (here,) = self.at(level)
            if all(abs(here - other) >= self.span / (most + 1.5) for other in ticks):
                ticks[here] = self._text(level)
        axis.set_ticks(list(ticks), list(ticks.values()))
        ax, across = axis.axes, axis is axis.axes.xaxis
        for end, inner in ((0, 1), (-1, -2)):
            if self._open[end]:
                cut = (self._places[end] + self._places[inner]) / 2
                ax.text(
                    cut * across,
                    cut * (not across),
                    "//",
                    transform=ax.get_xaxis_transform() if across else ax.get_yaxis_transform(),
                    rotation=90 * (not across),
                    color=GREY,
                    ha="center",
                    va="center",
                    bbox={"color": "white", "pad": 0},
                )

    def _candidates(self, most: int) -> Sequence[float]:
        """The most wanted first: the open ends, then a few levels themselves, or round numbers."""
        levels = np.array(self.levels)
        first, *_, last = levels[~self._open]
        decades = range(math.floor(math.log10(first)), math.floor(math.log10(last)) + 1)
        round_ones = [digit * 10.0**decade for digit in (1, 3, 2, 5) for decade in decades]
        if is_loss(self.key):
            round_ones = [0.9, 0.99, 0.5, 0.999, 0.9999, 0.1, 0.01, 0.001, 0.7, 0.95]
        wanted = [level for level in round_ones if first <= level <= last]
        few = len(levels) <= most or len(wanted) < 3
        return [*levels[self._open], *(levels[::-1] if few else wanted)]

    def _text(self, level: float) -> str:
        level = round(float(level), 12) + 0.0
        share = quantity(self.key)[1] == "%"
        return (level_text(self.key, level) if share else label(level)).replace("-", "−")


def _closest(places: Floats) -> float:
    return float(np.diff(places).min() / np.ptp(places))
