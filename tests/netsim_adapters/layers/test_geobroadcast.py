from functools import partial

import numpy as np
import pytest
from channel_bench import MS, US, S, drive, frames, leaving, merged, random_frames, stations
from hypothesis import given, settings
from hypothesis import strategies as st

from netsim_adapters.interface import Outcome, Surroundings
from netsim_adapters.models.simple import SimpleChannel
from netsim_adapters.settings import ChannelSettings

AIRTIME = 312 * US
ROAD = stations(np.arange(21) * 100.0)
simple = partial(drive, end_ns=2 * S, model="simple")


def warning(time_ns=0, **fields):
    return frames(time_ns, 1, **({"hop_limit": 10, "area_radius": 1500.0} | fields))


def reached(run):
    return run.links["receiver"][run.links["outcome"] == Outcome.RECEIVED].tolist()


class Tapped(SimpleChannel):
    def __init__(self):
        super().__init__(ChannelSettings(), Surroundings())
        self.senders, self.ids = [], []

    def advance(self, step):
        self.senders += step.frames["sender"].tolist()
        self.ids += step.frames["id"].tolist()
        times = step.frames["time_ns"]
        assert ((step.start_ns <= times) & (times < step.end_ns)).all()
        return super().advance(step)


@pytest.mark.parametrize("step_ms", [5, 100, 1000])
def test_the_farthest_receiver_relays_and_silences_the_others(step_ms):
    air = Tapped()
    run = simple(ROAD, warning(), step_ns=step_ms * MS, inner=air)
    assert air.senders == [1, 4, 7, 10, 13, 16]
    assert air.ids == sorted(set(air.ids))
    assert reached(run) == list(range(2, 20))
    assert run.links["distance"].tolist() == [100 * n for n in range(1, 19)]
    timer = 100 * MS - 99 * MS * 300 / 1000
    assert run.at(16)["time_ns"] == pytest.approx(5 * AIRTIME + 4 * timer, abs=10)


def test_hop_limit_and_lifetime_end_it():
    assert reached(simple(ROAD, warning(hop_limit=2)))[-1] == 7
    assert reached(simple(ROAD, warning(lifetime_ns=150 * MS)))[-1] == 10


def test_it_travels_to_an_area_far_from_its_sender():
    air = Tapped()
    road = stations(np.r_[0, np.arange(1, 21) * 100.0, -200])
    simple(road, warning(area_x=1200.0, area_radius=50.0), inner=air)
    assert air.senders == [1, 4, 7, 10, 13]


def test_who_is_never_reached_keeps_the_cause_of_the_first_hop():
    run = simple(stations([0, 100, 450]), warning())
    assert run.links["outcome"].tolist() == [Outcome.RECEIVED, Outcome.RANGE]


def test_the_next_station_steps_in_for_a_relay_that_leaves():
    air = Tapped()
    simple(leaving(ROAD, 4, 50 * MS), warning(), step_ns=50 * MS, inner=air)
    assert air.senders[:2] == [1, 3]


def test_impairments_apply_to_every_hop():
    assert reached(simple(ROAD, warning(), loss=1)) == []
    from_rsu = stations(ROAD["x"], rsus=[1])
    assert reached(simple(from_rsu, warning(), loss_by_direction={"v2v": 1})) == [2, 3, 4]
    gap = {"tunnel": {"x": 700, "y": 0, "radius": 160, "duration": 9}}
    assert reached(simple(ROAD, warning(), outages=gap)) == [2, 3, 4, 5, 6]
    late = simple(ROAD, warning(), latency=0.005).at(7)["time_ns"]
    assert late == pytest.approx(2 * (AIRTIME + 5 * MS) + 70.3 * MS, abs=10)


def test_it_can_be_turned_off():
    assert reached(simple(ROAD, warning(), forwarding=False)) == [2, 3, 4]


def test_plain_frames_keep_their_ids_and_fates():
    sent = merged(random_frames(2000, 21, S), warning([250 * MS, 420 * MS]))
    runs = [simple(ROAD, sent, loss=0.2, jitter=0.3, forwarding=on) for on in (True, False)]
    plain = [run.links[sent["hop_limit"][run.links["frame"]] == 1].tolist() for run in runs]
    assert plain[0] == plain[1]


@pytest.mark.parametrize("dcc", ["off", "adaptive"])
def test_over_80211p_it_reaches_far_beyond_one_hop(dcc):
    road = stations(np.arange(61) * 25.0)
    sent = merged(
        random_frames(1200, 61, 2 * S), warning(np.arange(10) * 200 * MS, traffic_class=0)
    )
    run = drive(road, sent, 4 * S, dcc=dcc)
    warnings = run.links[sent["hop_limit"][run.links["frame"]] > 1]
    assert ((warnings["outcome"] == Outcome.RECEIVED) & (warnings["receiver"] == 41)).sum() >= 5
    assert (warnings["distance"] <= 500).sum() == 10 * 20
    alone = drive(road, sent, 4 * S, dcc=dcc, forwarding=False)
    busy = [np.mean([result.busy_ratio for result in r.results]) for r in (run, alone)]
    assert busy[1] < busy[0] < 1.5 * busy[1]


@settings(derandomize=True, deadline=None, max_examples=10)
@given(st.integers(0, 2**32), st.sampled_from(["off", "reactive"]), st.sampled_from([0, 0.15]))
def test_all_layers_account_for_every_link_while_stations_come_and_go(seed, dcc, jitter):
    random, road = np.random.default_rng(seed), stations(np.arange(12) * 45.0)
    sent = random_frames(80, 12, S // 2, seed, area_radius=np.inf, lifetime_ns=300 * MS)
    sent["hop_limit"] = random.choice([1, 1, 1, 3], len(sent))
    here = random.random((30, 12)) < 0.85
    here[:, [0, 11]] = True
    layers = {"dcc": dcc, "jitter": jitter, "loss": 0.2}
    run = drive(lambda now_ns: road[here[now_ns // (100 * MS)]], sent, 3 * S, **layers)
    sent = sent[here[sent["time_ns"] // (100 * MS), sent["sender"] - 1]]
    for stayer in (1, 12):
        assert run.at(stayer)["frame"].tolist() == sent["id"][sent["sender"] != stayer].tolist()
