"""Steps, membership and the worker thread."""

import ctypes
import select
import struct
import threading

import numpy as np
import pytest
from channel_bench import MS, US, S, drive, frames, leaving, random_frames, stations
from hypothesis import given, settings
from hypothesis import strategies as st

from netsim_adapters.interface import Outcome, Surroundings
from netsim_adapters.models.ieee80211p.worker import Worker

LEFT, RECEIVED = Outcome.LEFT, Outcome.RECEIVED


def mixed_load(seed, count, end_ns, senders=12):
    """Far more than the channel carries: all categories, short lifetimes, some unicast."""
    random = np.random.default_rng(seed)
    sent = random_frames(count, senders, end_ns, seed)
    sent["traffic_class"], sent["size"] = random.integers([[0], [30]], [[4], [900]], (2, count))
    sent["lifetime_ns"] = random.integers(20 * MS, size=count)
    other = (sent["sender"] + random.integers(senders - 1, size=count)) % senders + 1
    sent["target"] = np.where(random.random(count) < 0.3, other, 0)
    return sent


@settings(derandomize=True, deadline=None, max_examples=20)
@given(st.integers(0, 2**32), st.sampled_from([250 * US, MS, 10 * MS]))
def test_the_step_length_changes_nothing_while_stations_stand_still(seed, step_ns):
    line, sent = stations(np.arange(12) * 70.0, rsus=[4]), mixed_load(seed, 300, 30 * MS)
    whole = drive(line, sent, 60 * MS, 60 * MS, queue_length=3)
    parts = drive(line, sent, 60 * MS, step_ns, queue_length=3)
    assert whole.table() == parts.table()
    busy_ratio = np.mean([result.busy_ratio for result in parts.results], axis=0)
    assert busy_ratio == pytest.approx(whole.results[0].busy_ratio)


@settings(derandomize=True, deadline=None, max_examples=20)
@given(st.integers(0, 2**32))
def test_every_link_is_accounted_for_while_stations_come_and_go(seed):
    line, sent = stations(np.arange(12) * 40.0), mixed_load(seed, 300, 30 * MS)
    here = np.random.default_rng(seed).random((120, 12)) < 0.9
    here[:, :4] = True
    run = drive(lambda now_ns: line[here[now_ns // (500 * US)]], sent, 60 * MS, 500 * US)
    sent = sent[here[sent["time_ns"] // (500 * US), sent["sender"] - 1]]
    unicast = sent[sent["target"] > 0]
    rows = run.links[np.isin(run.links["frame"], unicast["id"])]
    assert rows[["frame", "receiver"]].tolist() == unicast[["id", "target"]].tolist()
    for stayer in range(1, 5):
        meant = sent[(sent["sender"] != stayer) & np.isin(sent["target"], [0, stayer])]
        assert run.at(stayer)["frame"].tolist() == meant["id"].tolist()
    assert run.share(Outcome.UNKNOWN) == 0
    assert not run.results[-1].busy_ratio.any()


def test_a_sender_that_leaves_loses_its_frames_and_frees_the_channel():
    trio = leaving(stations([0, 50, 100]), 1, MS)
    run = drive(trio, frames([900 * US, 910 * US, 1500 * US], [1, 1, 2]), 3 * MS, MS)
    assert run.links["outcome"].tolist() == [LEFT] * 4 + [RECEIVED]
    assert run.links["time_ns"].tolist() == [MS] * 4 + [1812 * US]


def test_a_receiver_that_leaves_mid_frame_loses_it_alone():
    run = drive(leaving(stations([0, 50, 100]), 2, MS), frames(900 * US, 1), 2 * MS, MS)
    assert run.links[["receiver", "outcome"]].tolist() == [(2, LEFT), (3, RECEIVED)]


def test_a_unicast_to_a_station_that_has_left():
    run = drive(leaving(stations([0, 50]), 2, MS), frames(900 * US, 1, target=2), 9 * MS, MS)
    assert run.links["outcome"].tolist() == [LEFT]


def test_stations_are_heard_from_where_they_are_now():
    run = drive(
        lambda now_ns: stations([-7e5, -7e5 + 50 + now_ns / MS * 4]), frames([0, 100 * MS], 1), S
    )
    assert run.links[["distance", "outcome"]].tolist() == [(50, RECEIVED), (450, Outcome.RANGE)]


def test_an_empty_network():
    run = drive(stations([]), frames(0, 1), S)
    assert len(run.links) == len(run.results[0].busy_ratio) == 0


def test_the_seed_decides_and_the_thread_does_not(monkeypatch):
    starts, start = [], Worker.start
    monkeypatch.setattr(Worker, "start", lambda *call: starts.append(start(*call)))
    line, sent = stations(np.arange(100) * 20.0), random_frames(5000, 100, S)
    threads = threading.active_count()
    alone = drive(line, sent, S, threaded=False).table()
    assert not starts
    assert drive(line, sent, S).table() == alone
    assert starts
    assert threading.active_count() == threads
    assert drive(line, sent, S, surroundings=Surroundings(seed=2)).table() != alone


def test_an_error_in_the_worker_reaches_the_caller(monkeypatch):
    start = Worker.start

    def start_without_memory(worker, arguments):
        arguments[1]["pool_used"] = 2**44  # the kernel makes room for so many dropped frames
        start(worker, arguments)

    monkeypatch.setattr(Worker, "start", start_without_memory)
    threads = threading.active_count()
    with pytest.raises(MemoryError):
        drive(stations(np.arange(100) * 20.0), random_frames(5000, 100, S), S)
    assert threading.active_count() == threads


def test_the_worker_needs_no_gil(monkeypatch):
    """SUMO keeps it for its whole step. So does a call through `PyDLL`."""
    join, finished = Worker.join, []

    def wait_with_the_gil(worker):
        wanted = struct.pack("ihh", worker._in.fileno(), select.POLLIN, 0)
        patience_ms = 20_000 if finished else 0  # at the first job, the thread is still starting
        finished.append(
            ctypes.PyDLL(None).poll(ctypes.create_string_buffer(wanted), 1, patience_ms)
        )
        return join(worker)

    monkeypatch.setattr(Worker, "join", wait_with_the_gil)
    drive(stations(np.arange(100) * 20.0), random_frames(5000, 100, S), S)
    assert len(finished) > 2
    assert set(finished[1:]) == {1}
