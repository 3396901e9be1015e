"""From a name or a file, and settings, to a validated scenario."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from bridge import limits
from bridge.config import transaid
from bridge.config.layers import Layer, anchor, merge, nest, tables
from bridge.config.migrations import migrate
from bridge.config.plugins import installed_scenarios
from bridge.config.references import resolve
from bridge.config.schema import Scenario
from bridge.config.script import script_defaults
from bridge.config.services import service, service_names, with_services, without_apps
from bridge.config.text import check_nesting, read_bytes, read_toml
from bridge.config.validation import Table, validate
from bridge.errors import InputError, suggest
from netsim_adapters.settings import ChannelSettings

STUDY_KEYS = {"scenario", "series", "vary"}
"""A file with one of these is a study, not a scenario."""
_SUMO_SUFFIXES = (".sumocfg", ".cfg")  # Veins has .sumo.cfg
_SUFFIXES = (".toml", *_SUMO_SUFFIXES, ".json", ".py")


def find_scenario(source: str | Path) -> Path:
    """The file behind a built-in name, a path, or a folder with a scenario.toml."""
    if isinstance(source, str) and source in installed_scenarios():
        return installed_scenarios()[source]
    path = Path(os.path.expanduser(str(source).replace("\\", "/")))
    if os.path.isfile(path / "scenario.toml"):
        path /= "scenario.toml"
    if os.path.isfile(path):
        if path.suffix.lower() not in _SUFFIXES:
            raise InputError(f"{path}: a scenario is a .toml or a .sumocfg file, or a .py script.")
        return path.resolve()
    if os.path.isdir(path):
        raise InputError(f"{path}: is a folder without a scenario.toml. Name the scenario's file.")
    if path.suffix or len(path.parts) > 1:
        raise InputError(f"{path}: there is no such file. Check the path.")
    raise InputError(f"Unknown scenario '{source}'. {suggest(str(source), installed_scenarios())}")


def load_scenario(source: str | Path, settings: Mapping[str, Any] | None = None) -> Scenario:
    """Read a scenario and apply its variant, then `settings`, whose keys are dotted."""
    where, layer = str(source), _read(find_scenario(source), ())
    check_nesting(dict(settings or {}), "the settings")
    _check_text(settings or {})
    overrides = anchor(nest(settings or {}), Path.cwd())
    variant = overrides.get("variant", layer.get("variant", "managed"))
    applied = service_names(layer) if layer.get("resolved") else []
    variants = _variants(layer, overrides)
    if not isinstance(variant, str) or variant not in variants:
        remedy = suggest(str(variant), variants)
        raise InputError(f"{where}: there is no variant '{variant}'. {remedy}")
    layer.pop("variants", None)
    layer = migrate(merge(layer, variants[variant], overrides), lambda file: _read(file, ()))
    defaults = script_defaults(layer) if layer.get("script") is not None else {}
    layer = merge(defaults, with_services(layer, applied))
    if layer.get("demand") is not None:
        layer = merge(_demand_defaults(layer), layer)
    return resolve(validate(Scenario, layer, where), where)


def variant_names(source: str | Path) -> list[str]:
    return list(_variants(_read(find_scenario(source), ()), {}))


def channel_settings(settings: Mapping[str, Any]) -> ChannelSettings:
    """The channel alone, from dotted keys that all start with `channel.`."""

    class ChannelOnly(Table):
        channel: ChannelSettings = ChannelSettings()

    return validate(ChannelOnly, nest(settings), "--set").channel


def _check_text(settings: Mapping[str, Any]) -> None:
    """A command line in another encoding gives characters that no file could store."""
    for key, value in settings.items():
        try:
            json.dumps([key, value], ensure_ascii=False, skipkeys=True, default=str).encode()
        except UnicodeEncodeError:
            raise InputError(
                f"{key!a} = {value!a:.80}: is not valid text. Give it as UTF-8."
            ) from None


def _read(path: Path, derived: tuple[Path, ...]) -> Layer:
    if path.suffix.lower() in _SUMO_SUFFIXES:
        return {"name": path.stem.removesuffix(".sumo"), "sumo": {"config": str(path)}}
    if path.suffix.lower() == ".py":
        return anchor({"name": path.stem, "script": {"file": str(path)}}, Path.cwd())
    if path.suffix.lower() == ".json":
        return anchor(_resolved(_read_json(path)), path.parent)
    layer = anchor(read_toml(path), path.parent)
    if layer.keys() & STUDY_KEYS:
        raise InputError(f"{path}: is a study, not a scenario. Run it with `v2xbridge sweep`.")
    variants = layer.get("variants", {})
    if not isinstance(variants, dict) or variants != tables(layer, "variants"):
        raise InputError(f"{path}: variants should hold tables, such as [variants.baseline].")
    layer.setdefault("name", path.parent.name if path.stem == "scenario" else path.stem)
    if (base := layer.pop("base", None)) is None:
        return layer
    base = str(base)
    beside = path.parent / base.replace("\\", "/")
    is_name = base in installed_scenarios() or not (beside.suffix or os.path.exists(beside))
    try:
        base_path = find_scenario(base if is_name else beside)
    except InputError as error:
        raise InputError(f"{path}: base: {error}") from None
    if len(derived) >= limits.NESTING:
        raise InputError(f"{path}: is more than {limits.NESTING} bases deep. Merge some of them.")
    if base_path in (*derived, path):
        raise InputError(f"{path}: base = '{base}' leads back to this file. Break the circle.")
    return merge(_read(base_path, (*derived, path)), layer)


def _read_json(path: Path) -> Layer:
    content = read_bytes(path)
    try:
        stored = json.loads(content)
        config = dict(stored.get("config", stored))
    except (ValueError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{path}: is not a run's summary.json ({error}).") from None
    check_nesting(config, str(path))
    return config


def _resolved(config: Layer) -> Layer:
    """A stored configuration has its variant applied already, and knows no other."""
    if isinstance(channel := config.get("channel"), dict):
        config = {**config, "channel": ChannelSettings.without_defaults(channel)}
    return {**config, "variants": {str(config.get("variant", "managed")): {}}, "resolved": True}


def _variants(layer: Layer, overrides: Layer) -> dict[str, Layer]:
    """Unless the scenario says otherwise, the baseline is the scenario without its apps.

    Observers stay, and a script still runs, with its control commands dropped. With ready
    services it is the scenario without those, so that they get no credit for its other apps.
    """
    if layer.pop("resolved", False):
        return tables(layer, "variants")
    if names := service_names(layer | overrides):
        own = tables(layer, "variants")
        baseline = merge(*(service(name).baseline for name in names), own.get("baseline", {}))
        return {"managed": {}, **own, "baseline": baseline}
    baseline = without_apps(merge(layer, overrides))
    if layer.get("script") or overrides.get("script"):
        baseline["script"] = {"control": False}
    return {"baseline": baseline, "managed": {}, **tables(layer, "variants")}


def _demand_defaults(layer: Layer) -> Layer:
    if isinstance(layer.get("sumo"), dict) and layer["sumo"].get("config"):
        return {"groups": transaid.GROUPS}
    return {"groups": transaid.GROUPS, "sumo": {"options": transaid.SUMO_OPTIONS}}
