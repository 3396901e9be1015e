"""The marks that every figure of runs and of the benefit that is left is made of."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from bridge.report.style import GREY, INK
from bridge.study.statistics.curves import Curve
from bridge.study.statistics.evidence import Floats
from bridge.study.statistics.intervals import ENOUGH_SEEDS, Estimate


def draw_runs(ax: Axes, places: Floats, runs: Floats, colour: Any) -> Any:
    """`runs` has a row per seed and a column per place."""
    across = np.broadcast_to(places, runs.shape).ravel()
    return ax.plot(across, runs.ravel(), "o", color=colour, alpha=0.35, ms=3, mew=0, zorder=2)[0]


def draw_intervals(ax: Axes, places: Floats, estimates: Sequence[Estimate], colour: Any) -> None:
    """They do not widen the axes: one wide interval would flatten every curve."""
    _, low, high, seeds = np.array(estimates, dtype=float).T
    shown = (seeds >= ENOUGH_SEEDS) & np.isfinite(high - low)
    limits = ax.dataLim.frozen()
    ax.vlines(places[shown], low[shown], high[shown], color=colour, linewidth=1, zorder=2)
    ax.dataLim.set(limits)


def run_shares(curve: Curve) -> Floats:
    """Each run's benefit over the mean one at the reference."""
    shares: Floats = curve.benefits / np.nanmean(curve.benefits[:, 0])
    return shares


def share_axes(ax: Axes, keep: float) -> None:
    ax.axhline(keep, color=INK, linewidth=0.8, linestyle=":")
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.yaxis.set_major_formatter(PercentFormatter(1))
