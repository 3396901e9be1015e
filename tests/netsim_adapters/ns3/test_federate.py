"""The real federate. Expected values come from the standard and from the path loss formula."""

import math
import os
import re
import runpy
from collections import Counter
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from peers import STEP_NS, busy_road, damaged, has_ended, pid_of, sound_requests

from messages import netsim_pb2 as pb
from netsim_adapters.conformance import check_adapter
from netsim_adapters.curve import measure_curve
from netsim_adapters.errors import ChannelInputError
from netsim_adapters.factory import create_model
from netsim_adapters.interface import FRAME, STATION, Outcome, Step, Surroundings
from netsim_adapters.ns3.build import ensure_federate
from netsim_adapters.remote.child import Child
from netsim_adapters.remote.connection import connect
from netsim_adapters.settings import ChannelSettings
from netsim_adapters.settings.radio import DATA_RATES_MBPS
from netsim_adapters.settings.remote import RemoteSettings

US, MS = 1000, 1_000_000
AIRTIME_NS = (40 + 8 * math.ceil((22 + 8 * 300) / 48)) * US  # 300 bytes at 6 Mbit/s
SLACK_NS = 4 * US  # ns-3.37 pads a frame to half a symbol; and it takes this long to detect one


@pytest.fixture(scope="module", autouse=True)
def federate():
    try:
        return [str(ensure_federate()), "--child"]
    except ChannelInputError as missing:
        pytest.skip(str(missing))


def ns3(surroundings=None, **chosen):
    return closing(
        create_model(ChannelSettings(model="ns3", **chosen), surroundings or Surroundings())
    )


def distance_for(power_dbm, height=1.5):
    """WINNER+ B1 beyond the breakpoint, at 23 dBm and 5.89 GHz, to an antenna 1.5 m high."""
    rest = 7.56 - 17.3 * math.log10(height - 0.5) + 2.7 * math.log10(5.89)
    return 10 ** ((23 - power_dbm - rest) / 40)


def step_of(xs, sends, index=0, first_id=1, first_frame=0, height=1.5, **fields):
    """`sends` holds (sender, offset) pairs, and `height` is that of the first station."""
    stations, frames = np.zeros(len(xs), STATION), np.zeros(len(sends), FRAME)
    stations["id"], stations["x"], stations["height"] = np.arange(len(xs)) + first_id, xs, 1.5
    stations["height"][0] = height
    frames["id"] = first_frame + np.arange(len(sends))
    frames["sender"] = [sender for sender, _ in sends]
    frames["time_ns"] = [index * STEP_NS + offset for _, offset in sends]
    for name, value in ({"size": 300, "traffic_class": 2, "lifetime_ns": 10**9} | fields).items():
        frames[name] = value
    return Step(index * STEP_NS, (index + 1) * STEP_NS, stations, frames)


def once(step, surroundings=None, **chosen):
    with ns3(surroundings, **{"shadowing_db": 0, **chosen}) as model:
        return model.advance(step)


def outcomes(result, receiver=None):
    links = np.sort(result.links, order=["frame", "receiver"])
    return [Outcome(o).name for _, _, r, _, o in links.tolist() if receiver in (None, r)]


def test_it_conforms(federate):
    child = Child(federate, "the federate")
    try:
        findings = list(check_adapter(RemoteSettings(address=child.wait_for_address(60))))
    finally:
        child.stop()
    assert [f for f in findings if f.status != "passed"] == []


def test_it_names_itself_and_ends_on_close():
    with ns3() as model:
        assert re.fullmatch(r"ns-3\.\d\d.*", model.version)
    assert has_ended(pid_of(model))


@pytest.mark.parametrize(("traffic_class", "aifsn"), [(0, 2), (1, 3), (2, 6), (3, 9)])
def test_a_frame_behind_another_waits_its_aifs_and_whole_slots(traffic_class, aifsn):
    sends = [(sender, k * 2 * MS + 200 * US * sender) for k in range(48) for sender in (1, 2)]
    links = once(step_of([0, 0, 0], sends, traffic_class=traffic_class)).links
    ends = links["time_ns"][(links["receiver"] == 3) & (links["outcome"] == 0)]
    slots = (ends[1::2] - ends[::2] - AIRTIME_NS - 32 * US) / (13 * US) - aifsn
    assert np.ptp(slots - slots.round()) < 1e-9 and abs(slots[0] - round(slots[0])) < 4.01 / 13
    slots = slots.round()
    window = (3, 7, 15, 15)[traffic_class]
    assert len(slots) == 48 and set(slots) <= set(range(window + 1))
    assert slots.min() <= window // 8 and slots.max() > window / 2


