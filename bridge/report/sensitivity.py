"""A sweep's curves, with their bands."""

import math
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from bridge.report.style import (
    COLOURS,
    GREY,
    INK,
    MARKERS,
    capital,
    legend_below,
    panels,
    shorten,
    shorten_all,
)
from bridge.study.runs.values import is_number, label
from bridge.study.statistics.analysis import Results
from bridge.study.statistics.curves import Curve
from bridge.study.statistics.intervals import ENOUGH_SEEDS, Estimate, mean_interval
from bridge.study.statistics.kpis import KEY_TITLES, KPIS, in_words, kpi_named, number

MOST_CURVES = 12
MOST_PANELS = 12
ROUTINE = ("loaded", "inserted", "arrived")


def key_title(key: str | None) -> str:
    return shorten(capital(KEY_TITLES[key]) if key in KEY_TITLES else key or "", 60)


def kpi_title(kpi: str, most: int = 50) -> str:
    return shorten(capital(KPIS[kpi].title) if kpi in KPIS else kpi, most)


def curve_name(results: Results, curve: Curve) -> str:
    others = {key: level for key, level in curve.held.items() if key != "variant"}
    variants = {results.record.points[cell.point].variant for cell in curve.cells}
    if others and len({p.variant for p in results.record.points} - {"baseline"}) == 1:
        return in_words(others)
    return ", ".join(filter(None, [", ".join(sorted(variants)), in_words(others)]))


