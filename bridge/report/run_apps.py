"""The section of a run's page on what its apps recorded."""

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bridge.report.page import Block, chart
from bridge.report.style import BLUE, panels, shorten
from bridge.study.statistics.kpis import capital, kpi_named

MOST_PANELS = 9
_PERIODS = 30


def recorded(metrics: pl.DataFrame, names: list[str], span: tuple[float, float]) -> list[Block]:
    """A panel for each of `names` that has values, over the times in `span`."""
    by_name = metrics.partition_by("name", as_dict=True)
    series = {name: by_name[name,] for name in names if (name,) in by_name}
    if not series:
        return []
    caption = (
        "A count is a running total. A measurement is the mean of each period, in a band that "
        "holds 80% of its values."
    )
    if len(series) > MOST_PANELS:
        caption += f" These are the first {MOST_PANELS} of {len(series)}."
    return [chart("recorded", _figure(dict(list(series.items())[:MOST_PANELS]), span), caption)]


def _figure(series: dict[str, pl.DataFrame], span: tuple[float, float]) -> Figure:
    columns = 2 if len(series) == 4 else min(len(series), 3)
    rows = -(-len(series) // columns)
    figure, axes = panels(rows, columns, 0.4 + 2.1 * rows)
    for ax in axes[len(series) :]:
        ax.remove()
    for ax, (name, values) in zip(axes, series.items(), strict=False):
        summed = "summed" in values.columns and values["summed"][0]
        (_total if summed else _mean)(ax, values.sort("time"), span)
        title = shorten(capital(kpi_named(name).title), 120 // columns)
        ax.set(title=title, xlabel="Time (s)", xlim=span)
    return figure


def _total(ax: Axes, values: pl.DataFrame, span: tuple[float, float]) -> None:
    totals = (
        values.select("time", pl.col("value").cum_sum()).unique("time", keep="last").sort("time")
    )
    shown = totals.reverse().gather_every(1 + len(totals) // 1000).reverse()
    heights = np.r_[0, shown["value"], shown["value"][-1]]
    ax.step(np.r_[span[0], shown["time"], span[1]], heights, where="post", color=BLUE)


def _mean(ax: Axes, values: pl.DataFrame, span: tuple[float, float]) -> None:
    period = (pl.col("time") - span[0]) // ((span[1] - span[0]) / _PERIODS)
    value = pl.col("value")
    means = values.group_by(period.alias("period"), maintain_order=True).agg(
        pl.col("time").mean(), mean=value.mean(), low=value.quantile(0.1), high=value.quantile(0.9)
    )
    ax.fill_between(means["time"], means["low"], means["high"], color=BLUE, alpha=0.15, lw=0)
    ax.plot(means["time"], means["mean"], ".-", color=BLUE, linewidth=1.2)
