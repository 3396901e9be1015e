"""The time that each class of road user loses, from SUMO's record of its trips."""

from collections.abc import Collection, Iterator
from pathlib import Path

import polars as pl

from bridge.traffic.outputs import elements
from bridge.traffic.setup import parse_time

_SUMS = "travel_time", "time_loss", "distance"
_TRIP = pl.Schema({"kind": pl.String(), "name": pl.String(), **dict.fromkeys(_SUMS, pl.Float64())})


def time_loss(
    path: Path, stations: pl.DataFrame, groups: Collection[str], since: float
) -> pl.DataFrame:
    """A row per class: a vehicle's group or else its SUMO type, and `pedestrian`."""
    own_type = pl.col("type").str.split("@").list.first()  # without SUMO's suffix for a copy
    classes = stations.select(
        "kind",
        "name",
        pl.when(pl.col("kind") == "person")
        .then(pl.lit("pedestrian"))
        .when(pl.col("group").is_in(list(groups)))
        .then("group")
        .otherwise(own_type)
        .alias("class"),
    ).unique(["kind", "name"], keep="first", maintain_order=True)
    trips = pl.DataFrame(list(_trips(path, since)), _TRIP, orient="row")
    return (
        classes.join(trips, ["kind", "name"], "left", maintain_order="left")
        .filter(pl.col("kind") != "rsu")
        .group_by("class")
        .agg(pl.col("distance").count().alias("trips"), pl.col(*_SUMS).sum().round(2))
        .sort("class")
    )


def time_loss_kpis(classes: pl.DataFrame) -> dict[str, float | None]:
    kpis: dict[str, float | None] = {}
    for name, _, time, loss, distance in classes.iter_rows():
        kpis[f"{name}_time_loss_pct"] = 100 * loss / (time - loss) if time > loss else None
        kpis[f"{name}_travel_time_min_per_km"] = time / distance / 0.06 if distance else None
    return kpis


def _trips(path: Path, since: float) -> Iterator[tuple[str, str, float, float, float]]:
    """Those that ended from `since` on. Planned stops are no part of a trip."""
    for tag, kind in (("tripinfo", "vehicle"), ("personinfo", "person")):
        for element in elements(path, tag):
            for trip in [element] if kind == "vehicle" else element.iter("walk"):
                given = trip.attrib
                if not given["arrival"].startswith("-") and parse_time(given["arrival"]) >= since:
                    time = parse_time(given["duration"]) - parse_time(given.get("stopTime", "0"))
                    loss, distance = parse_time(given["timeLoss"]), float(given["routeLength"])
                    yield kind, element.attrib["id"], time, loss, distance
