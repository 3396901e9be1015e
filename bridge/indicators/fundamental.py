"""The fundamental diagram as a table: for the whole network, and as the report draws it."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import polars as pl

from bridge.indicators.corridors import Field, corridors_of, edie, sample_interval

_PERIOD, _METRES = 60.0, 200.0


def fundamental_diagram(table: Callable[[str], pl.DataFrame]) -> Iterator[dict[str, Any]]:
    """The columns for the network, and then for each road, from a run's tables by name."""
    vehicles = table("stations").filter(pl.col("kind") == "vehicle")["station"]
    driven = table("trajectories").filter(
        pl.col("station").is_in(vehicles.implode()), ~pl.col("parked")
    )
    if (sample := sample_interval(driven)) is None:
        return
    edges = table("lanes").filter(~pl.col("internal")).unique("edge", keep="first")
    length = round(float(edges["length"].sum()), 2)
    yield _columns(None, edie(driven.with_columns(position=0.0), length, sample, _PERIOD, length))
    roads = table("roads")
    for some in roads.iter_slices(1):
        for road in corridors_of(some, driven):
            if len(located := road.locate(driven)):
                yield _columns(road.name, edie(located, road.length, sample, _PERIOD, _METRES))


def _columns(road: str | None, field: Field) -> dict[str, Any]:
    stretch, period = np.indices(field.flow_vph.shape).reshape(2, -1)
    return {
        "road": [road] * len(period),
        "begin": field.times[period],
        "end": field.times[period + 1],
        "from_m": field.positions[stretch],
        "to_m": field.positions[stretch + 1],
        "flow_vph": field.flow_vph.ravel(),
        "density_per_km": field.density_per_km.ravel(),
        "speed_kmh": pl.Series(field.speed_kmh.ravel(), nan_to_null=True),
    }
