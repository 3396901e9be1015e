"""Figures of one run that need no map: traffic along a road, and the radio."""

from itertools import cycle
from typing import Any

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from bridge.indicators.corridors import Corridor, edie
from bridge.report.roadmap import EVENTS, dots
from bridge.report.style import BLUE, COLOURS, GREY, INK, legend_below, panels, shorten

FEWEST_LINKS = 10


def time_space(
    road: Corridor, located: pl.DataFrame, events: pl.DataFrame, sample: float
) -> Figure:
    span = float(np.ptp(located["time"].to_numpy()))
    figure, axes = panels(3, 1, 7.6, sharex=True, sharey=True)
    metres = max(25.0, road.length / 100)
    fine = edie(located, road.length, sample, max(5.0, span / 150), metres)
    coarse = edie(located, road.length, sample, max(30.0, span / 60), 2 * metres)
    for ax, field, values, colours, title in (
        (axes[0], fine, fine.speed_kmh, "RdYlBu", "Speed (km/h)"),
        (axes[1], coarse, coarse.flow_vph, "viridis", "Flow over all lanes (veh/h)"),
    ):
        mesh = ax.pcolormesh(field.times, field.positions, values, cmap=colours, vmin=0)
        mesh.set_rasterized(True)
        figure.colorbar(mesh, ax.inset_axes((1.015, 0, 0.014, 1)))
        ax.set_title(title)
        ax.grid(False)
    entries, here = {}, road.locate(events)
    for kind, (name, *look) in EVENTS.items():
        if len(these := here.filter(pl.col("kind") == kind)):
            style: list[Any] = look
            entries[f"{name} ({len(these):,})"] = dots(
                axes[2], these["time"], these["position"], *style
            )
    axes[2].set_title("Events" if entries else "Events: none on this road")
    axes[2].set(xlabel="Time (s)", xlim=fine.times[[0, -1]], ylim=(0, road.length))
    for ax in axes:
        ax.set_ylabel("Position (m)")
    legend_below(figure, entries)
    return figure


def fundamental(roads: list[tuple[Corridor, pl.DataFrame]], sample: float) -> Figure:
    figure, (flow, speed) = panels(1, 2, 3.6, sharex=True)
    entries = {}
    for (road, located), colour in zip(roads, COLOURS, strict=False):
        field = edie(located, road.length, sample, 60, 200)
        used = field.density_per_km > 0
        if used.shape[1] > 1:
            used[:, -1] = False  # The last period may be only a moment long.
        density = field.density_per_km[used]
        entries[road.name] = dots(flow, density, field.flow_vph[used], colour, size=7)
        dots(speed, density, field.speed_kmh[used], colour, size=7)
    for ax, title in ((flow, "Flow (veh/h)"), (speed, "Speed (km/h)")):
        ax.set(title=title, xlabel="Density (veh/km)", xlim=(0, None), ylim=(0, None))
    legend_below(figure, entries if len(entries) > 1 else {})
    return figure


def links(delivery: pl.DataFrame, latency: pl.DataFrame) -> Figure:
    figure, (by_distance, by_delay) = panels(1, 2, 3.6)
    entries = {}
    for kind, colour in zip(sorted(delivery["type"].unique()), cycle([*COLOURS, GREY, INK])):
        bins = delivery.filter(pl.col("type") == kind, pl.col("links") >= FEWEST_LINKS)
        bins = bins.sort("distance")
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


def channel_load(channel: pl.DataFrame) -> Figure:
    figure, (busy, frames, age) = panels(1, 3, 2.9, sharex=True)
    time = channel["time"].to_numpy()
    most, mean = (100 * channel[f"busy_ratio_{n}"].cast(pl.Float64) for n in ("max", "mean"))
    entries = {
        "busiest station": busy.plot(time, most, color=GREY, linewidth=0.7)[0],
        "mean": busy.plot(time, mean, color=BLUE, linewidth=1)[0],
    }
    if (most.fill_nan(0) > 0).any():
        busy.legend(entries.values(), entries, fontsize=8)
    else:
        busy.text(
            0.5, 0.5, "not measured by\nthis channel model", transform=busy.transAxes, ha="center"
        )
    frames.plot(time, channel["frames"], color=BLUE, linewidth=1)
    age.plot(time, channel["age_ms_mean"].cast(pl.Float64), color=BLUE, linewidth=1)
    titles = ("Channel busy (%)", "Frames per second", "Age of information (ms)")
    for ax, title in zip((busy, frames, age), titles, strict=True):
        ax.set(title=title, xlabel="Time (s)", ylim=(0, None))
    return figure
