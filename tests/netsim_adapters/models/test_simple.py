from channel_bench import MS, US, S, drive, frames, leaving, stations

from netsim_adapters.interface import Outcome

LINE = stations([0, 300, 301, 500, 90_000])


def test_ideal_reaches_everybody_at_once():
    run = drive(LINE, frames(7 * MS, 1), S, model="ideal")
    assert run.links["receiver"].tolist() == [2, 3, 4, 5]
    assert run.share() == 1
    assert not run.delays_ns().any()


def test_simple_reaches_its_range_after_one_airtime_across_a_step():
    run = drive(LINE, frames(100 * MS - US, 1), S, model="simple")
    assert run.links["outcome"].tolist() == [Outcome.RECEIVED, Outcome.RANGE, Outcome.RANGE]
    assert set(run.delays_ns()) == {312 * US}


def test_a_range_beyond_the_horizon():
    assert drive(LINE, frames(0, 1), S, model="simple", range=1e5).share(receiver=5) == 1


def test_a_unicast_has_one_row_wherever_its_target_is():
    run = drive(leaving(LINE, 3, 0), frames(0, 1, target=[2, 5, 3]), S, model="simple")
    assert run.links["outcome"].tolist() == [Outcome.RECEIVED, Outcome.RANGE, Outcome.LEFT]
