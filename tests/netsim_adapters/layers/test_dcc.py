import numpy as np
import pytest
from channel_bench import MS, S, drive, frames, leaving, merged, random_frames, stations

from netsim_adapters.errors import ChannelInputError
from netsim_adapters.interface import Outcome, Result, Surroundings
from netsim_adapters.models.simple import IdealChannel
from netsim_adapters.settings import ChannelSettings

PAIR = stations([0, 50])


class Loaded(IdealChannel):
    """Delivers at once, reports a set busy ratio, and checks that ids count up."""

    def __init__(self, busy_ratio):
        super().__init__(ChannelSettings(), Surroundings())
        self.busy_ratio, self.ids = busy_ratio, [-1]

    def advance(self, step):
        self.ids = [self.ids[-1], *step.frames["id"]]
        assert (np.diff(self.ids) > 0).all()
        times = step.frames["time_ns"]
        assert ((step.start_ns <= times) & (times < step.end_ns)).all()
        return Result(super().advance(step).links, np.full(len(step.stations), self.busy_ratio))


def gaps_ms(run):
    return [result.min_interval_ns[0] / MS for result in run.results]


@pytest.mark.parametrize(
    ("busy_ratio", "long_ms", "short_ms"),
    [(0.1, 100, 50), (0.35, 200, 100), (0.45, 400, 200), (0.62, 1000, 250), (0.7, 1000, 1000)],
)
def test_reactive_gaps_are_those_of_the_standard(busy_ratio, long_ms, short_ms):
    for size, gap_ms in ((500, long_ms), (200, short_ms)):
        sent = frames(np.arange(200) * 25 * MS, 1, size=size)
        run = drive(PAIR, sent, 7 * S, inner=Loaded(busy_ratio), dcc="reactive")
        times = np.sort(run.links["time_ns"][run.links["outcome"] == Outcome.RECEIVED])
        assert set(np.diff(times[times > S])) == {gap_ms * MS}
        assert gaps_ms(run)[-1] == gap_ms
        assert len(run.links) == 200
        assert set(run.links["outcome"]) == {Outcome.RECEIVED, Outcome.DCC}


@pytest.mark.parametrize("step_ms", [20, 100])
def test_reactive_moves_one_state_every_100_ms(step_ms):
    run = drive(
        PAIR, frames(0, 1, size=500), S // 2, step_ms * MS, inner=Loaded(0.9), dcc="reactive"
    )
    every = 100 // step_ms
    assert gaps_ms(run)[every - 1 :: every] == [200, 400, 500, 1000, 1000]


@pytest.mark.parametrize(("busy_ratio", "duty"), [(0.6, 0.0012 * 0.08 / 0.016), (0.9, 0.0006)])
def test_adaptive_settles_at_its_fixed_point(busy_ratio, duty):
    run = drive(PAIR, frames(0, 1), 100 * S, S, inner=Loaded(busy_ratio), dcc="adaptive")
    assert gaps_ms(run)[-1] == pytest.approx(0.312 / duty, rel=0.01)


def test_adaptive_holds_a_crowded_channel_under_its_target():
    # K stations settle at a load of K·β·target / (α + K·β): 0.556 for 60, where they offer 1.25.
    crowd, sent = stations(np.arange(60.0)), random_frames(27_000, 60, 30 * S, size=1000)
    run = drive(crowd, sent, 30 * S, dcc="adaptive", horizon=1)
    busy_ratio = np.mean([result.busy_ratio for result in run.results[-50:]])
    assert busy_ratio == pytest.approx(0.556, abs=0.03)


def test_urgent_frames_pass_first():
    sent = frames([0, MS, 2 * MS], 1, traffic_class=[2, 2, 0])
    run = drive(PAIR, sent, S, inner=Loaded(0), dcc="reactive")
    assert (run.links["time_ns"] / MS).tolist() == [0, 100, 50]


@pytest.mark.parametrize(("settings", "kept"), [({}, 2), ({"dcc_queue_length": 4}, 4)])
def test_a_full_queue_drops_the_oldest(settings, kept):
    run = drive(PAIR, frames(np.arange(8) * MS, 1), S, inner=Loaded(0), dcc="reactive", **settings)
    dropped = run.links["outcome"] == Outcome.DCC
    assert dropped.tolist() == [False] + [True] * (7 - kept) + [False] * kept
    assert (run.delays_ns()[dropped] == kept * MS).all()  # when the one too many arrives


def test_a_full_queue_spares_the_other_classes():
    sent = frames(np.arange(6), 1, traffic_class=[2, 3, 2, 2, 2, 2])
    run = drive(PAIR, sent, S, inner=Loaded(0), dcc="reactive")
    assert np.flatnonzero(run.links["outcome"] == Outcome.DCC).tolist() == [2, 3]


def test_what_passes_a_closed_gate_is_fresh():
    """At 10 Hz behind a gap of 1 s, the older of two waiting frames is at most 0.2 s old."""
    run = drive(PAIR, frames(np.arange(80) * 100 * MS, 1), 8 * S, inner=Loaded(0.9), dcc="reactive")
    passed = run.links["outcome"] == Outcome.RECEIVED
    assert passed.sum() > 7
    assert run.delays_ns()[passed].max() <= 200 * MS


def test_frames_held_for_a_sender_that_leaves():
    sent = merged(frames([90 * MS, 91 * MS], 1))
    run = drive(leaving(PAIR, 1, 100 * MS), sent, S, inner=Loaded(0), dcc="reactive")
    assert run.links[["outcome", "distance"]].tolist() == [
        (Outcome.RECEIVED, 50),
        (Outcome.LEFT, 50),
    ]


def test_a_model_without_a_busy_ratio_is_refused():
    silent = IdealChannel(ChannelSettings(), Surroundings())
    with pytest.raises(ChannelInputError, match="needs a busy ratio"):
        drive(PAIR, frames(0, 1), S, inner=silent, dcc="adaptive")
