"""What holds for the sidelinks and for cellular, whatever their settings."""

from contextlib import closing

import numpy as np
import pytest
from channel_bench import MS, S, drive, frames, random_frames, stations
from hypothesis import given, settings
from hypothesis import strategies as st
from peers import busy_road, connect, model_server, serving
from pydantic import ValidationError

from netsim_adapters.factory import create_model
from netsim_adapters.interface import Outcome, Surroundings
from netsim_adapters.settings import ChannelSettings

MODELS = ["lte-v2x", "nr-v2x", "cellular"]
SETTINGS = [
    *({"model": model} for model in MODELS),
    {"model": "lte-v2x", "profile": "sae", "delay_budget": 0.02},
    {"model": "lte-v2x", "profile": "gonzalez-4", "queue_length": 2},
    {"model": "nr-v2x", "transmissions": 3, "subcarrier_khz": 60, "subchannels": 2},
    {"model": "nr-v2x", "scheduling": "semi-persistent", "loss": 0.2, "jitter": 0.1},
    {"model": "cellular", "uplink_mbps": 0.5, "leg_loss": 0.1, "downlink": "unicast"},
]


@pytest.mark.parametrize("keys", SETTINGS, ids=str)
@settings(max_examples=8)
@given(seed=st.integers(0, 10**6), step_ms=st.sampled_from([7, 100, 1000]))
def test_every_link_is_accounted_for_once_and_repeatably(keys, seed, step_ms):
    """Among twenty stations that stay, while ten more come and go."""
    random, count = np.random.default_rng(seed), 400
    everybody = stations(random.uniform(0, 450, 30))
    away = random.random((40, 30)) < 0.3 * (everybody["id"] > 20)
    sent = random_frames(
        count,
        30,
        S,
        seed,
        size=random.choice([40, 300, 1400, 4000], count),
        kind=random.integers(3, size=count),
        traffic_class=random.integers(4, size=count),
        lifetime_ns=random.choice([MS, 50 * MS, S], count),
        target=random.choice([0, 0, 31, 20], count),
    )
    sent["target"][sent["sender"] == 20] = 0

    def run():
        def present(now_ns):
            return everybody.compress(~away[now_ns // (200 * MS)])

        return drive(present, sent, 4 * S, step_ms * MS, Surroundings(seed), **keys)

    first = run()
    rows = set(first.links[["frame", "receiver"]].tolist())
    for frame, sender, target in sent[sent["sender"] <= 20][["id", "sender", "target"]].tolist():
        due = {target} if target else set(range(1, 21)) - {sender}
        assert all((frame, receiver) in rows for receiver in due)
    assert first.table() == run().table()


@pytest.mark.parametrize("model", MODELS)
def test_injected_loss_latency_and_outages_come_on_top(model):
    line, sent = stations([0, 20, 40]), frames(np.arange(400) * 100 * MS, 1)
    outages = {"one": {"x": 40, "y": 0, "radius": 1, "duration": 100}}
    bare = drive(line, sent, 42 * S, S, model=model)
    run = drive(line, sent, 42 * S, S, model=model, loss=0.3, latency=0.2, outages=outages)
    assert bare.share() > 0.99 and run.share(receiver=3) == 0
    assert run.share(Outcome.INJECTED, receiver=2) == pytest.approx(0.3, abs=0.07)
    received = run.at(2)["outcome"] == Outcome.RECEIVED
    assert ((run.delays_ns(receiver=2) - bare.delays_ns(receiver=2))[received] == 200 * MS).all()


@pytest.mark.parametrize("model", MODELS)
def test_a_geobroadcast_covers_three_kilometres(model):
    sent = frames(0, 1, hop_limit=20, area_radius=4000, lifetime_ns=2 * S)
    for seed in range(5):
        run = drive(stations(np.arange(31) * 100), sent, 3 * S, S, Surroundings(seed), model=model)
        assert len(run.links) == 30 and run.share() == 1


@pytest.mark.parametrize(
    ("model", "keys"),
    [
        ("lte-v2x", {"profile": "sae", "mcs": 5}),
        ("nr-v2x", {"reevaluation": False}),
        ("cellular", {"holes": {"a": {"x": 0, "y": 0, "radius": 99}}}),
    ],
)
def test_behind_a_socket_it_agrees_to_the_bit(model, keys):
    near = create_model(ChannelSettings(model=model, **keys), Surroundings())
    with serving(model_server(model)) as address, connect(address, **keys) as far, closing(near):
        for step in busy_road():
            assert far.advance(step).links.tolist() == near.advance(step).links.tolist()


@pytest.mark.parametrize(
    ("model", "key", "value"),
    [
        ("lte-v2x", "data_rate_mbps", 12),
        ("lte-v2x", "subcarrier_khz", 30),
        ("lte-v2x", "mcs", 21),
        ("lte-v2x", "subchannels", 12),
        ("nr-v2x", "dcc", "adaptive"),
        ("nr-v2x", "retries", 1),
        ("nr-v2x", "profile", "5g-urban"),
        ("cellular", "tx_power_dbm", 10),
        ("cellular", "forwarding", False),
        ("cellular", "delay_median", 2),
        ("80211p", "mcs", 3),
        ("ideal", "leg_loss", 0.1),
    ],
)
def test_a_key_that_cannot_be_honoured_is_refused_by_name(model, key, value):
    with pytest.raises(ValidationError, match=f"channel.{key}"):
        ChannelSettings(model=model, **{key: value})
