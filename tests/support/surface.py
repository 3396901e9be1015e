"""All that a program can rely on, as one fact a line. Run it to list a new release's."""

import dataclasses
import enum
import inspect
import typing
from importlib import import_module
from importlib.metadata import entry_points

import numpy as np
import typer
from pydantic import BaseModel

from bridge.api.ldm import LocalDynamicMap
from bridge.api.vehicle import Controls
from bridge.cli import app as command_line
from bridge.config import Scenario
from bridge.config.plugins import apps_in, installed_apps, installed_scenarios
from bridge.results.tables import SCHEMAS
from messages import app_pb2, netsim_pb2, v2x_pb2
from netsim_adapters import interface

OURS = ("bridge", "apps", "netsim_adapters")
BUILT_BY_US = {"Fleet", "Objects", "Road", "Run", "Analysis", "Neighbours"}


def facts():
    found = {*python(), *flags("v2xbridge", typer.main.get_command(command_line)), *plug_ins()}
    found |= {f"key {key}" for key in keys(Scenario)}
    found |= {f"column {t}.{c} {kind}" for t, all in SCHEMAS.items() for c, kind in all.items()}
    for schema in (v2x_pb2.DESCRIPTOR, netsim_pb2.DESCRIPTOR, app_pb2.DESCRIPTOR):
        found |= set(wire(schema.message_types_by_name, schema.enum_types_by_name))
    return found


def python():
    for package in ("bridge", "bridge.testing", "apps.signal_broadcast"):
        module = import_module(package)
        for name in module.__all__:
            yield from member(f"{package}.{name}", getattr(module, name))
    yield from (f"name messages.{name}" for name in import_module("messages").__all__)
    yield from member("ldm", LocalDynamicMap, built=False)
    yield from member("vehicle", Controls, built=False)
    for name, value in vars(interface).items():
        if isinstance(value, np.dtype):
            yield from (f"field interface.{name}.{field} {value[field]}" for field in value.names)
        elif getattr(value, "__module__", "") == interface.__name__:
            yield from member(f"interface.{name}", value)


def member(path, value, built=True):
    yield f"name {path}"
    if isinstance(value, enum.EnumType):
        yield from (f"value {path}.{one.name} {one.value}" for one in value)
    elif inspect.isfunction(value) or inspect.ismethod(value):
        yield from arguments(path, value)
    elif inspect.isclass(value):
        if issubclass(value, tuple):
            yield f"unpacks {path} {' '.join(value._fields)}"
        own = dataclasses.is_dataclass(value) or "__init__" in vars(value)
        if own and built and value.__name__ not in BUILT_BY_US:
            yield from arguments(path, value)
        if abstract := sorted(getattr(value, "__abstractmethods__", ())):
            yield f"needs {path} {' '.join(abstract)}"
        for base in (base for base in value.__mro__ if base.__module__.startswith(OURS)):
            for name in {*vars(base), *inspect.get_annotations(base)}:
                if not name.startswith(("_", "model_")):
                    inner = getattr(value, name, None)
                    yield from member(f"{path}.{name}", None if inspect.isclass(inner) else inner)


def arguments(path, function):
    given = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for place, one in enumerate(given):
        if one.kind in (one.POSITIONAL_OR_KEYWORD, one.KEYWORD_ONLY):
            default = "" if one.default is one.empty else f"={one.default!r}"
            where = "*" if one.kind == one.KEYWORD_ONLY else place
            yield f"argument {path} {where} {one.name}{default}"
        else:
            yield f"argument {path} {one.kind.name.lower()}"


def flags(path, command):
    yield f"command {path}"
    for one in command.params:
        yield from (f"flag {path} {flag}" for flag in one.opts if flag.startswith("-"))
    for name, inner in getattr(command, "commands", {}).items():
        yield from flags(f"{path} {name}", inner)


def keys(table, prefix=""):
    for name, field in table.model_fields.items():
        yield prefix + name
        yield from within(field.annotation, prefix + name)


def within(kind, key):
    if typing.get_origin(kind) is typing.Literal:
        yield from (f"{key} = {choice!r}" for choice in typing.get_args(kind))
    elif typing.get_origin(kind) is dict:
        yield from within(typing.get_args(kind)[1], f"{key}.*")
    elif inspect.isclass(kind) and issubclass(kind, BaseModel):
        yield from keys(kind, f"{key}.")
    else:
        for inner in typing.get_args(kind):
            yield from within(inner, key)


def plug_ins():
    yield from (f"scenario {name}" for name in installed_scenarios())
    yield from (f"model {name}" for name in entry_points(group="v2xbridge.channels").names)
    for name, point in installed_apps().items():
        for title, app in apps_in(point.load()).items():
            yield f"app {name}:{title}"
            yield from (f"parameter {name}:{title} {key}" for key in keys(app.Params))


def wire(messages, enums):
    for one in enums.values():
        yield from (f"wire {one.full_name}.{value.name} {value.number}" for value in one.values)
    for message in messages.values():
        for field in message.fields:
            kind = getattr(field.message_type or field.enum_type, "full_name", f"type{field.type}")
            yield f"wire {field.full_name} {field.number} {kind}{'[]' * field.is_repeated}"
        yield from wire(message.nested_types_by_name, message.enum_types_by_name)


if __name__ == "__main__":
    print(*sorted(facts()), sep="\n")
