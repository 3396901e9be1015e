"""The time that each class of road user loses, from SUMO's record of its trips."""

from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

import polars as pl

from bridge.errors import warn
from bridge.indicators.traffic import TrafficTotals
from bridge.traffic.outputs import elements
from bridge.traffic.setup import parse_time

_SUMS = "travel_time", "time_loss", "distance", "entry_delay"
_TRIP = pl.Schema({"kind": pl.String(), "name": pl.String(), **dict.fromkeys(_SUMS, pl.Float64())})


def time_loss(
    path: Path,
    totals: TrafficTotals,
    stations: pl.DataFrame,
    groups: Collection[str],
    since: float,
    free_flow: Mapping[str, Mapping[str, float]],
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
    trips = pl.DataFrame(list(_trips(path, totals, since)), _TRIP, orient="row")
    trips = classes.join(trips, ["kind", "name"], "left", maintain_order="left")
    return (
        _against_free_flow(trips, free_flow)
        .filter(pl.col("kind") != "rsu")
        .group_by("class")
        .agg(pl.col("distance").count().alias("trips"), pl.col(*_SUMS).sum().round(2))
        .sort("class")
    )


def time_loss_kpis(classes: pl.DataFrame) -> dict[str, float | None]:
    kpis: dict[str, float | None] = {}
    for name, _, time, loss, distance, _ in classes.iter_rows():
        kpis[f"{name}_time_loss_pct"] = 100 * loss / (time - loss) if time > loss else None
        kpis[f"{name}_travel_time_min_per_km"] = time / distance / 0.06 if distance else None
    return kpis


def _against_free_flow(
    trips: pl.DataFrame, free_flow: Mapping[str, Mapping[str, float]]
) -> pl.DataFrame:
    """Pauwels et al. 2022, 6.1.2. All trips of a class are measured in the same way."""
    given = [(flow, *entry) for flow, times in free_flow.items() for entry in times.items()]
    schema = {"flow": pl.String(), "class": pl.String(), "alone": pl.Float64()}
    times = pl.DataFrame(given, schema, orient="row")
    trips = trips.with_columns(flow=pl.col("name").str.replace(r"\.\d+$", ""))  # FLOW.NUMBER
    trips = trips.join(times, ["flow", "class"], "left", maintain_order="left")
    covered = set(times["class"])
    unknown = trips.filter(pl.col("alone").is_null(), pl.col("distance").is_not_null())
    for name, flow in unknown.select("class", "flow").iter_rows():
        if name in covered:
            covered.remove(name)
            warn(
                f"output.free_flow_times has no time for '{name}' in the flow '{flow}', so "
                f"{name}_time_loss_pct is against the speed limits. Add that time."
            )
    lost = pl.when(pl.col("class").is_in(list(covered))).then(
        pl.col("travel_time") - pl.col("alone")
    )
    return trips.with_columns(time_loss=lost.otherwise("time_loss"))


def _trips(path: Path, totals: TrafficTotals, since: float) -> Iterator[tuple[str | float, ...]]:
    """Those that reached their end from `since` on. Planned stops are no part of a trip."""
    for trip in (element.attrib for element in elements(path, "tripinfo")):
        if _counts(trip, since):
            name, (time, loss, distance) = trip["id"], _measures(trip)
            time += totals.held.get(name, 0.0) - parse_time(trip["stopTime"])
            loss += totals.hidden.get(name, 0.0)
            yield "vehicle", name, time, loss, distance, parse_time(trip["departDelay"])
    for person in elements(path, "personinfo"):
        for walk in person.iter("walk"):
            if _counts(walk.attrib, since):
                yield "person", person.attrib["id"], *_measures(walk.attrib), 0.0


def _counts(trip: dict[str, str], since: float) -> bool:
    ended = not trip["arrival"].startswith("-") and not trip.get("vaporized")
    return ended and parse_time(trip["arrival"]) >= since


def _measures(trip: dict[str, str]) -> tuple[float, float, float]:
    return parse_time(trip["duration"]), parse_time(trip["timeLoss"]), float(trip["routeLength"])
