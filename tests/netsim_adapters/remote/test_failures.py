"""A faulty peer gives a named error, and leaves no process."""

import os
import signal
import subprocess
import sys
import threading
from contextlib import closing

import numpy as np
import pytest
import zmq
from peers import (
    busy_road,
    connect,
    has_ended,
    model_server,
    pid_of,
    serving,
    spawn_model,
    tampering,
)

from messages import netsim_pb2 as pb
from netsim_adapters.errors import ChannelInputError
from netsim_adapters.interface import LINK, NetworkSimulator, Surroundings
from netsim_adapters.remote import sockets, wire
from netsim_adapters.remote.child import Child
from netsim_adapters.remote.connection import Connection
from netsim_adapters.remote.errors import (
    CausalityError,
    PeerDiedError,
    PeerError,
    PeerTimeoutError,
    PeerUnreachableError,
    ProtocolError,
    VersionError,
)
from netsim_adapters.remote.listener import Listener
from netsim_adapters.server.sessions import ModelServer
from netsim_adapters.settings import ChannelSettings

STEPS = list(busy_road())


@pytest.fixture
def spawned():
    with closing(spawn_model(ChannelSettings(model="simple"), Surroundings())) as model:
        yield model


def test_a_child_that_dies_in_mid_step(spawned):
    os.kill(pid_of(spawned), signal.SIGSTOP)
    spawned.begin(STEPS[0])
    os.kill(pid_of(spawned), signal.SIGKILL)
    with pytest.raises(PeerDiedError, match=r"^peer died: .*'simple' was ended by signal 9"):
        spawned.finish()
    with pytest.raises(PeerDiedError, match="closed"):
        spawned.advance(STEPS[1])


def test_a_child_that_hangs_is_ended(spawned):
    spawned._peer.connection._timeout = 0.2
    os.kill(pid_of(spawned), signal.SIGSTOP)
    with pytest.raises(PeerTimeoutError, match=r"within 0\.2 s.*channel\.remote\.timeout"):
        spawned.advance(STEPS[0])
    assert has_ended(pid_of(spawned))


def test_a_child_that_cannot_start():
    with pytest.raises(PeerDiedError, match="it exited with status 3 on start-up"):
        Child([sys.executable, "-c", "raise SystemExit(3)"], "it").wait_for_address(60)
    with pytest.raises(PeerDiedError, match="could not be started"):
        Child(["/no/such/program"], "it")
    with pytest.raises(ChannelInputError, match="no model 'simpel'"):
        spawn_model(ChannelSettings(model="simpel"), Surroundings())


