"""A sweep's curves, with their runs and intervals."""

import math
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bridge.report.level_scale import LevelScale
from bridge.report.marks import draw_intervals, draw_runs, run_shares, share_axes
from bridge.report.style import (
    COLOURS,
    GREY,
    INK,
    MARKERS,
    legend_below,
    panels,
    shorten,
    shorten_all,
)
from bridge.study.runs.values import is_number, label
from bridge.study.statistics.analysis import Results
from bridge.study.statistics.curves import Curve
from bridge.study.statistics.evidence import Floats
from bridge.study.statistics.intervals import Estimate, mean_interval
from bridge.study.statistics.kpis import capital, in_words, kpi_named
from bridge.study.statistics.quantities import quantity, span_text

MOST_CURVES = 12
MOST_PANELS = 12
FEW_CURVES = 3
"""More would be lost among their runs and their labels."""
ROUTINE = ("loaded", "inserted", "arrived")


def key_title(key: str | None) -> str:
    name, unit = quantity(key or "")
    return shorten(capital(name) + f" ({unit})" * (unit not in ("", "%")), 60)


def kpi_title(kpi: str, most: int = 50) -> str:
    return shorten(capital(kpi_named(kpi).title), most)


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
        numeric = all(map(is_number, levels)) and len(set(levels)) > 1
        self.scale = LevelScale(str(self.axis), levels) if numeric else None
        self.names = list(dict.fromkeys(map(label, levels)))
        self.with_runs = len(self.curves) <= FEW_CURVES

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
            self._x_axis(ax, 4)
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
        baselines: dict[bytes, tuple[int, Curve, Floats, int]] = {}
        samples = self.results.samples
        for index, curve in enumerate(self.curves):
            runs = np.column_stack([samples.of(cell.point, kpi) for cell in curve.cells])
            entries[curve_name(self.results, curve)] = self._draw(ax, curve, runs, index)
            if curve.paired:
                points = [cell.baseline for cell in curve.cells if cell.baseline is not None]
                runs = np.column_stack([samples.of(point, kpi) for point in points])
                baselines.setdefault(runs.tobytes(), (index, curve, runs, points[0]))
        for index, curve, runs, point in baselines.values():
            alone = len(baselines) == 1
            line = self._draw(ax, curve, runs, None if alone else index, dashed=True)
            name = self.results.record.points[point].variant
            entries[name if alone else f"{name} for {curve_name(self.results, curve)}"] = line
        return entries

    def _shares(self, ax: Axes) -> None:
        ax.set_title("Share of the benefit that is left")
        share_axes(ax, 0.5)
        for index, curve in enumerate(self.curves):
            if curve.shares:
                self._draw(ax, curve, run_shares(curve), index, curve.shares)
                self._mark_break(ax, curve, index)

    def _mark_break(self, ax: Axes, curve: Curve, index: int) -> None:
        if self.scale is None or (point := curve.breaking) is None or point.outcome != "breaks":
            return
        colour, ends = self._colour(index), self.scale.at([point.low, point.high])
        height = 0.5 + min(0.03, 0.2 / len(self.curves)) * (index - (len(self.curves) - 1) / 2)
        ax.plot(ends, [height] * 2, color=colour, linewidth=4, alpha=0.55, solid_capstyle="butt")
        if len(self.curves) == 1 and math.isfinite(point.gone):
            words = span_text(self.scale.key, point.low, point.high, "to")
            ax.set_title(words, loc="right", color=colour, weight="bold")

    def _differences(self, ax: Axes) -> None:
        kpi = self.results.kpi
        unit = kpi_named(kpi).unit
        ax.set_title("Difference from the baseline" + (f" ({unit})" if unit else ""))
        ax.axhline(0, color=INK, linewidth=0.8)
        for index, curve in enumerate(self.curves):
            pairs = [self.results.samples.difference(cell, kpi) for cell in curve.cells]
            self._draw(ax, curve, np.column_stack(pairs), index)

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
        runs: Floats,
        index: int | None,
        means: list[Estimate] | None = None,
        dashed: bool = False,
    ) -> Any:
        """`runs` has a row per seed and a column per level."""
        means = means or [mean_interval(column) for column in runs.T]
        colour, marker = self._colour(index), MARKERS[(index or 0) % len(MARKERS)]
        slot = -1 if index is None else index - 0.4 * dashed
        aside = (slot - (len(self.curves) - 1 - curve.paired) / 2) / (len(self.curves) + 2)
        y = [mean.value for mean in means]
        if self.scale:
            x = self.scale.at(curve.levels) + 0.03 * aside * self.scale.span
            style = "--" if dashed else marker + "-"
            (line,) = ax.plot(x, y, style, color=colour, zorder=2 if dashed else 3)
        else:
            x = np.array([self.names.index(label(level)) for level in curve.levels]) + 0.6 * aside
            (line,) = ax.plot(x, y, marker, color=colour, ms=6, mfc="white" if dashed else colour)
        draw_runs(ax, x, runs, colour).set_visible(self.with_runs)
        draw_intervals(ax, x, means, colour)
        return line

    def _x_axis(self, ax: Axes, ticks: int = 7) -> None:
        if self.scale:
            self.scale.dress(ax.xaxis, ticks)
            return
        names = shorten_all(self.names, 24)
        slanted = sum(map(len, names)) > 30
        ax.set_xticks(range(len(names)), names, rotation=30 * slanted)
        ax.set_xlim(-0.5, len(names) - 0.5)
        ax.grid(False, axis="x")
