"""The sections of a run's page on its messages and its advice."""

from itertools import cycle
from typing import Any

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from bridge.report.advice import palette
from bridge.report.page import Block, chart, table
from bridge.report.roadmap import RoadMap, coverage_map, lost_advice_map, read_table
from bridge.report.style import BLUE, COLOURS, GREY, INK, legend_below, panels, shorten
from bridge.results import Run
from bridge.study.runs.values import frame
from bridge.study.statistics.kpis import number, percent

FEWEST_LINKS = 10


def radio(run: Run, roads: RoadMap) -> list[Block]:
    blocks = _messages(run.summary.get("comm", {}))
    if figure := coverage_map(roads, read_table(run, "coverage")):
        caption = (
            "RSU coverage: the share of their frames that reached vehicles, by 25 m square. "
            "Grey road had no vehicle with a radio within channel.horizon of an RSU."
        )
        blocks.append(chart("coverage", figure, caption + roads.note))
    delivery = read_table(run, "delivery").filter(pl.col("links") >= FEWEST_LINKS)
    if len(delivery):
        figure = _links(delivery, read_table(run, "latency"))
        caption = (
            "Delivery by distance, and latency, for each message type. Distances with fewer than "
            f"{FEWEST_LINKS} links are left out."
        )
        blocks.append(chart("delivery-and-latency", figure, caption))
    if (channel := read_table(run, "channel"))["frames"].sum():
        caption = "The load on the channel, second by second."
        blocks.append(chart("channel-load", _channel_load(channel), caption))
    return blocks


def advice_fates(roads: RoadMap, advice: pl.DataFrame) -> list[Block]:
    if advice.is_empty():
        return []
    counts = advice.group_by(pl.col("kind").cast(pl.String), "outcome").len("count")
    counts = counts.with_columns(share=pl.col("count") / pl.col("count").sum().over("kind"))
    counts = counts.sort("kind", "outcome")
    shown = [
        row | {"count": number(row["count"]), "share": percent(row["share"])}
        for row in counts.to_dicts()
    ]
    blocks = [table("advice", "What became of each kind of advice.", shown, counts)]
    if len(lost := advice.filter("lost")):
        caption = "Where the vehicles were when the advice that they never got was issued."
        figure = lost_advice_map(roads, lost, palette(advice["outcome"]))
        blocks.append(chart("advice-lost", figure, caption + roads.note))
    return blocks


def _messages(comm: dict[str, Any]) -> list[Block]:
    rows = [
        {"type": kind, "sent": counts["sent"], "received": counts["received"]}
        | {f"lost: {cause}".replace("_", " "): n for cause, n in counts["lost"].items() if n}
        | {"mean latency (ms)": counts["latency_ms_mean"]}
        for kind, counts in comm.items()
        if counts["sent"]
    ]
    if not rows:
        return []
    columns = sorted({key: 0 for row in rows for key in row}, key=lambda key: "latency" in key)
    data = frame(rows, columns).with_columns(pl.selectors.starts_with("lost").fill_null(0))
    shown = [
        {key: value if key == "type" else number(value) for key, value in row.items()}
        for row in data.to_dicts()
    ]
    caption = "Frames sent, and their links to receivers: delivered, or lost by cause."
    return [table("messages", caption, shown, data)]


def _links(delivery: pl.DataFrame, latency: pl.DataFrame) -> Figure:
    figure, (by_distance, by_delay) = panels(1, 2, 3.6)
    entries = {}
    for kind, colour in zip(sorted(delivery["type"].unique()), cycle([*COLOURS, GREY, INK])):
        bins = delivery.filter(pl.col("type") == kind).sort("distance")
        ratio = 100 * bins["received"] / bins["links"]
        entries[shorten(kind, 20)] = by_distance.plot(bins["distance"], ratio, ".-", color=colour)[
            0
        ]
        _cumulative(by_delay, latency.filter(pl.col("type") == kind, pl.col("count") > 0), colour)
    by_distance.set(title="Delivered (%)", xlabel="Distance (m)", xlim=(0, None), ylim=(-2, 102))
    by_delay.set(title="Deliveries within this latency (%)", xlabel="Latency (ms)", ylim=(-2, 102))
    used = latency.filter(pl.col("count") > 0)
    ends = used["to_ms"].filter(used["to_ms"].is_finite()).to_numpy()
    if len(ends) and ends.max() > 30 * ends.min() > 0:
        by_delay.set_xscale("log")
        by_delay.set_xlim(ends.min() / 2, ends.max() * 1.2)
        by_delay.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        by_delay.xaxis.set_minor_formatter(NullFormatter())
    legend_below(figure, entries)
    return figure


def _cumulative(ax: Axes, bins: pl.DataFrame, colour: str) -> None:
    if len(bins):
        bins = bins.sort("from_ms")
        shares = np.r_[0, 100 * bins["count"].cum_sum().to_numpy() / bins["count"].sum()]
        edges = bins.select("from_ms", "to_ms").to_numpy().ravel()
        ax.plot(edges, np.repeat(shares, 2)[1:-1], color=colour)


def _channel_load(channel: pl.DataFrame) -> Figure:
    """A panel for each measure that the run has."""
    channel = channel.cast(pl.Float64).with_columns(pl.col("^busy.*$") * 100)
    titles = {
        "busy_ratio_mean": "Channel busy (%)",
        "frames": "Frames per second",
        "age_ms_mean": "Age of information (ms)",
    }
    measured = [column for column in titles if (channel[column].fill_nan(0) > 0).any()]
    figure, axes = panels(1, len(measured), 2.7, sharex=True)
    for ax, column in zip(axes, measured, strict=True):
        ax.plot(channel["time"], channel[column], color=BLUE, linewidth=1, label="mean")
        if column == "busy_ratio_mean":
            most = channel["busy_ratio_max"]
            ax.plot(channel["time"], most, color=GREY, linewidth=0.7, label="busiest station")
            ax.legend(fontsize=8)
        ax.set(title=titles[column], xlabel="Time (s)", ylim=(0, None))
    return figure
