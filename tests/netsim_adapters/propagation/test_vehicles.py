"""Vehicles on the way, against ITU-R P.526 and the blockage of TR 37.885."""

from math import log10, sqrt

import numpy as np
import pytest
import shapely
from channel_bench import stations
from loss_meter import bodies, loss_db, measure, winner_db
from scipy import stats

from netsim_adapters.interface import Outcome

PAIR = stations([0, 100])


def van(middle_x, roof, y=0):
    return middle_x + 3, y, 90, 6, 2, roof


def knife_edge_db(h, d1, d2):
    v = h * sqrt(2 * (d1 + d2) / (0.2998 / 5.9 * d1 * d2))
    return 6.9 + 20 * log10(sqrt((v - 0.1) ** 2 + 1) + v - 0.1) if v > -0.78 else 0


def added_db(*vehicles):
    return loss_db(PAIR, bodies=bodies(*vehicles), vehicle_loss="knife-edge") - winner_db(100)


def test_a_grazing_edge_costs_6_db():
    assert added_db(van(50, 1.5)) == pytest.approx(6.0, abs=0.05)


@pytest.mark.parametrize(("x", "roof"), [(50, 4), (10, 2.5), (70, 1.2), (50, 0.5)])
def test_one_knife_edge(x, roof):
    assert added_db(van(x, roof)) == pytest.approx(knife_edge_db(roof - 1.5, x, 100 - x), abs=0.02)


def test_two_edges_on_the_rope_add_and_one_far_under_it_does_not():
    expected = 2 * knife_edge_db(2.5 * 40 / 70, 30, 40)
    assert added_db(van(70, 4), van(50, 1.5), van(30, 4)) == pytest.approx(expected, abs=0.02)


def test_neither_end_nor_a_vehicle_beside_the_line_is_in_the_way():
    own = bodies(van(0, 4), van(100, 4), van(50, 4, y=1.1), van(110, 4))
    own["id"][:2] = 1, 2
    found = loss_db(PAIR, bodies=own, vehicle_loss="knife-edge")
    assert found == pytest.approx(winner_db(100), abs=0.01)


@pytest.mark.parametrize(
    ("distance", "heights", "mean", "deviation"),
    [(100, (1.5, 1.5), 9, 4.5), (100, (1.5, 5), 5, 4), (1000, (1.5, 1.5), 13, 4.5)],
)
def test_blockage_is_a_normal_that_stops_at_0(distance, heights, mean, deviation):
    pair = stations([0, distance])
    pair["height"] = heights
    losses, _ = measure(pair, 4000, bodies=bodies(van(50, 3)), vehicle_loss="tr37885")
    shares = [0.01, 0.2, 0.5, 0.9]
    expected = np.maximum(stats.norm.ppf(shares, mean, deviation), 0)
    found = np.quantile(losses - winner_db(distance, *heights), shares)
    assert found == pytest.approx(expected, abs=0.5)


def test_a_roof_under_both_antennas_does_not_block():
    losses, _ = measure(PAIR, 50, bodies=bodies(van(50, 1.4)), vehicle_loss="tr37885")
    assert losses == pytest.approx(winner_db(100), abs=0.01)


def test_the_loss_is_named():
    given = {"bodies": bodies(van(20, 4)), "vehicle_loss": "knife-edge"}
    _, outcomes = measure(stations([0, -150, 150, 900]), **given)
    assert outcomes[0].tolist() == [Outcome.RECEIVED, Outcome.VEHICLE, Outcome.RANGE]


def test_the_blocked_links_are_those_that_shapely_finds():
    random = np.random.default_rng(1)
    x, y, heading = random.uniform(0, [[1000], [1000], [360]], (3, 600))
    lorries = bodies(*((*at, 12, 2.5, 4) for at in zip(x, y, heading, strict=True)))
    front, angle = np.column_stack([x, y]), np.radians(heading)
    back = front - 12 * np.column_stack([np.sin(angle), np.cos(angle)])
    shapes = shapely.buffer(shapely.linestrings(np.stack([front, back], 1)), 1.25, cap_style="flat")
    places = np.vstack([[500, 500], random.uniform(200, 800, (200, 2))])
    lines = [shapely.LineString([places[0], place]) for place in places[1:]]
    blocked = [shapely.intersects(shapes, line).any() for line in lines]
    losses, _ = measure(stations(*places.T), bodies=lorries, vehicle_loss="knife-edge")
    assert 40 < sum(blocked) < 160
    assert (losses[0] - [winner_db(line.length) for line in lines] > 1).tolist() == blocked