def test_a_killed_parent_takes_along_even_a_child_that_pays_no_attention():
    script = (
        "import time; from netsim_adapters.remote.child import Child\n"
        "child = Child(['sh', '-c', 'sleep 60 & echo $!; wait'], 'it')\n"
        "print(child.pid, child.wait_for_address(60), flush=True); time.sleep(60)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        child, grandchild = map(int, parent.stdout.readline().split())
        assert not has_ended(child) and not has_ended(grandchild)
        parent.kill()
    assert has_ended(child, within=10) and has_ended(grandchild, within=10)


def test_a_server_that_goes_away():
    with serving(model_server()) as address:
        channel = connect(address)
    with channel as far, pytest.raises(PeerDiedError, match=address):
        far.advance(STEPS[0])


def test_a_server_that_never_answers():
    with closing(Listener("tcp://127.0.0.1:*")) as mute, pytest.raises(PeerTimeoutError):
        connect(mute.address, timeout=1)


def test_no_server(tmp_path):
    with pytest.raises(PeerUnreachableError, match="Start it first"):
        connect(f"ipc://{tmp_path}/s", timeout=0.1)
    with pytest.raises(ChannelInputError, match=r"needs channel\.remote\.address"):
        connect(None)


@pytest.mark.parametrize(
    ("answer", "error", "words"),
    [
        (pb.Reply(version=2, welcome={}), VersionError, "speaks version 2 .* version 1"),
        (pb.Reply(version=1, report={}), ProtocolError, "welcome"),
        (pb.Reply(version=1, failure={"message": "no \x1b[2J"}), PeerError, r"reports: no \?\[2J"),
        (b"\xff" * 20, ProtocolError, "no Reply"),
        (b"", ProtocolError, "version"),
    ],
)
def test_a_wrong_greeting(answer, error, words):
    data = answer if isinstance(answer, bytes) else answer.SerializeToString()
    with serving(lambda _: data) as address, pytest.raises(error, match=words):
        connect(address)


def one_reception(column, value):
    def change(report):
        links = wire.read_rows(report.links, LINK)
        links[column][np.flatnonzero(links["outcome"] == 0)[-1]] = value
        wire.write_rows(report.links, links, LINK)

    return change


@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        (one_reception("time_ns", STEPS[1].start_ns - 1), CausalityError, "in the past"),
        (one_reception("time_ns", STEPS[1].start_ns + 1), CausalityError, "in the past"),
        (one_reception("time_ns", STEPS[1].end_ns + 1), CausalityError, "in the future"),
        (lambda report: setattr(report, "end_ns", 5), CausalityError, "advanced to 5 ns"),
        (one_reception("frame", 10**6), ProtocolError, "never sent"),
        (one_reception("frame", -1), ProtocolError, "never sent"),
        (one_reception("receiver", 10**6), ProtocolError, "never on the air"),
        (one_reception("receiver", -3), ProtocolError, "never on the air"),
        (one_reception("outcome", 99), ProtocolError, "outcome 99"),
        (one_reception("distance", np.nan), ProtocolError, "distance"),
        (lambda report: setattr(report.links, "receiver", b"abc"), ProtocolError, "3 bytes"),
        (lambda report: setattr(report, "busy_ratio", bytes(8)), ProtocolError, "not 30 × 8"),
        (lambda report: setattr(report, "busy_ratio", b"\xff" * 240), ProtocolError, "0 to 1"),
    ],
)
def test_a_wrong_report(change, error, words):
    def second_step(request, reply):
        if request.advance.start_ns == STEPS[1].start_ns:
            change(reply.report)

    with serving(tampering(second_step)) as address, connect(address) as far:
        far.advance(STEPS[0])
        with pytest.raises(error, match=words) as raised:
            far.advance(STEPS[1])
    assert address in str(raised.value)


def test_an_exception_in_a_served_model_reaches_the_user_and_spares_the_server():
    class Broken(NetworkSimulator):
        def advance(self, step):
            raise KeyError("antenna")

    with serving(ModelServer(ChannelSettings(), lambda *_: Broken()).respond) as address:
        for _ in range(2):
            with connect(address) as far, pytest.raises(PeerError, match="KeyError: 'antenna'"):
                far.advance(STEPS[0])


def test_the_size_cap_holds_in_both_directions(monkeypatch):
    monkeypatch.setattr(sockets, "MAX_MESSAGE_BYTES", 2**20)
    with serving(lambda data: bytes(int(data))) as address:
        with closing(Connection(address, "it", 60)) as peer:
            with pytest.raises(ProtocolError, match="exceeds the limit of 1 MiB"):
                peer.send(bytes(2**20 + 1))
            peer.send(b"%d" % 2**20)
            assert len(peer.receive()) == 2**20
            peer.send(b"%d" % (2**20 + 1))
            with pytest.raises(PeerDiedError, match="more than 1 MiB"):
                peer.receive()
        with zmq.Context() as context, context.socket(zmq.REQ) as careless:
            careless.linger = 0
            careless.connect(address)
            careless.send(b"1" + b" " * 2**20)
            assert not careless.poll(300)


def test_a_reply_of_several_parts():
    with zmq.Context() as context, context.socket(zmq.REP) as socket:
        port = socket.bind_to_random_port("tcp://127.0.0.1")
        thread = threading.Thread(target=lambda: socket.send_multipart([socket.recv(), b"more"]))
        thread.start()
        with pytest.raises(ProtocolError, match="several parts"):
            connect(f"tcp://127.0.0.1:{port}")
        thread.join()
