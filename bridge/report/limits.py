"""The figures of a stress test: a panel for each axis, and one for each comparison."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bridge.report.level_scale import LevelScale
from bridge.report.marks import draw_intervals, draw_runs, run_shares, share_axes
from bridge.report.style import BLUE, ORANGE, legend_below, panels, shorten
from bridge.study.statistics.curves import Curve
from bridge.study.statistics.intervals import ENOUGH_SEEDS, mean_interval
from bridge.study.statistics.kpis import capital
from bridge.study.statistics.quantities import quantity
from bridge.study.statistics.requirements import Row

LEFT = "Benefit left"
FURTHEST = -1.5, 2.5
"""Runs beyond these shares would flatten all the panels."""


def limits_figure(axes: list[tuple[Curve, Row]]) -> Figure:
    columns = 2 if len(axes) == 4 else min(len(axes), 3)
    rows = math.ceil(len(axes) / columns)
    figure, grid = panels(rows, columns, 0.5 + rows * (2.4 if columns > 1 else 3.2), sharey=True)
    entries: dict[str, Any] = {}
    for index, (ax, (curve, row)) in enumerate(zip(grid, axes, strict=False)):
        scale = LevelScale(row["key"], curve.levels)
        places = scale.at(curve.levels)
        entries |= _marks(ax, curve, places)
        values = np.array([mean_interval(runs).value for runs in run_shares(curve).T])
        values = np.where(np.isfinite(_means(curve)), _means(curve), values)
        known = np.isfinite(values)
        ax.plot(places[known], values[known], color=BLUE, linewidth=0.8, alpha=0.6)
        if curve.breaking and row["outcome"] == "breaks":
            ends = scale.at([curve.breaking.low, curve.breaking.high])
            span = ax.axvspan(*ends, color=ORANGE, alpha=0.3, linewidth=0, zorder=1)
            entries["95% interval of the limit"] = span
        scale.dress(ax.xaxis, 6 if columns == 3 else 8)
        if curve.levels[-1] < curve.levels[0]:
            ax.invert_xaxis()
        unit = quantity(row["key"])[1]
        ax.set_xlabel(shorten(capital(row["name"]), 44) + f" ({unit})" * (unit not in ("", "%")))
        ax.set_title(f"({chr(ord('a') + index)}) {row['limit'].partition(';')[0]}")
        ax.set_ylabel(LEFT * (index % columns == 0))
    for ax in grid[len(axes) :]:
        ax.remove()
    return _finished(figure, entries)


def comparisons_figure(curves: dict[str, Curve]) -> Figure:
    widths = {"width_ratios": [len(curve.cells) for curve in curves.values()]}
    figure, grid = panels(1, len(curves), 3, sharey=True, **widths)
    for ax, (title, curve) in zip(grid, curves.items(), strict=True):
        places = np.arange(len(curve.cells), dtype=float)
        entries = _marks(ax, curve, places)
        ax.set_xticks(places, [shorten(level, 12) for level in curve.levels], fontsize=8.5)
        ax.set_xlim(-0.5, len(places) - 0.5)
        ax.grid(False, axis="x")
        ax.set_title(title)
    grid[0].set_ylabel(LEFT)
    return _finished(figure, entries)


def _marks(ax: Axes, curve: Curve, places: np.ndarray) -> dict[str, Any]:
    share_axes(ax, curve.keep)
    runs = draw_runs(ax, places, run_shares(curve), BLUE)
    runs.set(markersize=3.8, alpha=0.45)
    (mean,) = ax.plot(places, _means(curve), "o", color=BLUE, mfc="white", mew=1.4, ms=5, zorder=4)
    draw_intervals(ax, places, curve.shares, BLUE)
    return {"one run": runs, "mean, with its 95% interval": mean}


def _means(curve: Curve) -> list[float]:
    """A share over one seed's own benefit would swing with that seed."""
    return [share.value if share.seeds >= ENOUGH_SEEDS else np.nan for share in curve.shares]


def _finished(figure: Figure, entries: dict[str, Any]) -> Figure:
    low, high = figure.axes[0].get_ylim()
    figure.axes[0].set_ylim(max(low, FURTHEST[0]), min(high, FURTHEST[1]))
    legend_below(figure, entries)
    return figure
