"""The section of a run's page on its traffic: along its roads, or over a whole network."""

from typing import Any

import numpy as np
import polars as pl
from matplotlib.figure import Figure

from bridge.indicators.corridors import Corridor, corridors_of, edie
from bridge.report.page import Block, chart
from bridge.report.roadmap import EVENTS, RoadMap, dots, read_table, speed_map
from bridge.report.style import BLUE, COLOURS, RED, legend_below, panels
from bridge.results import Run

_MOTION = "time", "station", "x", "y", "speed", "heading"
MAIN_ROUTE_SHARE = 0.5
"""Of all driving. A network whose busiest route has less is shown as a whole."""


def traffic(
    run: Run, network: RoadMap, trajectories: pl.DataFrame, events: pl.DataFrame, sample: float
) -> list[Block]:
    vehicles = read_table(run, "stations").filter(pl.col("kind") == "vehicle")["station"]
    driven = trajectories.filter(pl.col("station").is_in(vehicles.implode()))
    if "parked" in driven.columns:
        driven = driven.filter(~pl.col("parked"))
    if driven.is_empty():
        return []
    named, places = read_table(run, "roads"), driven.select(_MOTION)
    roads = [(road, road.locate(places)) for road in corridors_of(named, places)]
    least = 1 if len(named) else MAIN_ROUTE_SHARE * len(places)
    if roads := [(road, located) for road, located in roads if len(located) >= least]:
        return _along(roads, events, sample)
    caption = "The vehicles in the network, and their mean speed."
    blocks = [chart("traffic", _totals(driven), caption)]
    if "edge" in driven.columns:
        caption = f"The mean speed on each road. Nobody drove on the grey ones.{network.note}"
        blocks.append(chart("speeds", speed_map(network, driven), caption))
    return blocks


def _along(
    roads: list[tuple[Corridor, pl.DataFrame]], events: pl.DataFrame, sample: float
) -> list[Block]:
    blocks = [
        chart(
            f"time-space-{index}",
            _time_space(road, located, events, sample),
            f"Traffic along {road.name}, by Edie's definitions. It drives upwards.",
        )
        for index, (road, located) in enumerate(roads, 1)
    ]
    caption = "The fundamental diagram, over all lanes. A dot is about 200 m of road for a minute."
    return [*blocks, chart("fundamental-diagram", _fundamental(roads, sample), caption)]


def _totals(driven: pl.DataFrame) -> Figure:
    speed = pl.col("speed")
    totals = driven.group_by("time").agg(
        all=pl.len(), halted=(speed <= 0.1).sum(), kmh=speed.mean()
    )
    totals = totals.sort("time").gather_every(1 + len(totals) // 2000)
    figure, (count, mean) = panels(1, 2, 2.8, sharex=True)
    count.plot(totals["time"], totals["all"], color=BLUE, label="all")
    count.plot(totals["time"], totals["halted"], color=RED, label="standing")
    count.legend(fontsize=8)
    mean.plot(totals["time"], 3.6 * totals["kmh"], color=BLUE)
    for ax, title in ((count, "Vehicles"), (mean, "Mean speed (km/h)")):
        ax.set(title=title, xlabel="Time (s)", ylim=(0, None))
    return figure


def _time_space(
    road: Corridor, located: pl.DataFrame, events: pl.DataFrame, sample: float
) -> Figure:
    span = float(np.ptp(located["time"].to_numpy()))
    here = road.locate(events).filter(pl.col("kind").is_in(list(EVENTS)))
    rows = 3 if len(here) else 2
    figure, axes = panels(rows, 1, 0.4 + 2.4 * rows, sharex=True, sharey=True)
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
    entries = {}
    for kind, (name, *look) in EVENTS.items():
        if len(these := here.filter(pl.col("kind") == kind)):
            style: list[Any] = look
            entries[f"{name} ({len(these):,})"] = dots(
                axes[2], these["time"], these["position"], *style
            )
            axes[2].set_title("Events")
    axes[-1].set(xlabel="Time (s)", xlim=fine.times[[0, -1]], ylim=(0, road.length))
    for ax in axes:
        ax.set_ylabel("Position (m)")
    legend_below(figure, entries)
    return figure


def _fundamental(roads: list[tuple[Corridor, pl.DataFrame]], sample: float) -> Figure:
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
