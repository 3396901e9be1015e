"""The road map, and what is drawn on it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from bridge.errors import InputError
from bridge.report.style import BLUE, INK, ORANGE, PINK, RED, WIDTH_INCH, legend_below, panels
from bridge.results import Run

FLATTEST, TALLEST = 0.16, 0.72
"""The limits of a map's height over its width."""
SURROUNDINGS = 200
"""Metres of map around the traffic, where that keeps to a part of the network."""
SQUARE = 25
"""The side of a square of the coverage table, in metres."""
EVENTS = {
    "tor": ("takeover request", BLUE, "o", 9),
    "mrm": ("minimum-risk manoeuvre", ORANGE, "s", 20),
    "critical": ("critical event", RED, "x", 20),
    "teleport": ("teleport", PINK, "D", 20),
    "removed": ("vehicle removed", PINK, "v", 20),
    "collision": ("collision", INK, "*", 70),
}


def read_table(run: Run, name: str) -> pl.DataFrame:
    try:
        return run.table(name)
    except (OSError, pl.exceptions.PolarsError):
        raise InputError(f"{run.folder}: {name}.parquet is damaged. Repeat the run.") from None


@dataclass
class RoadMap:
    lanes: pl.DataFrame
    buildings: pl.DataFrame
    rsus: pl.DataFrame
    box: tuple[float, float, float, float]
    """Left, bottom, width and height."""
    stretch: float
    """How much larger the scale is in y than in x. At true scale a motorway is a hairline."""

    @classmethod
    def of(cls, run: Run, visited: pl.DataFrame | None = None) -> "RoadMap":
        """The whole network, or only the `visited` points if they lie in a small part of it."""
        lanes = read_table(run, "lanes")
        if lanes.is_empty():
            raise InputError(f"{run.folder}: has no road map to report on. Repeat the run.")
        rsus = read_table(run, "stations").filter(pl.col("kind") == "rsu")
        xs, ys = (np.concatenate([*lanes[c].to_list(), rsus[c].to_numpy()]) for c in "xy")
        if visited is not None and len(visited):
            xs, ys = _focus(xs, ys, visited["x"].to_numpy(), visited["y"].to_numpy())
        width, height = 1.04 * np.ptp(xs) + 20, 1.1 * np.ptp(ys) + 20
        width = max(width, height / TALLEST)
        if height > width * FLATTEST / 2:
            height = max(height, width * FLATTEST)
        left, bottom = (xs.min() + xs.max() - width) / 2, (ys.min() + ys.max() - height) / 2
        box = (float(left), float(bottom), float(width), float(height))
        stretch = float(max(1, round(FLATTEST * width / height)))
        return cls(lanes, read_table(run, "buildings"), rsus, box, stretch)

    @property
    def note(self) -> str:
        return f" The map is stretched {self.stretch:.0f} times in y." if self.stretch > 1 else ""

    def figure(self, count: int = 1) -> tuple[Figure, list[Axes]]:
        """`count` maps: one above the other if they are flat, else in two columns."""
        left, bottom, width, height = self.box
        shape = self.stretch * height / width
        columns = 2 if count > 1 and shape > 0.3 else 1
        rows = -(-count // columns)
        each = (WIDTH_INCH / columns - 0.9) * shape + 0.35
        figure, axes = panels(rows, columns, 0.8 + rows * each, sharex=True, sharey=True)
        for ax in axes[count:]:
            ax.remove()
        for ax in axes[:count]:
            self._draw(ax, (WIDTH_INCH / columns - 0.9) * 72 * self.stretch / width)
            ax.set(xlim=(left, left + width), ylim=(bottom, bottom + height), aspect=self.stretch)
            ax.set(xlabel="x (m)", ylabel="y (m)")
            ax.label_outer()
        return figure, axes[:count]

    def _draw(self, ax: Axes, points_per_metre: float) -> None:
        ax.grid(False)
        ax.add_collection(PolyCollection(_shapes(self.buildings), color="#efe9df", linewidth=0))
        widths = np.maximum(0.9 * self.lanes["width"].to_numpy() * points_per_metre, 0.8)
        roads = LineCollection(_shapes(self.lanes), color="#d5d9df", linewidths=widths, zorder=1)
        roads.set_rasterized(len(self.lanes) > 1000)
        ax.add_collection(roads)
        ax.plot(
            self.rsus["x"], self.rsus["y"], "^", color=INK, ms=7, mec="white", mew=0.6, zorder=5
        )

    def legend(self, figure: Figure, entries: dict[str, Any]) -> None:
        rsu = {"RSU": figure.axes[0].lines[0]} if len(self.rsus) else {}
        legend_below(figure, entries | rsu)


def _focus(xs: np.ndarray, ys: np.ndarray, *visited: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    x, y = (np.array([axis.min() - SURROUNDINGS, axis.max() + SURROUNDINGS]) for axis in visited)
    is_small = np.hypot(np.ptp(x), np.ptp(y)) < np.hypot(np.ptp(xs), np.ptp(ys)) / 2
    is_flat = np.ptp(ys) < np.ptp(y)  # a single road is better shown whole, and stretched
    return (x, y) if is_small and not is_flat else (xs, ys)


def _shapes(table: pl.DataFrame) -> list[np.ndarray]:
    return [np.column_stack(row) for row in table.select("x", "y").iter_rows()]


def dots(ax: Axes, x: Any, y: Any, colour: str, marker: str = "o", size: float = 12) -> Any:
    edge: dict[str, Any] = {"linewidths": 1.1 if marker == "x" else 0}
    many = len(x) > 1500
    return ax.scatter(
        x, y, size, colour, marker=marker, alpha=0.8, zorder=3, rasterized=many, **edge
    )


def event_map(roads: RoadMap, events: pl.DataFrame) -> Figure | None:
    """A map for each kind of event that happened."""
    kinds = [kind for kind in EVENTS if (events["kind"] == kind).any()]
    if not kinds:
        return None
    figure, axes = roads.figure(len(kinds))
    for ax, kind in zip(axes, kinds, strict=True):
        name, colour, marker, size = EVENTS[kind]
        these = events.filter(pl.col("kind") == kind)
        dots(ax, these["x"], these["y"], colour, marker, size + 6)
        ax.set_title(f"{name.capitalize()}s: {len(these):,}")
    roads.legend(figure, {})
    return figure


def coverage_map(roads: RoadMap, coverage: pl.DataFrame) -> Figure | None:
    squares = coverage.filter(pl.col("links") > 0)
    if squares.is_empty():
        return None
    figure, (ax,) = roads.figure()
    # Where two edges meet in line, the lane between them is a point.
    long = [shapely.LineString(s) for s in _shapes(roads.lanes) if np.ptp(s, axis=0).any()]
    lines = shapely.segmentize(long, SQUARE / 2)
    pieces = np.concatenate(
        [np.stack([p[:-1], p[1:]], 1) for p in map(shapely.get_coordinates, lines)]
    )
    cell = [(pl.col(axis) // SQUARE).cast(pl.Int64) for axis in "xy"]
    shares = squares.select(*cell, share=100 * pl.col("received") / pl.col("links"))
    middles = pl.DataFrame(pieces.mean(axis=1), ["x", "y"], orient="row").select(cell)
    share = middles.join(shares, ["x", "y"], "left", maintain_order="left")["share"].to_numpy()
    known = np.isfinite(share)
    _paint(ax, list(pieces[known]), share[known], "viridis", 100, "Delivered (%)")
    roads.legend(figure, {})
    return figure


def speed_map(roads: RoadMap, driven: pl.DataFrame) -> Figure:
    figure, (ax,) = roads.figure()
    speeds = driven.group_by("edge").agg(kmh=3.6 * pl.col("speed").mean())
    lanes = roads.lanes.join(speeds, "edge", maintain_order="left")
    top = max(10.0, float(np.quantile(3.6 * driven["speed"].to_numpy(), 0.98)))
    _paint(ax, _shapes(lanes), lanes["kmh"].to_numpy(), "plasma", top, "Mean speed (km/h)")
    roads.legend(figure, {})
    return figure


def _paint(
    ax: Axes, lines: list[np.ndarray], values: np.ndarray, colours: str, top: float, title: str
) -> None:
    """Over the grey lanes, with a colour bar."""
    width = max(np.median(ax.collections[1].get_linewidth()), 2)
    painted = LineCollection(lines, cmap=colours, linewidths=width, rasterized=True)
    painted.set(array=values, clim=(0, top), antialiased=False)
    ax.add_collection(painted)
    ax.figure.colorbar(painted, ax.inset_axes((1.015, 0, 0.014, 1)), label=title)


def lost_advice_map(roads: RoadMap, lost: pl.DataFrame, colours: dict[str, str]) -> Figure:
    figure, (ax,) = roads.figure()
    entries = {}
    for outcome, count in lost["outcome"].value_counts().sort("count", descending=True).iter_rows():
        these = lost.filter(pl.col("outcome") == outcome).gather_every(1 + len(lost) // 20_000)
        entries[f"{outcome} ({count:,})"] = dots(ax, these["x"], these["y"], colours[outcome])
    roads.legend(figure, entries)
    return figure
