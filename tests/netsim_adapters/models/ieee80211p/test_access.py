"""EDCA and reception, against timing worked out from IEEE 802.11."""

from functools import partial

import numpy as np
import pytest
from channel_bench import MS, US, S, drive, frames, merged, stations

from netsim_adapters.interface import Outcome

AIRTIME = 312 * US  # 40 µs + 8 µs × ⌈(16 + 1600 + 6) / 48⌉
SLOT = 13 * US
ACK = (32 + 64) * US  # SIFS, then 14 bytes at 6 Mbit/s
ROUNDS = np.arange(1000)[:, None] * 10 * MS
calm = partial(drive, end_ns=10 * S, step_ns=S, shadowing_db=0)


@pytest.mark.parametrize(
    ("size", "rate", "airtime_us"), [(200, 6, 312), (100, 3, 320), (1000, 27, 344), (14, 4.5, 72)]
)
def test_a_frame_on_an_idle_channel_takes_its_airtime(size, rate, airtime_us):
    run = calm(stations([0, 50]), frames(5 * MS, 1, size=size), data_rate_mbps=rate)
    assert run.delays_ns().tolist() == [airtime_us * US]


@pytest.mark.parametrize(
    ("category", "aifs_us", "window"), [(0, 58, 3), (1, 71, 7), (2, 110, 15), (3, 149, 15)]
)
def test_a_frame_that_finds_the_channel_busy_waits_aifs_and_a_backoff(category, aifs_us, window):
    sent = frames(ROUNDS + np.array([0, 100 * US]), [1, 2], traffic_class=category)
    waits = calm(stations([0, 50]), sent).delays_ns(sender=2) + 100 * US - 2 * AIRTIME
    assert set(waits) == {aifs_us * US + slots * SLOT for slots in range(window + 1)}


def test_two_waiting_stations_collide_when_they_draw_the_same_slot():
    sent = frames(ROUNDS + np.array([0, 100 * US, 100 * US]), [1, 2, 3], traffic_class=0)
    run = calm(stations([0, 50, -50]), sent)
    assert run.share(Outcome.HALF_DUPLEX, sender=2, receiver=3) == pytest.approx(1 / 4, abs=0.04)


def test_a_frozen_backoff_resumes_where_it_stopped():
    sent = frames(ROUNDS + np.array([0, 100 * US, 100 * US]), [1, 2, 3])
    run = calm(stations([0, 50, -50]), sent)
    ends = np.sort([run.at(1, sender)["time_ns"] for sender in (2, 3)], axis=0) - ROUNDS.T
    later = ends[1][ends[1] > ends[0]]
    # The later one counts each of its 1 to 15 slots once, the first at the end of an AIFS.
    assert set((later - 3 * AIRTIME - 2 * 110 * US) / SLOT + 1) == set(range(1, 16))


@pytest.mark.parametrize("second_sender", [2, 3])
def test_voice_goes_before_best_effort(second_sender):
    times = ROUNDS + np.array([0, 50 * US, 100 * US])
    sent = frames(times, [1, 2, second_sender], traffic_class=[2, 2, 0])
    ends = calm(stations([0, 50, -50]), sent).at(1)["time_ns"].reshape(-1, 2)
    assert (ends[:, 1] < ends[:, 0]).all()


def test_categories_of_one_station_that_are_due_together_take_turns():
    run = calm(stations([0, 50]), frames(MS, 1, traffic_class=[2, 0]))
    best_effort, voice = run.delays_ns()
    assert voice == AIRTIME
    assert best_effort >= 2 * AIRTIME + 110 * US


def test_a_station_cannot_receive_while_it_sends():
    run = calm(stations([0, 50]), frames([MS, MS + 5 * US], [1, 2]))
    assert run.links["outcome"].tolist() == [Outcome.HALF_DUPLEX] * 2


def test_hidden_terminals_collide_between_them():
    run = calm(stations([0, 200, 400]), frames(ROUNDS + np.array([0, 100 * US]), [1, 3]))
    assert (run.delays_ns() == AIRTIME).all()
    assert run.share(Outcome.COLLISION, sender=1, receiver=2) > 0.98
    assert run.share(Outcome.BUSY, sender=3, receiver=2) == 1