@pytest.mark.parametrize(("rate", "airtime_us"), [(3, 848), (6, 448), (18, 176)])
def test_the_busy_ratio_is_the_airtime_where_the_carrier_is_sensed(rate, airtime_us):
    xs = [0, 10, distance_for(-84.8), distance_for(-85.2)]
    step = step_of(xs, [(1, k * 10 * MS + MS) for k in range(10)])
    share = 10 * airtime_us * US / STEP_NS
    busy = once(step, data_rate_mbps=rate).busy_ratio
    assert busy == pytest.approx([share, share, share, 0], abs=10 * 2.01 * SLACK_NS / STEP_NS)


@pytest.mark.parametrize("threshold", [-90, -80])
def test_carrier_sense_is_set_apart_from_sensitivity(threshold):
    xs = [0, distance_for(threshold + 0.2), distance_for(threshold - 0.2)]
    step = step_of(xs, [(1, MS)])
    busy = once(step, carrier_sense_dbm=threshold, sensitivity_dbm=-70).busy_ratio
    assert busy[1] > 0.004 and busy[2] == 0


@pytest.mark.parametrize("height", [1.5, 4.0])
def test_reception_ends_where_the_path_loss_meets_the_sensitivity(height):
    xs = [0, distance_for(-84.9, height), distance_for(-85.1, height)]
    result = once(step_of(xs, [(1, MS)], height=height), horizon=2000)
    assert outcomes(result) == ["RECEIVED", "RANGE"]


def test_power_noise_and_frequency_count():
    step = step_of([0, distance_for(-84.9)], [(1, MS)])
    assert outcomes(once(step, tx_power_dbm=22.5)) == ["RANGE"]
    assert outcomes(once(step, noise_dbm=-86)) == ["NOISE"]
    step = step_of([0, distance_for(-85.5)], [(1, MS)])
    assert outcomes(once(step, frequency_ghz=2.4)) == ["RECEIVED"]  # 2.7·log(5.89/2.4) = 1.05 dB


@pytest.mark.parametrize(
    ("fading", "share"),
    [({"shadowing_db": 3}, NormalDist().cdf(1)), ({"nakagami_m": 1}, math.exp(-(10**-0.3)))],
)
def test_fading_three_decibels_above_the_sensitivity(fading, share):
    step = step_of([0] + [distance_for(-82)] * 20, [(1, k * MS) for k in range(90)])
    assert outcomes(once(step, **fading)).count("RECEIVED") / 1800 == pytest.approx(share, abs=0.04)


@pytest.mark.parametrize(("margin", "outcome"), [(0.1, "RECEIVED"), (-0.1, "BUILDING")])
def test_a_building_costs_two_walls_and_its_depth(margin, outcome):
    house = Surroundings(buildings=[np.array([[20.0, -5], [30, -5], [30, 5], [20, 5]])])
    step = step_of([0, distance_for(-85 + 2 * 2 + 10 * 0.5 + margin)], [(1, MS)])
    assert outcomes(once(step, house, wall_loss_db=2, building_loss_db_per_m=0.5)) == [outcome]


def test_stations_have_their_own_power_and_links_their_received_one():
    step = step_of([0, distance_for(-80)], [(1, MS), (2, 5 * MS)])
    result = once(replace(step, tx_power_dbm=np.array([30.0, 13])))
    assert outcomes(result) == ["RECEIVED", "RANGE"]
    assert result.power_dbm == pytest.approx([-73, -90], abs=0.01)


