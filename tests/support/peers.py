"""Real servers on loopback, and traffic to send through them."""

import threading
import time
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np
from hypothesis import strategies as st

from messages import netsim_pb2 as pb
from netsim_adapters.interface import FRAME, STATION, Step, Surroundings
from netsim_adapters.remote import RemoteChannel, hello, start_model, wire
from netsim_adapters.remote.listener import Listener
from netsim_adapters.server.sessions import ModelServer
from netsim_adapters.settings import ChannelSettings

STEP_NS = 100_000_000


@contextmanager
def serving(respond, address="tcp://127.0.0.1:*", keys=None):
    """Answer with `respond(bytes) -> bytes` in a thread, and yield the address."""
    listener, stop = Listener(address, keys), threading.Event()

    def loop():
        with closing(listener):
            while not stop.is_set():
                listener.answer(respond, timeout=0.02)

    thread = threading.Thread(target=loop)
    thread.start()
    try:
        yield listener.address
    finally:
        stop.set()
        thread.join()


def model_server(model="simple", **settings):
    return ModelServer(ChannelSettings(model=model, **settings)).respond


def tampering(change, respond=None):
    """A sound server, whose every reply passes through `change(request, reply)`."""
    respond = respond or model_server()

    def tampered(data):
        reply = pb.Reply.FromString(respond(data))
        if not reply.HasField("failure"):
            change(pb.Request.FromString(data), reply)
        return reply.SerializeToString()

    return tampered


def connect(address, surroundings=None, timeout=60, keys=None, **settings):
    remote = {"address": address, "timeout": timeout, "keys": keys and str(keys)}
    chosen = ChannelSettings(model="remote", remote=remote, **settings)
    return closing(RemoteChannel(chosen, surroundings or Surroundings()))


def spawn_model(settings, surroundings):
    return RemoteChannel(settings, surroundings, start_model(settings))


def busy_road(count=12, seed=1):
    """Steps in which stations move, come and go, broadcast and unicast; then silent ones."""
    random, next_id = np.random.default_rng(seed), 0
    for k in range(count + 6):
        if k < count:
            stations = np.zeros(30, STATION)
            stations["id"] = np.sort(random.choice(32, 30, replace=False)) + 1 + k // 3
            stations["x"], stations["height"] = 31.7 * stations["id"] + 3 * k, 1.5
        frames = np.zeros(40 if k < count else 0, FRAME)
        frames["id"] = next_id + np.arange(len(frames)) * (1 + k % 2)
        next_id += 2 * len(frames)
        frames["time_ns"] = k * STEP_NS + random.integers(STEP_NS, size=len(frames))
        frames["sender"] = random.choice(stations["id"], len(frames))
        frames["target"][::8] = frames["sender"][::8] + 1
        frames["size"] = random.integers(100, 900, len(frames))
        frames["traffic_class"] = random.integers(4, size=len(frames))
        frames["lifetime_ns"], frames["sequence"] = 2 * STEP_NS, frames["id"]
        yield Step(k * STEP_NS, (k + 1) * STEP_NS, stations, frames)


def sound_requests():
    """A Hello and a first Advance, as bytes."""
    house = np.array([[0.0, 5], [9, 5], [9, 9]])
    greeting = hello.write_hello(ChannelSettings(retries=3), Surroundings(buildings=[house]))
    first, second = (pb.Request(version=1, session=5) for _ in range(2))
    first.hello.CopyFrom(greeting)
    step = next(busy_road())
    wire.write_step(second.advance, step, np.zeros(0, np.int32))
    return first.SerializeToString(), second.SerializeToString()


def damaged(message):
    """Random bytes, or the message cut short or with a few bytes changed."""

    def changed(changes):
        data = bytearray(message)
        for at, value in changes:
            data[at] = value
        return bytes(data)

    places = st.integers(0, len(message) - 1)
    changes = st.lists(st.tuples(places, st.integers(0, 255)), min_size=1, max_size=4)
    cut = places.map(lambda length: message[:length])
    return st.one_of(changes.map(changed), changes.map(changed), cut, st.binary(max_size=40))


def has_ended(pid, within=0.0):
    deadline = time.monotonic() + within
    while True:
        try:
            state = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]
        except (FileNotFoundError, ProcessLookupError):
            return True
        if state == "Z" or time.monotonic() > deadline:
            return state == "Z"
        time.sleep(0.02)


def pid_of(channel):
    return channel._peer.connection.child.pid
