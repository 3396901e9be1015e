"""Mean losses at 5.9 GHz, against the formulas of TR 37.885, WINNER+ and Mangel et al."""

from math import log10, pi

import numpy as np
import pytest
from channel_bench import stations
from loss_meter import box, loss_db, measure, winner_db

from netsim_adapters.interface import Outcome

HOUSE = [box(40, -5, 60, 5)]
CROSSING = [  # of two streets that are 15 m wide
    box(7.5 * east, 7.5 * north, 400 * east, 400 * north) for east in (-1, 1) for north in (-1, 1)
]


def approaching(west_m, south_m, **given):
    pair = stations([-west_m, 0], [0, -south_m], **given)
    pair["heading"] = 90, 0
    return pair


@pytest.mark.parametrize(
    ("law", "buildings", "at_100_m", "per_decade"),
    [
        ("tr37885-highway", [], 87.8, 20),
        ("tr37885-urban", [], 86.2, 16.7),
        ("tr37885-urban", HOUSE, 111.4, 30),
    ],
)
def test_the_laws_of_tr_37_885(law, buildings, at_100_m, per_decade):
    losses, _ = measure(stations([0, 100, 1000]), buildings=buildings, path_loss=law)
    assert losses[0] == pytest.approx([at_100_m, at_100_m + per_decade], abs=0.05)


def test_behind_a_building_the_urban_law_scatters_by_4_db():
    given = {"buildings": HOUSE, "path_loss": "tr37885-urban", "shadowing_db": 3}
    losses, _ = measure(stations([0, -100, 100]), 4000, **given)
    assert losses.std(axis=0) == pytest.approx([3, 4], abs=0.12)
    assert losses.mean(axis=0) == pytest.approx([86.2, 111.4], abs=0.2)


def test_winner_b1_without_its_floor_and_with_other_heights():
    assert loss_db(stations([0, 20]), free_space_floor=False) == pytest.approx(
        winner_db(20, floor=False), abs=0.01
    )
    assert loss_db(stations([0, 300]), environment_height=1) == pytest.approx(
        winner_db(300, 1, 1), abs=0.01
    )


def virtual_source_db(t, r):
    r *= max(r / 177.1, 1)
    return 3.75 + 26.9 * log10(t**0.957 / (7.5 * 15) ** 0.81 * 4 * pi * r * 5.9 / 0.2998)


@pytest.mark.parametrize(
    ("t", "r", "expected"),
    [(50, 50, 112.9), (30, 120, virtual_source_db(30, 120)), (40, 300, virtual_source_db(40, 300))],
)
def test_virtual_source_11p(t, r, expected):
    found = loss_db(approaching(t, r), buildings=CROSSING, path_loss="virtual-source")
    assert found == pytest.approx(expected, abs=0.06)


def winner_corner_db(a, b):
    n = max(2.8 - 0.0024 * a, 1.84)
    return winner_db(a) + 17.3 - 12.5 * n + 10 * n * log10(b) + 3 * log10(5.9)


@pytest.mark.parametrize("legs", [(50, 50), (30, 150), (200, 40)])
def test_the_corner_of_winner_b1_takes_the_better_order(legs):
    expected = min(winner_corner_db(*legs), winner_corner_db(*legs[::-1]))
    for sender in 1, 2:
        given = {"sender": sender, "buildings": CROSSING, "path_loss": "winner-b1-corner"}
        assert loss_db(approaching(*legs), **given) == pytest.approx(expected, abs=0.02)


def test_an_rsu_is_heard_round_the_corner_of_the_vehicles_street():
    pair = approaching(50, 50, rsus=[1])
    pair["height"], pair["heading"] = 1.5, 0
    found = loss_db(pair, buildings=CROSSING, path_loss="winner-b1-corner")
    assert found == pytest.approx(winner_corner_db(50, 50), abs=0.02)


@pytest.mark.parametrize("law", ["winner-b1-corner", "virtual-source"])
def test_a_corner_that_is_walled_off_is_no_way(law):
    closed = [*CROSSING, box(-7.5, -20, 7.5, -10)]
    through_the_block = winner_db(50 * 2**0.5) + 2 * 9 + 0.4 * 35 * 2**0.5
    found = loss_db(approaching(50, 50), buildings=closed, path_loss=law)
    assert found == pytest.approx(through_the_block, abs=0.02)


def test_a_loss_is_a_buildings_only_if_open_ground_would_have_carried_it():
    _, outcomes = measure(stations([0, -100, 100, 900]), buildings=HOUSE)
    assert outcomes[0].tolist() == [Outcome.RECEIVED, Outcome.BUILDING, Outcome.RANGE]


def test_each_station_sends_at_its_own_power():
    line, powers = stations([0, 100, 200]), np.array([33.0, 23, 3])
    for sender, gain_db in (1, 10), (3, -20):
        losses, _ = measure(line, sender=sender, powers=powers)
        assert losses.min() == pytest.approx(winner_db(100) - gain_db, abs=0.01)


def test_a_strong_sender_reaches_beyond_the_others_floor():
    given = {"horizon": 100, "interference_floor_dbm": -95, "powers": np.array([50.0, 23])}
    losses, outcomes = measure(stations([0, 900]), **given)
    assert losses[0, 0] == pytest.approx(winner_db(900) - 27, abs=0.01)
    assert outcomes[0, 0] == Outcome.RECEIVED
