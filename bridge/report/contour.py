"""For a sweep over two impairments: the line at which half of the benefit is gone."""

from itertools import product
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from bridge.report.level_scale import LevelScale
from bridge.report.sensitivity import key_title
from bridge.report.style import INK, legend_below, panels
from bridge.study.statistics.curves import Curve
from bridge.study.statistics.surface import Surface, surface_of

MARKS: dict[str, tuple[str, dict[str, Any]]] = {
    "higher": ("clearly keeps half", {"marker": "o", "mfc": INK}),
    "unclear": ("unclear", {"marker": "o", "mfc": "white"}),
    "lower": ("clearly does not", {"marker": "x"}),
}


def contour(curves: list[Curve]) -> tuple[Figure, str] | None:
    """The figure and its caption."""
    if (surface := surface_of(curves)) is None:
        return None
    figure, (ax,) = panels(1, 1, 4.8)
    scales = [LevelScale(*each) for each in zip(surface.keys, surface.levels, strict=True)]
    x, y = (scale.at(levels) for scale, levels in zip(scales, surface.levels, strict=True))
    shares = np.ma.masked_invalid(surface.shares)
    steps = np.linspace(0, 1, 11)
    colours: dict[str, Any] = {"cmap": "RdBu", "vmin": -0.4, "vmax": 1.4}  # Its paler middle.
    filled = ax.contourf(x, y, shares.clip(0.001, 0.999), steps, **colours)
    bar = figure.colorbar(filled, format=PercentFormatter(1), pad=0.015)
    bar.set_label("Share of the benefit that is left")
    entries = {}
    if shares.min() < 0.5:
        ax.contour(x, y, shares, [0.5], colors=INK, linewidths=2.2)
        entries["half is gone"] = Line2D([], [], color=INK, linewidth=2.2)
    for verdict, (name, style) in MARKS.items():
        cells = product(enumerate(y), enumerate(x))
        if at := [(a, b) for (i, b), (j, a) in cells if surface.verdicts[i][j] == verdict]:
            style = {"color": INK, "ms": 6, "clip_on": False, "linestyle": "", **style}
            entries[name] = ax.plot(*zip(*at, strict=True), **style)[0]
    for scale, axis in zip(scales, (ax.xaxis, ax.yaxis), strict=True):
        scale.dress(axis, 10)
        axis.set_label_text(key_title(scale.key))
    ax.grid(False)
    legend_below(figure, entries)
    return figure, _caption(surface)


def _caption(surface: Surface) -> str:
    return (
        f"The share of the benefit at {surface.reference} that is left under both impairments. "
        "Marks are the tested combinations; colours and the line between them are interpolated."
    )
