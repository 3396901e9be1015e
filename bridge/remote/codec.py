"""Between a port's Python values and the messages of app.proto.

The .proto file drives it: a question or an action has the name of a method of `Port` and that
method's parameters as its fields, and a record has the fields of its Python class, all in order.
So a new method or field needs its lines in app.proto, and none here.
"""

from collections.abc import Iterable, Sequence
from dataclasses import astuple
from functools import cache
from typing import Any, get_type_hints

import numpy as np
from google.protobuf.descriptor import FieldDescriptor as Field

from bridge.api.app import App
from bridge.api.fleet import FleetApp
from bridge.api.fleet_port import FleetPort, Neighbours
from bridge.api.objects import OBJECT
from bridge.api.port import Detector, Ego, Identity, Port, Received
from bridge.api.road import Lane
from bridge.api.runner import Delivery
from bridge.api.signals import Light, Signal
from bridge.clock import to_ns, to_seconds
from messages import app_pb2 as pb
from netsim_adapters.remote.errors import ProtocolError

VERSION = 1
RECORDS: dict[type, Any] = {
    pb.Detector: Detector,
    pb.Ego: Ego,
    pb.Identity: Identity,
    pb.Lane: Lane,
    pb.Signal.Light: Light,
}
CALLS = {method: method for method in vars(Port) if not method.startswith("_")}
FLEET_CALLS = {method: method for method in vars(FleetPort) if not method.startswith("_")}
FLEET_CALLS["announce"] = "announce_each"
"""The name of each method's question or action."""

UNMATCHED = {"position": np.nan, "lane": -1}
"""The fields of a road user that `Objects.on` fills in, on the app's side."""

_EGO_TYPES = {name: object if kind is str else kind for name, kind in get_type_hints(Ego).items()}
_CONTENTS = {f.message_type: f.name for f in pb.Content.DESCRIPTOR.fields}
_SCALARS = {Field.TYPE_DOUBLE: float, Field.TYPE_BOOL: bool, Field.TYPE_STRING: str}


def form_of(app: type[App]) -> str:
    return "fleet" if issubclass(app, FleetApp) else app.runs_on


def subscriptions(form: str) -> list[str]:
    """What an app of this form can be sent. Each has the hook `on_…`."""
    return [kind for kind in _CONTENTS.values() if kind != "advice" or form in ("vehicle", "fleet")]


@cache
def _fields(descriptor: Any) -> dict[str, tuple[bool, bool, Any]]:
    """By name: whether it is repeated, whether optional, and a scalar's Python type."""
    fields = {}
    for field in descriptor.fields:
        scalar = None if field.message_type else _SCALARS.get(field.type, int)
        fields[field.name] = field.is_repeated, bool(scalar and field.has_presence), scalar
    return fields


def write_field(message: Any, name: str, value: Any) -> None:
    repeated, optional, scalar = _fields(message.DESCRIPTOR)[name]
    if scalar and repeated:
        getattr(message, name).extend(
            value.tolist() if hasattr(value, "dtype") else map(scalar, value)
        )
    elif repeated:
        for item in value:
            write(getattr(message, name).add(), item)
    elif not scalar:
        write(getattr(message, name), value)
    elif value is not None or not optional:
        setattr(message, name, scalar(value))


def write(message: Any, value: Any) -> None:
    """Fill an empty message with a value."""
    message.SetInParent()
    if isinstance(message, pb.Content):
        getattr(message, _CONTENTS[value.DESCRIPTOR]).CopyFrom(value)
    elif isinstance(message, pb.Argument):
        write_field(message, "text" if isinstance(value, str) else "number", value)
    elif isinstance(message, pb.Objects):
        for name in _fields(message.DESCRIPTOR):
            write_field(message, name, value[name])
    elif isinstance(message, pb.Column):
        write_field(message, "texts" if value.dtype == object else "numbers", value)
    elif message.DESCRIPTOR.file is not pb.DESCRIPTOR:
        message.CopyFrom(value)
    else:
        parts = astuple(value) if isinstance(value, Identity) else value
        if isinstance(value, Signal):
            parts = *value, value.elapsed, zip(value.lights), value.limits, value.takes_calls
        for name, part in zip(_fields(message.DESCRIPTOR), parts, strict=True):
            write_field(message, name, part)


def read_field(message: Any, name: str) -> Any:
    repeated, optional, scalar = _fields(message.DESCRIPTOR)[name]
    value = getattr(message, name)
    if repeated and scalar in (int, float, bool):
        return np.array(value[:], scalar)
    if repeated:
        return tuple(value if scalar else map(read, value))
    if optional and not message.HasField(name):
        return None
    return value if scalar else read(value)


def read(message: Any) -> Any:
    """The value that `write` was given."""
    if isinstance(message, pb.Content | pb.Argument):
        return getattr(message, kind_of(message))
    if message.DESCRIPTOR.file is not pb.DESCRIPTOR:
        return message
    parts = tuple(read_field(message, name) for name in _fields(message.DESCRIPTOR))
    if isinstance(message, pb.Signal):  # a named tuple with properties
        *fields, elapsed, lights, limits, takes_calls = parts
        signal = Signal(*fields)
        ahead = [own for (own,) in lights]
        return signal.with_timing(elapsed, ahead, limits, takes_calls) if lights else signal
    return RECORDS[type(message)](*parts) if type(message) in RECORDS else parts


def read_answer(answer: pb.Answer, question: pb.Question) -> Any:
    """What the port's method returned."""
    call = kind_of(question)
    if call == "own":
        return np.array([*answer.own.numbers, *answer.own.texts], _EGO_TYPES[question.own.field])
    if call == "neighbours":
        return Neighbours(**_columns(answer.neighbours))
    if call == "objects":
        rows = np.zeros(len(answer.objects.station), OBJECT)
        columns = _columns(answer.objects)
        missing = {} if len(columns["z"]) else {"z": np.nan}  # from an older bridge
        for name, column in (columns | UNMATCHED | missing).items():
            rows[name] = column
        return rows
    value = read_field(answer, call)
    return list(value) if type(value) is tuple else value


def _columns(table: Any) -> dict[str, Any]:
    return {name: read_field(table, name) for name in _fields(table.DESCRIPTOR)}


def kind_of(message: Any) -> str:
    """Which field of its `oneof kind` is set."""
    if (kind := message.WhichOneof("kind")) is None:
        raise ProtocolError(f"an empty {message.DESCRIPTOR.name}, or one of an unknown kind.")
    return kind


def write_call(call: pb.Question | pb.Action, method: str, arguments: Sequence[Any]) -> None:
    if method == "command":
        arguments = arguments[0], arguments[1:]
    write(getattr(call, method), arguments)


def write_deliveries(wake: pb.Wake, deliveries: Iterable[Delivery]) -> None:
    for _, got in deliveries:
        times = to_ns(got.sent_at), to_ns(got.received_at)
        write(wake.deliveries.add(), (got.content, got.sender, *times, got.power_dbm))


def read_deliveries(wake: pb.Wake) -> list[Delivery]:
    return [
        (
            f"on_{kind_of(got.content)}",
            Received(
                read(got.content),
                got.sender,
                to_seconds(got.sent_ns),
                to_seconds(got.received_ns),
                read_field(got, "power_dbm"),
            ),
        )
        for got in wake.deliveries
    ]
