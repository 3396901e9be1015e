from dataclasses import replace

import numpy as np
import pytest
from channel_bench import MS, S, drive, frames, leaving, random_frames, stations
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from messages.kinds import Kind
from netsim_adapters.arrays.rows import joined
from netsim_adapters.factory import create_network
from netsim_adapters.interface import Outcome, Step, Surroundings
from netsim_adapters.settings import ChannelSettings

MOBILE = {"model": "cellular", "delay_min": 0.1, "delay_median": 0.1, "stall_interval": 0}
LINE = stations([0, 100, 400])


def hybrid(sent, present=LINE, mobile=(), **keys):
    """The first radio reaches 300 m within a millisecond, and the second takes 200 ms."""
    return drive(present, sent, 6 * S, model="simple", radios={"m": MOBILE | dict(mobile)}, **keys)


def test_a_link_counts_once_as_its_first_reception():
    run = hybrid(frames(0, 1))
    assert run.share() == 1 and (run.delays_ns() // MS).tolist() == [0, 200]


def test_a_loss_on_both_has_the_cause_on_the_first():
    run = hybrid(frames(0, 1), mobile={"leg_loss": 1})
    assert run.links["outcome"].tolist() == [Outcome.RECEIVED, Outcome.RANGE]


def test_a_loss_that_one_radio_never_reports_is_still_counted():
    """The third station leaves before the frame is at the server."""
    run = hybrid(frames(50 * MS, 1), leaving(LINE, 3, 100 * MS))
    assert run.links["outcome"].tolist() == [Outcome.RECEIVED, Outcome.RANGE]


def test_each_type_goes_over_the_radios_that_list_it_or_else_the_first():
    sent = frames(0, 1, kind=[Kind.CAM, Kind.DENM, Kind.CPM])
    run = hybrid(sent, mobile={"carries": ["DENM"]}, carries=["CAM"])
    assert (run.delays_ns(receiver=2) // MS).tolist() == [0, 200, 0]
    assert (run.at(3)["outcome"] == Outcome.RECEIVED).tolist() == [False, True, False]


def test_injected_loss_strikes_both_copies_alike():
    run = hybrid(random_frames(2000, 1, S), loss=0.3)
    assert run.share(Outcome.INJECTED, receiver=2) == pytest.approx(0.3, abs=0.03)


def test_two_radios_of_one_model_have_their_own_luck():
    keys, sent = {"model": "cellular", "leg_loss": 0.5}, random_frames(2000, 1, S)
    run = drive(stations([0, 9], rsus=[2]), sent, 3 * S, radios={"second": keys}, **keys)
    assert run.share() == pytest.approx(0.75, abs=0.03)


@pytest.mark.parametrize(("radio", "outcome"), [("main", Outcome.RECEIVED), (None, Outcome.OUTAGE)])
def test_an_outage_can_spare_a_radio(radio, outcome):
    outage = {"x": 0, "y": 0, "radius": 1, "duration": 9, "radio": radio}
    assert hybrid(frames(0, 1), outages={"mast": outage}).share(outcome) == 1


@settings(max_examples=15)
@given(st.integers(0, 10**6))
def test_with_any_outfits_each_link_is_received_exactly_if_a_shared_radio_reaches(seed):
    random = np.random.default_rng(seed)
    line, fitted = stations(random.uniform(0, 480, 12)), random.integers(1, 8, 12, dtype=np.uint8)
    sent = random_frames(60, 11, 100 * MS, seed, target=random.choice([0, 0, 12], 60))
    further = {"far": {"model": "simple", "range": 250}, "mobile": MOBILE}
    channel = ChannelSettings(model="simple", range=100, radios=further)
    network, step = create_network(channel, Surroundings()), Step(0, S, line, sent, radios=fitted)
    silence = replace(step, start_ns=S, end_ns=2 * S, frames=sent[:0])
    links = joined(network.advance(step).links, network.advance(silence).links)
    expected = []
    for frame, sender, target in sent[["id", "sender", "target"]].tolist():
        for receiver in {target} if target else set(range(1, 13)) - {sender}:
            shared = fitted[sender - 1] & fitted[receiver - 1]
            metres = abs(line["x"][sender - 1] - line["x"][receiver - 1])
            reached = shared & ((metres <= 100) + 2 * (metres <= 250) + 4)
            lost = Outcome.RANGE if shared else Outcome.NO_RADIO
            expected.append((frame, receiver, Outcome.RECEIVED if reached else lost))
    assert sorted(links[["frame", "receiver", "outcome"]].tolist()) == sorted(expected)


def test_a_stored_radio_keeps_only_what_was_set():
    channel = ChannelSettings(radios={"second": {"model": "nr-v2x", "mcs": 9}})
    assert channel.changes() == {"radios": {"second": {"model": "nr-v2x", "mcs": 9}}}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"carries": ["CAM"]}, "several radios"),
        ({"radios": {"main": {}}}, "Rename"),
        ({"radios": {"b": {"carries": ["DEMN"]}}}, "DENM"),
        ({"radios": {"b": {"model": "cellular", "mcs": 3}}}, "cannot honour"),
        ({"outages": {"a": {"rsu": "x", "duration": 1, "radio": "b"}}}, "no radio 'b'"),
    ],
)
def test_bad_keys_name_their_remedy(keys, message):
    with pytest.raises(ValidationError, match=message):
        ChannelSettings(**keys)
