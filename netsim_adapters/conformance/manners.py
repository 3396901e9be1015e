"""Checks of the conversation itself."""

from contextlib import closing, suppress

from messages import netsim_pb2 as pb
from netsim_adapters.conformance.trial import MS, Trial, require
from netsim_adapters.remote.connection import connect
from netsim_adapters.remote.errors import PeerError
from netsim_adapters.remote.wire import VERSION, parse
from netsim_adapters.settings.remote import RemoteSettings


def handshake(remote: RemoteSettings) -> None:
    """The simulator answers a Hello, and names itself."""
    with Trial(remote, {}) as trial:
        require(bool(trial.channel.version), "Welcome.simulator is empty")


def sessions(remote: RemoteSettings) -> None:
    """A second Hello may end the first session, but the two never share a network."""
    with Trial(remote, {1: 0.0, 2: 20.0}) as first:
        first.step()
        with Trial(remote, {1: 0.0, 2: 20.0}) as second:
            second.step()
            with suppress(PeerError):
                first.step()
            frames = [second.send(1, k * 10 * MS) for k in range(8)]
            second.drain()
            second.require_delivered(frames, 2, "frames of the newer session")


def bad_requests(remote: RemoteSettings) -> None:
    """Each gets a Failure with the right cause, and the simulator lives on."""
    newer = pb.Request(version=VERSION + 1000, session=1, hello=pb.Hello())
    stray = pb.Request(version=VERSION, session=2, advance=pb.Advance(end_ns=1))
    cases = {
        "another version": (newer.SerializeToString(), pb.Failure.VERSION),
        "a step of an unknown session": (stray.SerializeToString(), pb.Failure.BAD_REQUEST),
        "unreadable bytes": (b"\xff" * 11, pb.Failure.BAD_REQUEST),
    }
    with closing(connect(remote, "channel.remote", "the simulator", None)) as peer:
        for what, (request, cause) in cases.items():
            peer.send(request)
            reply = parse(pb.Reply, peer.receive())
            require(
                reply.HasField("failure") and reply.failure.cause == cause,
                f"the answer to {what} is no Failure with cause {pb.Failure.Cause.Name(cause)}",
            )
    handshake(remote)
