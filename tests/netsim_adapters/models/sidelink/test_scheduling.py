import numpy as np
import pytest
from channel_bench import MS, S, drive, frames, merged, random_frames, stations

from netsim_adapters.interface import Outcome, Surroundings

PAIR = stations([0, 20])
BOTH = pytest.mark.parametrize("model", ["lte-v2x", "nr-v2x"])


def periodic(senders, seconds, period_ms=100, **fields):
    phases = np.random.default_rng(1).integers(period_ms * MS, size=senders)
    times = np.arange(0, seconds * S, period_ms * MS)[:, None] + phases
    return frames(times, np.arange(senders) + 1, **fields)


def frames_per_reservation(period_ms=100, **keys):
    delays = drive(PAIR, periodic(1, 200, period_ms), 201 * S, S, **keys).delays_ns()
    return np.diff(np.flatnonzero(np.diff(delays)))[2:]


@BOTH
@pytest.mark.parametrize(("period_ms", "least", "most"), [(100, 5, 15), (50, 10, 30)])
def test_a_reservation_lasts_for_the_standards_counter(model, period_ms, least, most):
    lengths = frames_per_reservation(period_ms, model=model)
    assert lengths.min() == least and np.percentile(lengths, 90) <= most
    assert lengths.mean() == pytest.approx((least + most) / 2, rel=0.08)


def test_keeping_with_probability_four_fifths_makes_it_five_times_as_long():
    lengths = frames_per_reservation(model="lte-v2x", keep_probability=0.8)
    assert lengths.mean() == pytest.approx(50, rel=0.3)


def test_dynamic_scheduling_chooses_anew_for_each_frame():
    assert np.median(frames_per_reservation(model="nr-v2x", scheduling="dynamic")) == 1


@pytest.mark.parametrize(
    ("keys", "slot_ns"),
    [
        ({"model": "lte-v2x"}, MS),
        ({"model": "nr-v2x"}, MS // 2),
        ({"model": "nr-v2x", "subcarrier_khz": 60, "subchannels": 2}, MS // 4),
    ],
)
def test_frames_arrive_at_the_end_of_a_slot_within_the_delay_budget(keys, slot_ns):
    run = drive(PAIR, random_frames(300, 1, 30 * S), 31 * S, S, delay_budget=0.02, **keys)
    assert np.gcd.reduce(run.links["time_ns"]) == slot_ns and run.share() == 1
    assert slot_ns <= run.delays_ns().min() and 19 * MS < run.delays_ns().max() <= 20 * MS + slot_ns


@BOTH
def test_sensing_avoids_most_of_the_collisions_of_a_blind_choice(model):
    """Forty stations on 100 resources: blindly, 1 − 0.99³⁹ = 32% would share their slot."""
    keys = {"model": model, "profile": "wilab", "subchannels": 2, "min_subchannels": 2}
    crowd, sent = stations(np.arange(40)), periodic(40, 6)

    def sharing(**more):
        links = drive(crowd, sent, 7 * S, **keys, **more).links
        links = links[links["time_ns"] > 2 * S]
        return np.isin(
            links["frame"], links["frame"][links["outcome"] == Outcome.HALF_DUPLEX]
        ).mean()

    assert sharing(scheduling="dynamic") > 0.25 and sharing() < 0.16


def test_reevaluation_avoids_what_was_reserved_since_the_choice():
    keys = {
        "model": "nr-v2x",
        "scheduling": "dynamic",
        "transmissions": 3,
        "occupancy_limit": "off",
    }
    crowd, sent = stations(np.arange(30) * 5), random_frames(1500, 30, 3 * S, size=500)
    on, off = (1 - drive(crowd, sent, 4 * S, reevaluation=x, **keys).share() for x in (True, False))
    assert on < 0.8 * off


@BOTH
def test_a_repetition_adds_range(model):
    """Two equal copies add 3 dB, which at 40 dB a decade is 19% more distance."""
    line, keys = stations(np.arange(0, 900, 5)), {"shadowing_db": 0, "sensitivity_dbm": -110}
    keys |= {"model": model, "interference_floor_dbm": -120}
    runs = (drive(line, frames(0, 1), S, transmissions=n, **keys).links for n in (1, 2))
    once, twice = (links["distance"][links["outcome"] == 0].max() for links in runs)
    assert twice / once == pytest.approx(2**0.25, abs=0.02)


@BOTH
def test_in_band_emission_costs_delivery(model):
    line, sent = stations(np.arange(100) * 5), periodic(100, 2, size=100)
    on, off = (drive(line, sent, 3 * S, model=model, in_band_emission=x) for x in (True, False))
    assert on.share(Outcome.COLLISION) > off.share(Outcome.COLLISION) + 0.03


def test_on_a_full_channel_a_station_keeps_to_its_share():
    """Above a busy ratio of 0.3, best effort may take 3% of the pool: 30 whole slots a second."""
    crowd, sent = stations(np.arange(14)), periodic(14, 6, period_ms=20, size=700)
    run = drive(crowd, sent, 7 * S, model="lte-v2x")
    settled = run.at(1)[run.at(1)["time_ns"] > 3 * S]
    assert (settled["outcome"] != Outcome.DCC).sum() / 13 / 3 == pytest.approx(30, rel=0.1)
    assert drive(crowd, sent, 7 * S, model="lte-v2x", occupancy_limit="off").share(Outcome.DCC) == 0


@BOTH
def test_a_frame_that_no_slot_holds_goes_in_segments(model):
    sent = merged(frames(0, 1, size=4000), frames(S, 1, size=4000, lifetime_ns=MS))
    outcomes = drive(PAIR, sent, 3 * S, model=model).links["outcome"]
    assert outcomes.tolist() == [Outcome.RECEIVED, Outcome.EXPIRED]


@BOTH
@pytest.mark.parametrize("target", [0, 2])
def test_a_loss_to_a_building_is_named(model, target):
    block = Surroundings(buildings=[np.array([[20.0, -9], [180, -9], [180, 9], [20, 9]])])
    run = drive(stations([0, 200]), frames(0, 1, target=target), S, S, block, model=model)
    assert run.links["outcome"].tolist() == [Outcome.BUILDING]
