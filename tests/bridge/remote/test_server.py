"""The app's end of the protocol."""

from contextlib import closing

import pytest
from app_peers import junction, served
from hypothesis import given, settings
from hypothesis import strategies as st
from peers import damaged

from bridge import InputError, Map, Parameters, RunError, VehicleApp
from bridge.api.port import Identity
from bridge.remote import codec, server
from bridge.remote.server import AppServer
from messages import app_pb2 as pb
from netsim_adapters.remote.connection import Connection


class Echo(VehicleApp):
    class Params(Parameters):
        factor: float = 1

    def step(self):
        try:
            self.record("speed", self.params.factor * self.ego.speed)
        except Exception:
            self.count("swallowed")


def requests(session=1, params="{}", speed=7.0):
    """Those of a first turn: Hello, Wake and Answer."""
    hello, wake, answer = (pb.Request(version=1, session=session) for _ in range(3))
    road = Map.straight()
    parts = "echo", "vehicle", params, road.lanes.values(), road.routes.items(), 10**8
    codec.write(hello.hello, (*parts, 0.0, False, (), ()))
    codec.write(wake.wake.identity, Identity("echo", 0, 5, "car", 99))
    wake.wake.station, answer.answer.ego.speed = 5, speed
    return [request.SerializeToString() for request in (hello, wake, answer)]


@pytest.fixture
def ask():
    with served(Echo) as address, closing(Connection(address, "it", 60)) as connection:

        def ask(data):
            connection.send(data)
            return pb.Reply.FromString(connection.receive())

        yield ask


def test_runs_take_turns_in_mid_question_without_meeting(ask):
    pairs = zip(requests(1, '{"factor": 2}', 7), requests(2, "{}", 3), strict=True)
    *_, first, second = (ask(request) for pair in pairs for request in pair)
    assert [reply.turn.actions[0].record.value for reply in (first, second)] == [14, 3]
    assert first.turn.due_ns == 10**9


def test_requests_out_of_turn_and_of_another_version(ask):
    hello, wake, answer = requests()
    bad = pb.Failure.BAD_REQUEST
    for *before, last in ([wake], [hello, answer], [hello, wake, wake], [b"\xff"], [b""]):
        assert not any(ask(request).HasField("failure") for request in before)
        assert ask(last).failure.cause == bad
    assert ask(pb.Request(version=2, hello={}).SerializeToString()).failure.cause == 1


def test_a_bye_in_mid_question_ends_all_of_an_apps_processes():
    class Curious(VehicleApp):
        def start(self):
            for _ in range(2):
                self.env.process(self.look())

        def look(self):
            yield self.env.timeout(self.ego.speed)

    bye = pb.Request(version=1, session=1, bye={}).SerializeToString()
    with closing(AppServer(Curious)) as apps:
        replies = [pb.Reply.FromString(apps.respond(data)) for data in [*requests()[:2], bye]]
    assert [reply.WhichOneof("body") for reply in replies] == ["welcome", "turn", "bye"]


def test_the_longest_idle_session_makes_room(monkeypatch):
    monkeypatch.setattr(server, "MAX_SESSIONS", 2)
    with closing(AppServer(Echo)) as apps:
        for session in (1, 2, 3):
            for request in requests(session)[:2]:
                apps.respond(request)
        replies = (pb.Reply.FromString(apps.respond(requests(n)[2])) for n in (1, 2, 3))
        assert [reply.WhichOneof("body") for reply in replies] == ["failure", "turn", "turn"]


def test_it_answers_any_request(ask):
    sound = requests()

    @settings(max_examples=150)
    @given(st.integers(0, 2).flatmap(lambda i: st.tuples(st.just(i), damaged(sound[i]))))
    def converse(change):
        place, data = change
        for reply in map(ask, [*sound[:place], data, *sound[place + 1 :]]):
            assert reply.version == 1 and reply.WhichOneof("body")
            assert "Traceback" not in reply.failure.message

    converse()
    assert [ask(request) for request in sound][-1].turn.actions[0].record.value == 7


def test_a_run_learns_what_is_wrong_and_the_server_lives_on(tmp_path):
    class Faulty(Echo):
        def step(self):
            raise KeyError("gearbox")

    def run(use, **more):
        entry = {"use": f"remote:{use}", "remote": {"address": address}, **more}
        junction(tmp_path, settings={"apps.peer": entry})

    with served(Faulty) as address:
        with pytest.raises(InputError, match=r"apps\.peer is a fleet app, but Faulty is a vehicle"):
            run("FleetApp")
        with pytest.raises(InputError, match=r"'apps\.peer\.params\.facto'\. Did you mean"):
            run("VehicleApp", params={"facto": 2})
        with pytest.raises(RunError, match=r"(?s)App 'peer' on 'a' failed at 0\.1 s.*'gearbox'"):
            run("VehicleApp")