def test_interference_adds_up():
    # At station 1: the frame at −78.7 dBm, each interferer at −90.7, noise at −95. Eb/N0 is
    # 12.9 dB with one interferer and 10.5 dB with two, for 17.8% and 36.2% frame errors.
    around = stations([0, 200, -400, 0], y=[0, 0, 0, 400])
    for senders, errors in (([2, 3], 0.178), ([2, 3, 4], 0.362)):
        run = calm(around, frames(ROUNDS + 50 * US * np.arange(len(senders)), senders))
        assert 1 - run.share(sender=2, receiver=1) == pytest.approx(errors, abs=0.04)


def test_the_busy_ratio_is_the_share_of_time_with_a_signal():
    run = calm(stations([0, 100, 400]), frames(ROUNDS + 9_900 * US, 1))
    assert run.results[3].busy_ratio == pytest.approx([0.0312, 0.0312, 0])


def test_a_saturated_sender_reaches_the_calculated_throughput():
    sent = frames(np.arange(5000) * 200 * US, 1)
    run = calm(stations([0, 50]), sent, end_ns=S)
    carried = (run.links["outcome"] != Outcome.QUEUE).sum()
    assert carried == pytest.approx(S / (AIRTIME + 110 * US + 7.5 * SLOT), rel=0.01)


def test_a_full_queue_and_an_ended_lifetime_drop_frames():
    pair = stations([0, 50])
    run = calm(pair, frames(np.arange(6) * US, 1), queue_length=3)
    assert run.links["outcome"].tolist() == [Outcome.RECEIVED] * 4 + [Outcome.QUEUE] * 2
    run = calm(pair, frames([0, US], 1, lifetime_ns=200 * US))
    assert run.links["outcome"].tolist() == [Outcome.RECEIVED, Outcome.EXPIRED]
    assert run.links["time_ns"][1] == 201 * US


@pytest.mark.parametrize("retries", [0, 3, 7])
def test_a_unicast_to_a_deaf_station_is_sent_once_and_retried(retries):
    run = calm(stations([0, 50, 2000]), frames(0, 1, target=3), retries=retries)
    assert run.links[["receiver", "outcome"]].tolist() == [(3, Outcome.RANGE)]
    assert run.results[0].busy_ratio[1] * S == pytest.approx((retries + 1) * AIRTIME)


def test_the_window_doubles_with_each_retry():
    run = calm(stations([0, 2000]), frames(ROUNDS, 1, target=2), retries=3)
    expected = 4 * (AIRTIME + ACK) + 3 * 110 * US + (31 + 63 + 127) / 2 * SLOT
    assert run.delays_ns().mean() == pytest.approx(expected, rel=0.02)


def test_an_acknowledged_unicast_is_sent_once():
    run = calm(stations([0, 50, 100]), frames(0, 1, target=2))
    assert run.links[["receiver", "outcome"]].tolist() == [(2, Outcome.RECEIVED)]
    assert run.results[0].busy_ratio[2] * S == pytest.approx(AIRTIME + 64 * US)


def test_retries_multiply_the_chances():
    pair, sent = stations([0, 290]), frames(ROUNDS, 1, target=2)
    once, thrice = (calm(pair, sent, shadowing_db=3, retries=n).share() for n in (0, 2))
    assert 0.3 < once < 0.5
    assert thrice == pytest.approx(1 - (1 - once) ** 3, abs=0.05)


def test_who_hears_a_unicast_leaves_room_for_an_acknowledgement_that_it_cannot_hear():
    sent = merged(frames(ROUNDS, 1, target=2), frames(ROUNDS + 100 * US, 3, traffic_class=0))
    starts = calm(stations([0, 150, -150]), sent).at(1)["time_ns"] - AIRTIME - ROUNDS[:, 0]
    assert np.quantile(starts, 0.05) == AIRTIME + ACK + 58 * US
