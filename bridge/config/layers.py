"""A scenario is layers of tables: defaults, its base, its file, its variant, then `--set`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from bridge import limits
from bridge.config.plugins import app_file
from bridge.config.sumocfg import anchored, full_name, locate
from bridge.errors import InputError

Layer = dict[str, Any]

FILE_KEYS = ("config", "net", "nodes", "edges", "connections", "signals", "routes", "additional")
_OPTION_TABLES = ("options", "netconvert")


def merge(*layers: Mapping[str, Any]) -> Layer:
    """Later layers win, table by table. The result shares no table with its inputs."""
    merged: Layer = {}
    for layer in layers:
        for key, value in layer.items():
            if isinstance(value, Mapping):
                below = merged.get(key)
                value = merge(below if isinstance(below, dict) else {}, value)
            merged[key] = value
    return merged


def nest(settings: Mapping[str, Any]) -> Layer:
    """Dotted keys as tables."""
    layers = []
    for key, value in settings.items():
        if key.count(".") >= limits.NESTING:
            raise InputError(
                f"The key '{key:.60}…' has more than {limits.NESTING} parts. Correct it."
            )
        for part in reversed(key.split(".")):
            value = {part: value}
        layers.append(value)
    return merge(*layers)


def tables(layer: Layer, key: str) -> dict[str, Layer]:
    """The tables within a table. What is no table is left for validation to name."""
    parent = layer.get(key)
    found = parent.items() if isinstance(parent, dict) else ()
    return {name: value for name, value in found if isinstance(value, dict)}


def anchor(layer: Layer, folder: Path) -> Layer:
    """Make a layer's paths absolute from `folder`, and SUMO's dotted option names whole again."""
    layer = merge(layer)
    if isinstance(sumo := layer.get("sumo"), dict):
        for key in sumo.keys() & FILE_KEYS:
            if key in ("routes", "additional") and isinstance(sumo[key], str | Path):
                sumo[key] = [sumo[key]]
            sumo[key] = _absolute(sumo[key], folder)
        for key, options in tables(layer, "sumo").items():
            if key in _OPTION_TABLES:
                sumo[key] = _flatten(options)
        options = tables(layer, "sumo").get("options", {})
        for name, value in options.items():
            if isinstance(value, list | Path):
                value = ",".join(map(str, value)) if isinstance(value, list) else str(value)
            if isinstance(value, str) and "\0" not in value:
                options[name] = anchored(full_name(name), value, folder)
    if isinstance(script := layer.get("script"), dict):
        if "file" in script:
            script.setdefault("folder", ".")
        for key in script.keys() & {"file", "folder", "inputs"}:
            script[key] = _absolute(script[key], folder)
    for app in tables(layer, "apps").values():
        if isinstance(use := app.get("use"), str) and (file := app_file(use)):
            app["use"] = _absolute(file, folder) + use[use.rindex(".py") + 3 :]
    for name, variant in tables(layer, "variants").items():
        layer["variants"][name] = anchor(variant, folder)
    return layer


def _absolute(value: Any, folder: Path) -> Any:
    if isinstance(value, list):
        return [_absolute(item, folder) for item in value]
    if not isinstance(value, str | Path):
        return value
    if "\0" in str(value):
        raise InputError(f"The path {value!r} holds a null character. Correct it.")
    return str(locate(str(value), folder))


def _flatten(table: Layer, prefix: str = "") -> Layer:
    flat: Layer = {}
    for key, value in table.items():
        nested = isinstance(value, dict)
        flat |= _flatten(value, f"{prefix}{key}.") if nested else {prefix + key: value}
    return flat
