"""Traffic along a road: positions on it, and flow, density and speed in time and space."""

import math
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray
from scipy.spatial import KDTree

Floats = NDArray[np.float64]
MOST_ROADS = 4
SPACING = 1.0
WIDEST_ANGLE = 50
"""Degrees between a vehicle and the road, beyond which it is crossing or oncoming."""


class Corridor:
    """A line to measure along, and a band from `left` to `right` of it, in metres."""

    def __init__(self, name: str, line: Floats, left: float, right: float) -> None:
        self.name, self._left, self._right = name, left, right
        along = np.r_[0, np.cumsum(np.hypot(*np.diff(line, axis=0).T))]
        self.length = float(along[-1])
        self._along = np.linspace(0, self.length, max(2, round(self.length / SPACING) + 1))
        points = np.column_stack([np.interp(self._along, along, axis) for axis in line.T])
        steps = np.gradient(points, axis=0)
        self._tangents = steps / np.maximum(np.hypot(*steps.T), 1e-9)[:, None]
        self._tree = KDTree(points)

    def locate(self, table: pl.DataFrame) -> pl.DataFrame:
        """The rows that lie on the road, with their `position` along it."""
        table = table.filter(pl.col("x").is_finite(), pl.col("y").is_finite())
        if "parked" in table.columns:
            table = table.filter(~pl.col("parked"))
        points = table.select("x", "y").to_numpy().astype(float)
        reach = max(self._left, self._right) + SPACING
        distance, nearest = self._tree.query(points, distance_upper_bound=reach)
        nearest = np.minimum(nearest, len(self._along) - 1)
        offset, tangent = points - self._tree.data[nearest], self._tangents[nearest]
        position = self._along[nearest] + (offset * tangent).sum(axis=1)
        aside = offset[:, 0] * tangent[:, 1] - offset[:, 1] * tangent[:, 0]
        on = np.isfinite(distance) & (aside >= -self._left) & (aside <= self._right)
        on &= (position >= 0) & (position < self.length)
        if "heading" in table.columns:
            heading = np.radians(table["heading"].to_numpy())
            ahead = np.sin(heading) * tangent[:, 0] + np.cos(heading) * tangent[:, 1]
            on &= ahead > math.cos(math.radians(WIDEST_ANGLE))
        return table.with_columns(position=position).filter(on)


def corridors_of(roads: pl.DataFrame, trajectories: pl.DataFrame) -> list[Corridor]:
    """The roads that the scenario names, or else the busiest route."""
    if len(roads):
        return [
            Corridor(name, np.column_stack([x, y]), 0.5, width + 0.5)
            for name, width, x, y in roads.select("road", "width", "x", "y").iter_rows()
        ][:MOST_ROADS]
    squares = [(pl.col(axis) // 25).alias(axis) for axis in "xy"]
    visits = trajectories.select("station", *squares).unique()
    traffic = visits.with_columns(load=pl.len().over("x", "y")).group_by("station").sum()
    busiest = traffic.sort("load", "station")["station"][-1]
    path = trajectories.filter(pl.col("station") == busiest).sort("time").select("x", "y")
    corridor = Corridor("the busiest route", path.to_numpy().astype(float), 8, 8)
    return [corridor] if corridor.length > 10 else []


def sample_interval(trajectories: pl.DataFrame) -> float | None:
    """Measured, because `output.sample` need not be a whole number of traffic steps."""
    gaps = np.diff(np.unique(trajectories["time"].to_numpy()))
    return float(gaps[gaps < 2.5 * gaps.min()].mean()) if len(gaps) else None


@dataclass
class Field:
    """Edie's measures, over all lanes, in cells of a row per stretch and a column per period."""

    times: Floats
    positions: Floats
    flow_vph: Floats
    density_per_km: Floats
    speed_kmh: Floats


def edie(
    located: pl.DataFrame, length: float, sample: float, period: float, metres: float
) -> Field:
    """Flow is the distance driven in a cell over its area, and density the time spent over it."""
    time = located["time"].to_numpy().astype(float)
    instants = round((time.max() - time.min()) / sample) + 1
    # Edges lie midway between samples, so that rounding cannot move one to another cell.
    edges = np.r_[np.arange(0, instants, max(1, round(period / sample))), instants]
    times = time.min() + (edges - 0.5) * sample
    positions = np.linspace(0, length, max(1, round(length / metres)) + 1)
    where, bins = (located["position"].to_numpy(), time), (positions, times)
    spent = sample * np.histogram2d(*where, bins)[0]
    driven = sample * np.histogram2d(*where, bins, weights=located["speed"].to_numpy())[0]
    area = np.outer(np.diff(positions), np.diff(times))
    speed = np.divide(driven, spent, out=np.full_like(spent, np.nan), where=spent > 0)
    return Field(times, positions, 3600 * driven / area, 1000 * spent / area, 3.6 * speed)
