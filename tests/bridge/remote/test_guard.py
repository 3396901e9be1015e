"""A peer can do no more than a local app, and a faulty one ends the run with a named error."""

import math
from contextlib import closing, suppress

import pytest
from app_peers import junction, run_against, scripted
from hypothesis import given, settings
from peers import damaged, serving

from bridge import InputError, RunError
from messages import app_pb2 as pb
from netsim_adapters.remote.listener import Listener

OWN_ADVICE = (1 << 32) + 1  # the first of the first app on station 1


def act(**action):
    return {"actions": [action]}


def ask(**question):
    return {"question": question}


def command(name, *values, **more):
    arguments = [{"text" if isinstance(v, str) else "number": v} for v in values]
    return act(command={"name": name, "arguments": arguments}, **more)


def advise(**fields):
    return act(advise={"advice": {"id": OWN_ADVICE, "target": 3, "speed": {}} | fields})


BEYOND_ITS_POWER = [
    ("RoadsideApp", ask(ego={}), "has no `ego`"),
    ("RoadsideApp", command("set_speed", 0), "no command 'set_speed'"),
    ("RoadsideApp", command("allow", "road_0", "bus"), "not wired"),
    ("RoadsideApp", command("allow"), "missing a required argument"),
    ("RoadsideApp", advise(id=OWN_ADVICE + (1 << 32)), "another's"),
    ("RoadsideApp", {"actions": advise()["actions"] * 2}, "used up"),
    ("RoadsideApp", advise(speed=None), "an empty Advice"),
    ("RoadsideApp", act(send={"message": {"advice": {}}, "hops": 1}), "actions of their own"),
    ("RoadsideApp", act(send={"message": {"custom": {"data": bytes(10**5)}}, "hops": 1}), "large"),
    ("RoadsideApp", act(publish={"bulletin": {"cam": {}}}), "only MAPEMs"),
    ("RoadsideApp", ask(unseen_for={"x": [1, 2], "y": [1]}), "differ in length"),
    ("RoadsideApp", act(record={"name": "x", "value": math.inf}), "a metric got inf"),
    ("RoadsideApp", act(), "an empty Action"),
    ("VehicleApp", ask(detector={"name": "loop"}), "has no `detector`"),
    ("VehicleApp", ask(own={"stations": [3], "field": "x"}), "has no `own`"),
    ("VehicleApp", command("set_speed", 0, station=4), "it is not station 4"),
    ("VehicleApp", command("set_speed", "b", 0), "too many"),
    ("VehicleApp", command("set_speed", math.nan), "number is nan"),
    ("VehicleApp", command("change_lane", "left", 1), "got 'left'"),
    ("VehicleApp", command("__init__"), "no command"),
    ("FleetApp", act(set_speeds={"stations": [3, 1], "speeds": [0, 0]}), "1 is not in the fleet"),
    ("FleetApp", act(set_speeds={"stations": [3]}), "differ in length"),
    ("FleetApp", ask(own={"stations": [3], "field": "connected"}), "has no 'connected'"),
    ("FleetApp", ask(neighbours={"stations": [2]}), "2 is not in the fleet"),
    ("FleetApp", ask(objects={}, station=1), "1 is not in the fleet"),
    ("FleetApp", {"wake": [1]}, "1 is not in the fleet"),
]


def attempt(folder, use, reply):
    """`reply` starts each turn of an instance, or of a fleet with a member."""

    def turn(request):
        if use != "FleetApp":
            return reply if request.HasField("wake") else {}
        return reply if request.step_fleet.now_ns else {"due_ns": 10**9}

    return run_against(folder, scripted(turn), use)


@pytest.mark.parametrize(("use", "reply", "words"), BEYOND_ITS_POWER)
def test_what_is_beyond_an_apps_power_is_refused(tmp_path, use, reply, words):
    with pytest.raises((RunError, InputError), match=rf"pp 'peer'.*{words}"):
        attempt(tmp_path, use, reply)


def test_a_forged_sender_is_overwritten(tmp_path):
    senders = []

    def turn(request):
        for got in request.wake.deliveries:
            senders.append((got.sender, got.content.custom.header.station))
        forged = {"message": {"custom": {"header": {"station": 77}}}, "hops": 1}
        return act(send=forged) if request.wake.identity.station == 1 else {}

    run_against(tmp_path, scripted(turn, ["custom"]))
    assert senders == [(1, 1)]


@pytest.mark.parametrize(
    ("respond", "words"),
    [
        (lambda _: pb.Reply(version=2).SerializeToString(), "version mismatch: app 'peer' at tcp"),
        (lambda _: b"\xff" * 9, "protocol violation: from app 'peer'.*no Reply"),
        (scripted(lambda _: b"\x08\x01"), "protocol violation: .*a version and a turn"),
        (scripted(None, ["advice"]), "protocol violation: .*rsu app gets no 'advice'"),
    ],
)
def test_a_peer_that_speaks_another_language(tmp_path, respond, words):
    with pytest.raises(RunError, match=words):
        run_against(tmp_path, respond)


def test_endless_questions_and_silence_time_out(tmp_path):
    words = r"peer timed out: app 'peer'.* within 1 s.*apps\.peer\.remote\.timeout"
    with pytest.raises(RunError, match=words):
        run_against(tmp_path, scripted(lambda _: ask(held={"kind": pb.DENM})), timeout=1)
    with closing(Listener("tcp://127.0.0.1:*")) as mute, pytest.raises(RunError, match=words):
        entry = {"use": "remote:CentreApp", "remote": {"address": mute.address, "timeout": 1}}
        junction(tmp_path, settings={"apps.peer": entry})


def test_an_address_is_needed_and_checked(tmp_path, monkeypatch):
    entry = {"apps.peer.use": "remote:VehicleApp"}
    with pytest.raises(InputError, match=r"apps\.peer\.remote\.address: is missing"):
        junction(tmp_path, settings=entry)
    with serving(bytes) as address:
        monkeypatch.setattr("netsim_adapters.remote.security._is_loopback", lambda _: False)
        with pytest.raises(InputError, match=r"apps\.peer\.remote: .* needs CURVE keys"):
            junction(tmp_path, settings=entry | {"apps.peer.remote.address": address})


_EVERY_APP = [
    act(send={"message": {"mcm": {"advice": [{"target": 3, "lane": {}}]}}, "target": 3, "hops": 1}),
    act(warn={"denm": {"originator": 1, "radius": 300, "x": 9}, "interval": 1, "hops": 3}),
    act(publish={"bulletin": {"mapem": {"id": 1, "validity": 5}}, "interval": 0.5}),
    act(record={"name": "x", "value": 1.5}),
]
_OWN = {
    "CentreApp": [advise(expires_ns=10**9), command("set_signal_phase", "lights", 1, 5)],
    "VehicleApp": [command("stop_at", "road", 280, 0, 5), act(announce={"manoeuvre": 2})],
}


@pytest.mark.parametrize("use", _OWN)
def test_a_damaged_turn_is_carried_out_or_named(tmp_path, use):
    actions = [reply["actions"][0] for reply in _EVERY_APP + _OWN[use]]
    sound = pb.Reply(version=1, turn={"actions": actions, **ask(unseen_for={"x": [1], "y": [2]})})
    assert attempt(tmp_path, use, sound.SerializeToString()).kpi["x"] == 1.5

    @settings(max_examples=30)
    @given(damaged(sound.SerializeToString()))
    def run(reply):
        with suppress(InputError, RunError):
            assert attempt(tmp_path, use, reply).summary["digest"]

    run()
