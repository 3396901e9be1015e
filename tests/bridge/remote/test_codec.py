"""app.proto has all that the app API has. If a test here fails, add the new lines there."""

import inspect
import shutil
import subprocess
from pathlib import Path
from typing import get_args, get_origin, get_type_hints

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import RoadUser, VehicleApp
from bridge.api.fleet_port import FleetPort, Neighbours
from bridge.api.port import Port
from bridge.api.signals import Light, Signal
from bridge.remote import codec, guard
from messages import app_pb2 as pb
from messages.kinds import Kind

ROOT = Path(__file__).parents[3]
QUESTIONS, ACTIONS = (
    {field.name: field.message_type for field in call.DESCRIPTOR.oneofs_by_name["kind"].fields}
    for call in (pb.Question, pb.Action)
)
METHODS = [(Port, *pair) for pair in codec.CALLS.items()]
METHODS += [(FleetPort, *pair) for pair in codec.FLEET_CALLS.items()]


def names(descriptor):
    return [field.name for field in descriptor.fields]


@pytest.mark.parametrize(("port", "method", "call"), METHODS)
def test_each_method_of_a_port_travels_with_its_parameters(port, method, call):
    signature = inspect.signature(getattr(port, method))
    is_action = signature.return_annotation is None
    assert names((ACTIONS if is_action else QUESTIONS)[call]) == list(signature.parameters)[1:]
    assert is_action or call in names(pb.Answer.DESCRIPTOR)


def test_the_protocol_has_no_call_that_no_port_has():
    assert {call for _, _, call in METHODS} == {*QUESTIONS, *ACTIONS}


def test_records_have_the_same_fields():
    for message, record in {**codec.RECORDS, pb.Neighbours: Neighbours}.items():
        assert names(message.DESCRIPTOR) == list(get_type_hints(record))
    assert {*names(pb.Objects.DESCRIPTOR), *codec.UNMATCHED} == {*RoadUser._fields, "z"}
    assert dict(pb.Kind.items()) == {kind.name: kind.value for kind in Kind}


def test_every_hook_can_be_subscribed_to():
    hooks = {name for name in dir(VehicleApp) if name.startswith("on_")}
    assert {f"on_{kind}" for kind in codec.subscriptions("vehicle")} == hooks


@pytest.mark.parametrize("in_vehicle", [True, False])
def test_every_command_takes_numbers_and_text_and_is_documented(in_vehicle):
    schema = (ROOT / "messages" / "app.proto").read_text(encoding="utf-8")
    for name, signature in guard.commands(in_vehicle).items():
        assert {p.annotation for p in signature.parameters.values()} <= set(guard.CONVERSIONS)
        assert f" {name}:" in schema or f" {name}," in schema


def values(kind):
    if kind is int:
        return st.integers(0, 2**31 - 1)
    if kind in codec.RECORDS.values():
        return st.builds(kind, *map(values, get_type_hints(kind).values()))
    parts = get_args(kind)
    if get_origin(kind) is not tuple:
        return st.one_of(map(values, parts)) if parts else st.from_type(kind)
    if parts[-1] is ...:
        return st.lists(values(parts[0]), max_size=3).map(tuple)
    return st.tuples(*map(values, parts))


@pytest.mark.parametrize(("message", "record"), codec.RECORDS.items())
@settings(max_examples=25)
@given(data=st.data())
def test_a_record_comes_back_as_it_was(message, record, data):
    value, sent = data.draw(values(record)), message()
    codec.write(sent, value)
    got = codec.read(message.FromString(sent.SerializeToString()))
    assert repr(got) == repr(value)  # which tells 1 from 1.0, and 0.0 from -0.0


def test_a_signal_comes_back_with_its_times():
    lights = [(Light("G", 4.0, 1.0, None), Light("y", 7.0, 4.0, 9.0))]
    signal = Signal("G", 0, 4.0, ((9.0, "G"),), ((0, "a", "b"),))
    codec.write(sent := pb.Signal(), signal.with_timing(5.0, lights, [(6.0, 20.0)]))
    got = codec.read(sent)
    assert (got, got.elapsed, got.lights, got.limits) == (signal, 5, lights, ((6, 20),))


@pytest.mark.skipif(not shutil.which("protoc"), reason="needs the system's protoc")
def test_the_systems_protoc_reads_it(tmp_path):
    subprocess.run(["protoc", f"--cpp_out={tmp_path}", "messages/app.proto"], cwd=ROOT, check=True)
    assert (tmp_path / "messages" / "app.pb.h").exists()
