"""No bytes on the wire end in a traceback or a hang, on either side."""

from contextlib import closing, suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from peers import busy_road, connect, damaged, model_server, serving, sound_requests

from messages import netsim_pb2 as pb
from netsim_adapters.errors import ChannelInputError
from netsim_adapters.remote.connection import Connection
from netsim_adapters.remote.errors import PeerError

HELLO, ADVANCE = sound_requests()
STEP = next(busy_road())
seeded = settings(derandomize=True, deadline=None, max_examples=150, database=None)


@pytest.mark.parametrize("model", ["simple", "80211p"])
def test_the_server_answers_any_request(model):
    with serving(model_server(model)) as at, closing(Connection(at, "it", 120)) as server:

        def ask(data):
            server.send(data)
            return pb.Reply.FromString(server.receive())

        @seeded
        @given(
            st.tuples(damaged(HELLO), st.just(ADVANCE))
            | st.tuples(st.just(HELLO), damaged(ADVANCE))
        )
        def converse(requests):
            for reply in map(ask, requests):
                assert reply.version == 1
                if reply.HasField("failure"):
                    assert reply.failure.cause != pb.Failure.INTERNAL, reply.failure.message

        converse()
        assert ask(HELLO).HasField("welcome") and ask(ADVANCE).report.links.frame


@pytest.mark.parametrize("losses", [True, False])
def test_the_client_takes_any_reply_or_names_the_fault(losses):
    respond = model_server("80211p")
    greeting = pb.Reply.FromString(respond(HELLO))
    greeting.welcome.capabilities.losses = losses
    welcome, report, script = greeting.SerializeToString(), respond(ADVANCE), []
    with serving(lambda _: script.pop(0) if script else b"") as address:

        @seeded
        @given(
            st.tuples(damaged(welcome), st.just(report))
            | st.tuples(st.just(welcome), damaged(report))
        )
        def converse(replies):
            script[:] = replies
            with suppress(PeerError, ChannelInputError), connect(address) as far:
                links = far.advance(STEP).links
                assert (links["time_ns"] <= STEP.end_ns).all()
                assert set(links["frame"]) <= set(STEP.frames["id"])

        converse()