class Sensitivity:
    """Draws the curves of one series."""

    def __init__(self, results: Results, curves: list[Curve]) -> None:
        self.results, self.curves = results, curves[:MOST_CURVES]
        self.axis = curves[0].axis
        levels = [level for curve in self.curves for level in curve.levels]
        self.numeric = all(map(is_number, levels)) and len(set(levels)) > 1
        self.levels = sorted(set(levels)) if self.numeric else list({label(v): 0 for v in levels})

    def main(self) -> Figure:
        """The KPI, and beside it the share of the benefit or the paired difference."""
        paired = self.curves[0].paired
        figure, axes = panels(1, 1 + paired, 3.9 + 0.1 * len(self.curves))
        legend_below(figure, self._means(axes[0], self.results.kpi))
        axes[0].set_title(kpi_title(self.results.kpi))
        if any(curve.shares for curve in self.curves):
            self._shares(axes[1])
        elif paired:
            self._differences(axes[1])
        for ax in axes:
            self._x_axis(ax)
            ax.set_xlabel(key_title(self.axis))
        return figure

    def others(self) -> Figure | None:
        """A small panel for each other KPI that is not the same in every run."""
        kpis = [kpi for kpi in self.results.samples.kpis if self._worth_a_panel(kpi)][:MOST_PANELS]
        if not kpis:
            return None
        rows = math.ceil(len(kpis) / 3)
        figure, axes = panels(rows, 3, 0.7 + 1.9 * rows)
        for index, (ax, kpi) in enumerate(zip(axes, kpis, strict=False)):
            entries = self._means(ax, kpi)
            ax.set_title(kpi_title(kpi, 36), fontsize=9)
            ax.tick_params(labelsize=8)
            ax.locator_params(nbins=4)
            self._x_axis(ax)
            if index >= len(kpis) - 3:
                ax.set_xlabel(key_title(self.axis), fontsize=9)
        for ax in axes[len(kpis) :]:
            ax.remove()
        legend_below(figure, entries)
        return figure

    def _worth_a_panel(self, kpi: str) -> bool:
        cells = [cell for curve in self.curves for cell in curve.cells]
        points = {p for cell in cells for p in (cell.point, cell.baseline) if p is not None}
        values = np.concatenate([self.results.samples.of(point, kpi) for point in points])
        varies = len(np.unique(values[np.isfinite(values)])) > 1
        return varies and kpi != self.results.kpi and kpi not in ROUTINE

    def _means(self, ax: Axes, kpi: str) -> dict[str, Any]:
        entries = {}
        baselines: dict[str, tuple[int, Curve, list[Estimate], int]] = {}
        samples = self.results.samples
        for index, curve in enumerate(self.curves):
            means = [mean_interval(samples.of(cell.point, kpi)) for cell in curve.cells]
            entries[curve_name(self.results, curve)] = self._draw(ax, curve, means, index)
            if curve.paired:
                points = [cell.baseline for cell in curve.cells if cell.baseline is not None]
                means = [mean_interval(samples.of(point, kpi)) for point in points]
                baselines.setdefault(repr(means), (index, curve, means, points[0]))
        for index, curve, means, point in baselines.values():
            alone = len(baselines) == 1
            line = self._draw(ax, curve, means, None if alone else index, dashed=True)
            name = self.results.record.points[point].variant
            entries[name if alone else f"{name} for {curve_name(self.results, curve)}"] = line
        return entries

    def _shares(self, ax: Axes) -> None:
        ax.set_title("Share of the benefit that is left")
        ax.axhline(0.5, color=INK, linewidth=0.8, linestyle=":")
        ax.axhline(0, color=GREY, linewidth=0.8)
        ax.yaxis.set_major_formatter(PercentFormatter(1))
        for index, curve in enumerate(self.curves):
            if curve.shares:
                self._draw(ax, curve, curve.shares, index)
                self._mark_break(ax, curve, index)
        values = [share.value for curve in self.curves for share in curve.shares]
        least, most = np.nanmin([0, *values]), np.nanmax(values)
        low, high = ax.get_ylim()
        ax.set_ylim(max(low, least - 0.4), min(high, most + 0.4))

    def _mark_break(self, ax: Axes, curve: Curve, index: int) -> None:
        if (point := curve.breaking) is None or point.outcome != "breaks":
            return
        colour = self._colour(index)
        ends = np.clip([point.low, point.high], self.levels[0], self.levels[-1])
        ax.plot(ends, [0.5, 0.5], color=colour, linewidth=4, alpha=0.55, solid_capstyle="butt")
        ax.plot(point.level, 0.5, "o", color=colour, markerfacecolor="white", markersize=8, mew=2)
        if len(self.curves) <= 3:
            ax.annotate(
                number(point.level),
                (point.level, 0.5),
                xytext=(-8, -14 - 11 * (index % 2)),
                textcoords="offset points",
                ha="right",
                color=colour,
                weight="bold",
            )

    def _differences(self, ax: Axes) -> None:
        kpi = self.results.kpi
        unit = kpi_named(kpi).unit
        ax.set_title("Difference from the baseline" + (f" ({unit})" if unit else ""))
        ax.axhline(0, color=INK, linewidth=0.8)
        for index, curve in enumerate(self.curves):
            pairs = [self.results.samples.difference(cell, kpi) for cell in curve.cells]
            self._draw(ax, curve, [mean_interval(values) for values in pairs], index)

    def _colour(self, index: int | None) -> Any:
        if index is None:
            return GREY
        if len(self.curves) <= len(COLOURS):
            return COLOURS[index]
        return colormaps["viridis"](0.9 * index / (len(self.curves) - 1))

    def _draw(
        self,
        ax: Axes,
        curve: Curve,
        values: list[Estimate],
        index: int | None,
        dashed: bool = False,
    ) -> Any:
        y, low, high, seeds = np.array(values, dtype=float).T
        low[seeds < ENOUGH_SEEDS] = np.nan  # Two seeds' interval would flatten every curve.
        colour = self._colour(index)
        marker = MARKERS[(index or 0) % len(MARKERS)]
        if not self.numeric:
            slot = -1 if index is None else index - 0.4 * dashed
            shift = (
                0.6 * (slot - (len(self.curves) - 1 - curve.paired) / 2) / (len(self.curves) + 2)
            )
            x = np.array([self.levels.index(label(level)) for level in curve.levels]) + shift
            ax.vlines(x, low, high, color=colour, linewidth=1.4)
            return ax.plot(x, y, marker, color=colour, ms=6, mfc="white" if dashed else colour)[0]
        ax.fill_between(curve.levels, low, high, color=colour, alpha=0.14, linewidth=0)
        style = "--" if dashed else marker + "-"
        return ax.plot(curve.levels, y, style, color=colour, zorder=2 if dashed else 3)[0]

    def _x_axis(self, ax: Axes) -> None:
        if not self.numeric:
            names = shorten_all(self.levels, 24)
            slanted = sum(map(len, names)) > 30
            ax.set_xticks(range(len(names)), names, rotation=30 * slanted)
            ax.set_xlim(-0.5, len(names) - 0.5)
            ax.grid(False, axis="x")