@pytest.mark.parametrize(
    "given",
    [
        {"path_loss": "tr37885-urban"},
        {"vehicle_loss": "knife-edge"},
        {"shadowing_distance": 25},
        {"error_curve": "goubet"},
    ],
)
def test_it_refuses_the_built_in_models_other_laws(given):
    with pytest.raises(ChannelInputError, match=f"cannot honour channel.{next(iter(given))}"):
        ns3(**given)


@pytest.mark.parametrize("rate", DATA_RATES_MBPS)
def test_the_built_in_nist_curve_is_that_of_ns3(rate):
    benchmark = runpy.run_path(str(Path(__file__).parents[3] / "benchmarks/error_curves.py"))
    ours, theirs = (benchmark["needed_db"](m, "nist", rate, 350, 20) for m in ("80211p", "ns3"))
    assert max(ours, 4) == pytest.approx(theirs, abs=0.25)  # it detects no preamble under 4 dB


def test_hidden_terminals_and_half_duplex():
    hidden = once(step_of([0, 200, 400], [(1, MS), (3, MS + 200 * US)]))
    assert outcomes(hidden, 2) == ["COLLISION", "BUSY"]
    assert outcomes(once(step_of([0, 30], [(1, MS), (2, MS)]))) == ["HALF_DUPLEX"] * 2


def test_queues_and_lifetimes():
    burst = [(1, MS)] * 6
    assert (
        outcomes(once(step_of([0, 9], burst), queue_length=4)) == ["RECEIVED"] * 4 + ["QUEUE"] * 2
    )
    mixed = step_of([0, 9], burst, lifetime_ns=[10**9, 400 * US] * 3)
    assert outcomes(once(mixed)) == ["RECEIVED", "EXPIRED"] * 3


@pytest.mark.parametrize("retries", [0, 3])
def test_an_unanswered_unicast_is_repeated(retries):
    result = once(step_of([0, 900], [(1, MS)], target=2), retries=retries)
    assert outcomes(result) == ["RANGE"]
    assert round(result.busy_ratio[0] * STEP_NS / AIRTIME_NS) == retries + 1


def test_the_seed_matters_and_no_link_comes_twice_under_churn():
    def links(seed):
        with ns3(Surroundings(seed)) as model:
            return [row for step in busy_road(6) for row in model.advance(step).links.tolist()]

    first = links(1)
    assert first == links(1) != links(2)
    assert set(Counter((frame, receiver) for frame, _, receiver, *_ in first).values()) == {1}
    assert len({frame for frame, *_ in first}) == 6 * 40


def test_nodes_are_reused():
    def pages(model):
        return int(Path(f"/proc/{pid_of(model)}/statm").read_text().split()[1])

    with ns3() as model:
        for k in range(300):
            step = step_of([0, 9, 20, 30], [(4 * k + 1, MS)], k, first_id=4 * k + 1, first_frame=k)
            assert outcomes(model.advance(step)) == ["RECEIVED"] * 3
            if k == 10:
                early = pages(model)
        # A node takes tens of kilobytes, and 1,150 more stations came.
        assert (pages(model) - early) * os.sysconf("SC_PAGE_SIZE") < 2**21


def test_a_frame_that_it_cannot_carry_is_refused():
    with pytest.raises(ChannelInputError, match="a frame has 3000 bytes"):
        once(step_of([0, 9], [(1, 0)], size=3000))


def test_its_curve_is_near_the_built_in_one():
    ours, theirs = (
        measure_curve(ChannelSettings(model=model), 60, 10, 220, length=1800, duration=0.6)
        for model in ("80211p", "ns3")
    )
    assert np.abs(np.subtract(ours.pdr, theirs.pdr)).mean() < 0.05
    assert theirs.cbr == pytest.approx(ours.cbr, abs=0.02)


def test_it_answers_any_request(federate):
    greeting, advance = sound_requests()
    with closing(connect(RemoteSettings(), "", "", Child(federate, "the federate"))) as server:

        @settings(derandomize=True, deadline=None, max_examples=80, database=None)
        @given(
            st.tuples(damaged(greeting), st.just(advance))
            | st.tuples(st.just(greeting), damaged(advance))
        )
        def converse(requests):
            for request in requests:
                server.send(request)
                assert pb.Reply.FromString(server.receive()).version == 1

        converse()
