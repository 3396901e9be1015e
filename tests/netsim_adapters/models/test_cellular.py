import runpy
from pathlib import Path

import numpy as np
import pytest
from channel_bench import MS, S, drive, frames, leaving, random_frames, stations

from netsim_adapters.interface import Outcome, Surroundings

STEADY = {"model": "cellular", "delay_min": 0.01, "delay_median": 0.01, "stall_interval": 0}
SERVER_IS_1 = Surroundings(rsus={"server": 1})


@pytest.mark.parametrize(
    ("profile", "median", "p99", "correlation"),
    [
        ("5g-urban", 16, 27, 0.42),  # CICV5G, n78 in town: doi:10.5281/zenodo.17475688
        ("5g-weak", 34, 28_373, 0.98),  # the same, with a weak rural signal
        ("lte-highway", 78, 427, 0.82),  # AT&T in Ghoshal et al.: doi:10.1145/3618257.3624814
    ],
)
def test_round_trips_are_those_measured_on_the_road(profile, median, p99, correlation):
    benchmark = runpy.run_path(str(Path(__file__).parents[3] / "benchmarks/round_trips.py"))
    ours = benchmark["round_trips"](profile, vehicles=200, seconds=60)
    assert ours.median_ms == pytest.approx(median, rel=0.15)
    assert 1 / 1.5 < ours.p99_ms / p99 < 1.5
    assert ours.correlation == pytest.approx(correlation, abs=0.1)


def test_a_vehicle_is_two_legs_away_and_an_rsu_one():
    run = drive(stations([0, 100, 200], rsus=[3]), frames(0, 1, size=1000), S, **STEADY)
    up, down = 8000 / 28e-3, 8000 / 42.2e-3
    assert run.delays_ns() == pytest.approx([20 * MS + up + down, 10 * MS + up], abs=5)


def test_the_horizon_decides_who_counts_and_the_radius_who_receives():
    line = stations([0, 250, 450, 650])
    for keys, outcomes in (
        ({"geocast_radius": 300}, [Outcome.RECEIVED, Outcome.RANGE]),
        ({"geocast_radius": 700, "horizon": 100}, [Outcome.RECEIVED] * 3),
    ):
        assert drive(line, frames(0, 1), S, **STEADY, **keys).links["outcome"].tolist() == outcomes


def test_a_geobroadcast_reaches_its_area_however_far():
    sent = frames(0, 1, hop_limit=2, area_x=9000, area_radius=100)
    run = drive(stations([0, 5000, 9050, 9200]), sent, S, **STEADY)
    assert run.links[["receiver", "outcome"]].tolist() == [(3, Outcome.RECEIVED)]


def test_the_server_hears_and_reaches_everybody():
    places = stations([0, 100, 5000, 9000], rsus=[1])
    run = drive(places, frames(0, [1, 2, 3]), S, surroundings=SERVER_IS_1, **STEADY)
    assert run.links[["frame", "receiver"]].tolist() == [(0, 2), (0, 3), (0, 4), (1, 1), (2, 1)]
    assert run.share() == 1


def test_a_full_cell_queues_then_drops_and_spares_its_neighbour():
    """At 1 Mbit/s a frame of 1250 bytes takes 10 ms, so 101 begin within their second."""
    sent = frames(0, [1] * 150 + [2], target=3, size=1250)
    run = drive(stations([0, 1500, 10], rsus=[3]), sent, 2 * S, **STEADY, uplink_mbps=1)
    assert run.delays_ns(sender=1)[:101] == pytest.approx((np.arange(101) + 2) * 10 * MS, abs=5)
    assert (run.at(sender=1)["outcome"][101:] == Outcome.EXPIRED).all()
    assert run.delays_ns(sender=2) == pytest.approx([20 * MS], abs=5)


@pytest.mark.parametrize(("downlink", "last_ms"), [("multicast", 20), ("unicast", 100)])
def test_a_multicast_takes_the_downlink_once(downlink, last_ms):
    keys = STEADY | {"downlink": downlink, "downlink_mbps": 1}
    run = drive(stations(np.arange(10), rsus=[1]), frames(0, 1, size=1250), S, **keys)
    assert run.delays_ns().max() == pytest.approx(last_ms * MS, abs=5)


def test_each_leg_loses_its_share():
    run = drive(
        stations([0, 9, 20], rsus=[3]), random_frames(4000, 1, S), 2 * S, **STEADY, leg_loss=0.2
    )
    assert [run.share(receiver=2), run.share(receiver=3)] == pytest.approx([0.64, 0.8], abs=0.025)


def test_nobody_sends_or_receives_in_a_hole():
    holes = {"tunnel": {"x": 100, "y": 0, "radius": 20}}
    run = drive(stations([0, 100, 200]), frames(0, [1, 2]), S, **STEADY, holes=holes)
    lost = Outcome.RANGE
    assert run.links["outcome"].tolist() == [lost, Outcome.RECEIVED, lost, lost]


def test_a_receiver_that_leaves_meanwhile_gets_nothing():
    run = drive(leaving(stations([0, 50]), 2, 100 * MS), frames(85 * MS, 1), S, **STEADY)
    assert run.links["outcome"].tolist() == [Outcome.LEFT]


def test_impairments_still_know_a_frame_after_a_long_stall():
    slow = STEADY | {"delay_min": 9, "delay_median": 9, "delay_max": 9}
    run = drive(stations([0, 50]), random_frames(6000, 1, 20 * S), 40 * S, S, **slow, loss=0.5)
    assert len(run.links) == 6000 and run.share() == pytest.approx(0.5, abs=0.03)
