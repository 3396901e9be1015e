"""One sender on a silent channel, against the published formulas."""

from functools import partial
from math import log10

import numpy as np
import pytest
import shapely
from channel_bench import MS, S, drive, frames, merged, random_frames, stations
from loss_meter import winner_db
from scipy import stats

from netsim_adapters.interface import Outcome, Surroundings

TOO_WEAK = Outcome.RANGE, Outcome.BUILDING
BEACONS = frames(np.arange(20_000) * MS, 1)
path_loss_db = partial(winner_db, ghz=5.89)


def assert_loss(pair, loss_db, **settings):
    """The frame is detected 0.02 dB above the sensitivity, and not 0.02 dB under it."""
    for margin_db, detected in ((0.02, True), (-0.02, False)):
        level = {"tx_power_dbm": -10, "sensitivity_dbm": -10 - loss_db - margin_db}
        if loss_db > 100:
            level = {"tx_power_dbm": 40, "sensitivity_dbm": 40 - loss_db - margin_db}
        quiet = {"shadowing_db": 0, "interference_floor_dbm": -130, "horizon": 5000}
        run = drive(pair, frames(0, 1), MS, MS, **level, **quiet, **settings)
        assert (run.links["outcome"][0] not in TOO_WEAK) == detected


@pytest.mark.parametrize("distance", [0, 50, 90, 300, 1000])
@pytest.mark.parametrize("rsus", [(), (1,), (2,), (1, 2)])
def test_path_loss_is_winner_b1_with_antenna_heights(distance, rsus):
    pair = stations([0, distance], rsus=rsus)
    assert_loss(pair, path_loss_db(distance, *pair["height"]))


def test_a_building_costs_9_db_a_wall_and_0_4_db_a_metre():
    house = np.array([[40.0, -5], [60, -5], [60, 5], [40, 5]])
    town = Surroundings(buildings=[house, house + np.array([0, 20])])
    assert_loss(stations([0, 100]), path_loss_db(100) + 2 * 9 + 20 * 0.4, surroundings=town)
    assert_loss(stations([0, 100], y=10), path_loss_db(100), surroundings=town)


def test_shadowing_is_log_normal():
    distances = [220, 290, 380]
    run = drive(stations([0, *distances]), BEACONS, 20 * S, S)
    for receiver, distance in enumerate(distances, 2):
        expected = stats.norm.cdf(-85, 23 - path_loss_db(distance), 3)
        assert run.share(Outcome.RANGE, receiver=receiver) == pytest.approx(expected, abs=0.01)


def test_shadowing_is_independent_between_receivers():
    run = drive(stations([0, 288, 288]), BEACONS, 20 * S, S)
    missed = [run.at(receiver)["outcome"] == Outcome.RANGE for receiver in (2, 3)]
    assert abs(np.corrcoef(*missed)[0, 1]) < 0.03


@pytest.mark.parametrize("m", [1, 3])
def test_nakagami_fading_gives_gamma_distributed_power(m):
    run = drive(stations([0, 250]), BEACONS, 20 * S, S, shadowing_db=0, nakagami_m=m)
    needed = 10 ** ((-85 - 23 + path_loss_db(250)) / 10)
    expected = stats.gamma.cdf(needed, m, scale=1 / m)
    assert run.share(Outcome.RANGE) == pytest.approx(expected, abs=0.012)


@pytest.mark.parametrize(("eb_n0_db", "errors"), [(4, 1), (7.5, 0.7), (10, 0.4), (15, 0.015)])
@pytest.mark.parametrize("rate", [6, 18])
def test_frame_errors_follow_the_published_curve(eb_n0_db, errors, rate):
    noise_dbm = 23 - path_loss_db(100) - eb_n0_db + 10 * log10(10 / rate)
    settings = {"noise_dbm": noise_dbm, "data_rate_mbps": rate, "shadowing_db": 0}
    run = drive(stations([0, 100]), BEACONS, 20 * S, S, **settings)
    assert run.share(Outcome.NOISE) == pytest.approx(errors, abs=0.012)


def test_receptions_count_beyond_the_horizon_and_losses_do_not():
    run = drive(stations([0, 50, 290, 2000]), BEACONS[:500], S, horizon=100)
    assert len(run.at(2)) == 500
    assert 100 < len(run.at(3)) < 400
    assert run.share(receiver=3) == 1
    assert len(run.at(4)) == 0


def test_a_town_is_heard_as_the_formulas_say_on_every_link():
    """No shortcut of the wall search may change a link."""
    corners = np.array([[0.0, 0], [12, 0], [12, 8], [0, 8]])
    random = np.random.default_rng(1)
    houses = [corners + at for at in np.mgrid[0:600:60, 0:600:60].reshape(2, -1).T]
    town = shapely.MultiPolygon(list(map(shapely.Polygon, houses)))
    places = [p for p in random.uniform(0, 600, (30, 2)) if not town.contains(shapely.Point(p))]
    present = stations(*np.transpose(places), rsus=[1, 2])
    sent = frames(present["id"] * MS, present["id"])
    level = {"sensitivity_dbm": -100, "shadowing_db": 0, "horizon": 1000}
    run = drive(present, sent, S, surroundings=Surroundings(buildings=houses), **level)
    assert 0.1 < run.share(Outcome.BUILDING) < 0.9
    for link in run.links:
        ends = present[[link["frame"], link["receiver"] - 1]]
        line = shapely.LineString(ends[["x", "y"]].tolist())
        indoors = line.intersection(town)
        walls = 0 if indoors.is_empty else 2 * shapely.get_num_geometries(indoors)
        loss_db = path_loss_db(line.length, *ends["height"]) + 9 * walls + 0.4 * indoors.length
        assert (link["outcome"] in TOO_WEAK) == (23 - loss_db < -100)
        in_the_open = 23 - path_loss_db(line.length, *ends["height"])
        assert (link["outcome"] == Outcome.RANGE) == (in_the_open < -100)


@pytest.mark.parametrize(
    "layers",
    [{"latency": 0.15, "jitter": 0.1, "loss": 0.2}, {"dcc": "reactive", "dcc_queue_length": 1}, {}],
)
def test_a_power_stays_with_its_link_through_every_layer(layers):
    line = stations(np.arange(12) * 37.0)
    flood = frames(MS, 1, hop_limit=5, area_radius=1000)
    sent = merged(random_frames(300, 12, S), flood)
    run = drive(line, sent, 3 * S, shadowing_db=0, **layers)
    links = np.concatenate([result.links for result in run.results])
    powers = np.concatenate([result.power_dbm for result in run.results])
    direct = (links["outcome"] == Outcome.RECEIVED) & (sent["hop_limit"][links["frame"]] == 1)
    expected = [23 - path_loss_db(distance) for distance in links["distance"][direct]]
    assert len(expected) > 500
    assert powers[direct] == pytest.approx(expected, abs=0.01)
    assert (powers[links["outcome"] == Outcome.RECEIVED] >= -85).all()
    assert np.isnan(powers[links["outcome"] == Outcome.DCC]).all()
