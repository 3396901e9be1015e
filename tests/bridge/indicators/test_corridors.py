import numpy as np
import polars as pl
import pytest
from synthetic_results import steady_traffic

from bridge.indicators.corridors import Corridor, corridors_of, edie


def test_edies_measures_of_steady_traffic():
    road = Corridor("main", np.array([[0.0, 0], [1000, 0]]), 0.5, 3.7)
    located = road.locate(steady_traffic().filter(pl.col("time") >= 60))
    field = edie(located, road.length, sample=1, period=60, metres=200)
    assert field.flow_vph == pytest.approx(np.full((5, 2), 1800))
    assert field.density_per_km == pytest.approx(np.full((5, 2), 25))
    assert field.speed_kmh == pytest.approx(np.full((5, 2), 72))


def test_only_traffic_on_the_road_and_in_its_direction_counts():
    road = Corridor("bend", np.array([[0.0, 0], [100, 0], [100, 100]]), 0.5, 7)
    rows = {
        "on it": (40, -2, 90),
        "past the bend": (105, 30, 0),
        "other carriageway": (40, 2, 90),
        "oncoming": (40, -2, 270),
        "crossing": (40, -2, 0),
        "beside it": (40, -9, 90),
        "before it": (-3, -2, 90),
    }
    table = pl.DataFrame(list(rows.values()), schema=["x", "y", "heading"], orient="row")
    located = road.locate(table.with_columns(name=pl.Series(list(rows))))
    assert located["name"].to_list() == ["on it", "past the bend"]
    assert located["position"].to_list() == pytest.approx([40, 130])


def test_without_named_roads_the_busiest_route_is_taken():
    traffic = steady_traffic()
    lone = traffic.filter(pl.col("station") == 1).with_columns(
        x=3 * pl.col("x"), y=pl.col("y") + 500, station=pl.col("station") + 1000
    )
    (route,) = corridors_of(pl.DataFrame(), pl.concat([traffic, lone]))
    assert route.length == pytest.approx(980)
    assert route.locate(lone).is_empty()
