"""The heat map of a sweep over two keys."""

import math
import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bridge.report.sensitivity import key_title, kpi_title
from bridge.report.style import INK, panels, shorten_all
from bridge.study.runs.values import label
from bridge.study.statistics.analysis import Results
from bridge.study.statistics.curves import Curve
from bridge.study.statistics.intervals import mean_interval
from bridge.study.statistics.kpis import number


def heat_map(results: Results, curves: list[Curve]) -> tuple[Figure, str] | None:
    """For a series that varies two keys beside the variant: the figure, and what it shows."""
    axis = curves[0].axis
    others = [key for key in curves[0].held if len({label(c.held[key]) for c in curves}) > 1]
    if axis is None or not set(others) - {"variant"} or len(curves[0].cells) < 2:
        return None
    paired, kpi = curves[0].paired, results.kpi
    cells = [
        {
            label(level): mean_interval(
                results.samples.difference(cell, kpi)
                if paired
                else results.samples.of(cell.point, kpi)
            ).value
            for level, cell in zip(curve.levels, curve.cells, strict=True)
        }
        for curve in curves
    ]
    # Levels that refinement added to only some curves would leave holes.
    columns = [level for level in cells[0] if all(level in row for row in cells)]
    values = np.array([[row[level] for level in columns] for row in cells])
    if not np.isfinite(values).any():
        return None
    figure, (ax,) = panels(1, 1, min(1.5 + 0.45 * len(curves), 9))
    _paint(figure, ax, values, paired, results.better)
    step = math.ceil(len(columns) / 16)
    ax.set_xticks(range(0, len(columns), step), shorten_all(columns[::step], 14))
    step = math.ceil(len(curves) / 40)
    rows = shorten_all([", ".join(label(c.held[key]) for key in others) for c in curves], 30)
    ax.set_yticks(range(0, len(rows), step), rows[::step])
    ax.set_xlabel(key_title(axis))
    ax.set_ylabel("\n".join(textwrap.fill(key_title(key), 16) for key in others))
    shown = kpi_title(kpi) + (", minus the baseline's" if paired else "")
    ax.set_title(shown)
    return figure, shown


def _paint(figure: Figure, ax: Axes, values: np.ndarray, signed: bool, better: str) -> None:
    reach = np.nanmax(np.abs(values)) or 1
    colours = ("RdBu" if signed else "viridis") + ("" if better == "higher" else "_r")
    limits: dict[str, Any] = {"vmin": -reach, "vmax": reach} if signed else {}
    edges = [np.arange(count + 1) - 0.5 for count in values.shape[::-1]]
    mesh = ax.pcolormesh(*edges, values, cmap=colours, edgecolors="white", linewidth=1, **limits)
    figure.colorbar(mesh, pad=0.015, aspect=4 * figure.get_figheight()).outline.set_visible(False)
    ax.grid(False)
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)
    if values.shape[1] <= 16 and values.shape[0] <= 25:
        for (row, column), value in np.ndenumerate(values):
            dark = np.isfinite(value) and np.dot(mesh.to_rgba(value), [0.3, 0.6, 0.1, 0]) < 0.55
            text = number(value, signed)
            ax.text(column, row, text, ha="center", va="center", color="white" if dark else INK)
