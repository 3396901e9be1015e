from functools import partial

import numpy as np
import pytest
from channel_bench import MS, S, drive, frames, leaving, random_frames, stations
from hypothesis import given, settings
from hypothesis import strategies as st

from messages.kinds import Kind
from netsim_adapters.errors import ChannelError, ChannelInputError
from netsim_adapters.interface import LINK, NetworkSimulator, Outcome, Result, Surroundings

ideal = partial(drive, model="ideal")
CROWD = stations(np.arange(11) * 10.0, rsus=[1, 2])
CHATTER = random_frames(5000, 11, 10 * S, kind=np.arange(5000) % 4)
RSUS = Surroundings(rsus={"north": 1, "south": 2})


def lost(run):
    return run.links["outcome"] == Outcome.INJECTED


@pytest.mark.parametrize("loss", [0.05, 0.3, 0.9])
def test_measured_loss_matches(loss):
    assert lost(ideal(CROWD, CHATTER, 10 * S, loss=loss)).mean() == pytest.approx(loss, abs=0.007)


@pytest.mark.parametrize("burst", [0, 0.5, 1000])
@pytest.mark.parametrize("loss", [0, 1])
def test_loss_0_loses_nothing_and_1_everything_whatever_the_burst(loss, burst):
    assert lost(ideal(CROWD, CHATTER, S, loss=loss, burst=burst, latency=0.01)).mean() == loss


@pytest.mark.parametrize(("loss", "burst"), [(0.1, 1.0), (0.5, 0.5), (0.7, 2.0)])
def test_measured_burst_length_matches(loss, burst):
    period_ns = round(burst * S / 200)
    sent = frames(np.arange(20_000) * period_ns, 1)
    run = ideal(stations(np.zeros(31)), sent, 20_000 * period_ns, 10 * S, loss=loss, burst=burst)
    bad = lost(run).reshape(-1, 30)
    bursts = (bad[:-1] & ~bad[1:]).sum()
    assert bad.mean() == pytest.approx(loss, abs=0.02)
    assert bad.sum() * period_ns / S / bursts == pytest.approx(
        burst, rel=0.12 if loss < 0.5 else 0.06
    )


@settings(derandomize=True, deadline=None, max_examples=15)
@given(st.floats(0, 1), st.floats(0, 1), st.sampled_from([0, 0.05, 2]))
def test_a_higher_loss_only_adds_losses(one, other, burst):
    low, high = (lost(ideal(CROWD, CHATTER, S, loss=p, burst=burst)) for p in sorted((one, other)))
    assert not (low & ~high).any()


@pytest.mark.parametrize("burst", [0, 0.5])
def test_a_link_depends_on_neither_other_stations_nor_the_step(burst):
    impaired = partial(ideal, end_ns=11 * S, loss=0.4, burst=burst, jitter=0.2)
    whole, few = impaired(CROWD, CHATTER), impaired(CROWD[[2, 6]], CHATTER, step_ns=S)
    assert whole.at(7, 3).tolist() == few.at(7, 3).tolist()
    other = impaired(CROWD, CHATTER, surroundings=Surroundings(seed=2))
    assert whole.at(7, 3).tolist() != other.at(7, 3).tolist()


def test_loss_by_type_combines_with_the_general_loss():
    run = ideal(CROWD, CHATTER, 10 * S, loss=0.2, loss_by_type={"MCM": 1, "DENM": 0.5})
    kinds = CHATTER["kind"][run.links["frame"]]
    shares = [lost(run)[kinds == kind].mean() for kind in (Kind.CAM, Kind.DENM, Kind.MCM)]
    assert shares == pytest.approx([0.2, 0.6, 1], abs=0.015)


@pytest.mark.parametrize("way", ["v2v", "v2i", "i2v", "i2i"])
def test_loss_by_direction(way):
    run = ideal(CROWD, CHATTER, S, loss_by_direction={way: 1})
    from_rsu, to_rsu = CHATTER["sender"][run.links["frame"]] <= 2, run.links["receiver"] <= 2
    assert (lost(run) == ((from_rsu == (way[0] == "i")) & (to_rsu == (way[2] == "i")))).all()


def test_latency_and_jitter_match():
    assert set(ideal(CROWD, CHATTER, 11 * S, latency=0.25).delays_ns()) == {250 * MS}
    run = ideal(CROWD, CHATTER, 11 * S, latency=0.25, jitter=0.1)
    assert len(run.links) == 50_000
    quantiles = np.quantile(run.delays_ns() / S, [0, 0.25, 0.5, 1])
    assert quantiles == pytest.approx([0.25, 0.275, 0.3, 0.35], abs=0.001)


def test_a_delayed_reception_whose_receiver_has_left():
    run = ideal(leaving(stations([0, 10, 20]), 2, 300 * MS), frames(0, 1), S, latency=0.5)
    assert run.links["outcome"].tolist() == [Outcome.LEFT, Outcome.RECEIVED]


def test_a_loss_of_the_model_keeps_its_cause():
    run = drive(stations([0, 100, 400]), frames(0, 1), S, model="simple", loss=1)
    assert run.links["outcome"].tolist() == [Outcome.INJECTED, Outcome.RANGE]


@pytest.mark.parametrize(
    ("place", "out"), [({"rsu": "south"}, [2]), ({"x": 50, "y": 0, "radius": 15}, [5, 6, 7])]
)
def test_an_outage_silences_and_deafens_for_its_time(place, out):
    outages = {"storm": {"start": 2.05, "duration": 3.0, **place}}
    run = ideal(CROWD, CHATTER, 10 * S, surroundings=RSUS, outages=outages)
    sent = CHATTER[run.links["frame"]]
    during = (sent["time_ns"] >= 2050 * MS) & (sent["time_ns"] < 5050 * MS)
    involved = np.isin(sent["sender"], out) | np.isin(run.links["receiver"], out)
    assert len(run.links) == 50_000
    assert ((run.links["outcome"] == Outcome.OUTAGE) == (during & involved)).all()


def test_a_station_that_is_out_does_not_load_the_channel():
    outages = {"fault": {"rsu": "north", "duration": 0.1}}
    run = drive(CROWD, frames([0, 100 * MS], 1), S, surroundings=RSUS, outages=outages)
    assert [result.busy_ratio[3] > 0 for result in run.results[:2]] == [False, True]


def test_an_outage_of_an_unknown_rsu_names_the_nearest():
    with pytest.raises(ChannelInputError, match=r"channel.outages.fault.rsu.*mean 'north'"):
        ideal(
            CROWD, CHATTER, S, surroundings=RSUS, outages={"fault": {"rsu": "nort", "duration": 1}}
        )


def test_a_model_that_invents_a_frame_is_named():
    class Inventive(NetworkSimulator):
        def advance(self, step):
            return Result(np.array([(99_999, 0, 3, 1.0, Outcome.RECEIVED)], LINK))

    with pytest.raises(ChannelError, match="frame 99999"):
        drive(CROWD, CHATTER, S, inner=Inventive(), loss=0.5)
