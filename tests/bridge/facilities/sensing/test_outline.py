import math

import numpy as np
import pytest
import shapely

from bridge.facilities.sensing.outline import MAX_POINTS, mark
from bridge.facilities.sensing.sensors import OCCLUSION, SensorModel, sense
from bridge.facilities.sensing.view import region
from bridge.facilities.table import blank_row, index
from messages import StationType
from netsim_adapters.propagation.walls import build_walls

CAR = {"type": StationType.CAR, "length": 5.0, "width": 1.8}
PERSON = {"type": StationType.PEDESTRIAN, "length": 0.2, "width": 0.5}


def table(users):
    rows = np.concatenate([blank_row() for _ in users])
    for number, (row, user) in enumerate(zip(rows, users, strict=True), 1):
        for key, value in user.items():
            row[key] = value
        angle = math.radians(row["heading"])
        row["id"], row["east"], row["north"] = number, math.sin(angle), math.cos(angle)
    return rows


def view(rows, buildings=(), occlusion=True):
    return (
        index(rows, 100.0),
        build_walls(buildings),
        SensorModel(1, 0.0, 0.0, OCCLUSION[occlusion]),
    )


def seen(others=(), buildings=(), occlusion=True, **sensor):
    """By a sensor at the origin that looks north, 100 m far."""
    rows = table([{"sensor_range": 100, "field_of_view": 360, **sensor}, *others])
    return shapely.Polygon(region(rows, 0, view(rows, buildings, occlusion), 100.0))


def box(*bounds):
    return np.array(shapely.box(*bounds).exterior.coords)


def test_an_open_view_is_a_polygon_within_the_range():
    assert seen().area == pytest.approx(24 * 100**2 / 2 * math.sin(math.radians(15)))


def test_a_field_of_view_is_a_sector_around_the_heading():
    sector = seen(field_of_view=90, heading=90)
    assert sector.bounds == pytest.approx((0, -70.71, 100, 70.71), abs=0.01)


def test_a_corner_limits_the_view_along_the_cross_street():
    """From 30 m before the street's middle, past a corner 10 m aside and 20 m ahead: 15 m."""
    shape = seen(buildings=[box(10, -50, 200, 20)])
    along = shape.intersection(shapely.LineString([(0, 30), (100, 30)]))
    assert along.length == pytest.approx(15)


@pytest.mark.parametrize(("occlusion", "hidden"), [(True, 2), ("buildings", 1), (False, 0)])
def test_what_hides_is_chosen_by_the_key(occlusion, hidden):
    shape = seen([{**CAR, "y": 20}], [box(10, -5, 20, 5)], occlusion)
    assert shapely.contains_xy(shape, [0, 50, -50], [50, 0, 0]).sum() == 3 - hidden


@pytest.mark.parametrize("seed", range(40))
def test_whoever_stands_in_the_region_is_sensed_and_few_outside_are(seed):
    random = np.random.default_rng(seed)

    def scattered(body, count):
        return [
            {**body, "x": x, "y": y, "heading": random.uniform(0, 360)}
            for x, y in random.uniform(-100, 100, (count, 2))
        ]

    sensor = {**CAR, "sensor_range": 100, "field_of_view": (360, 360, 250, 70)[seed % 4]}
    rows = table(
        [sensor | {"heading": 37 * seed % 360}, *scattered(PERSON, 400), *scattered(CAR, 8)]
    )
    corners = random.uniform(-120, 120, (seed % 12, 1, 2))
    surroundings = view(rows, list(corners + random.uniform(0, 40, (len(corners), 3, 2))))
    outline = region(rows, 0, surroundings, 100.0)
    ages = np.full(400, np.inf)
    mark(outline, rows["x"][1:401].copy(), rows["y"][1:401].copy(), 0.0, ages)
    sensed = np.isin(rows["x"][1:401], sense(rows, 0, *surroundings, 0)["x"])
    assert len(outline) <= MAX_POINTS
    assert sensed[ages == 0].all()
    assert (ages == 0).sum() >= 0.8 * sensed.sum()
