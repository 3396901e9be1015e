"""Ready services: each is a layer of keys that lies beneath a scenario's own."""

from collections.abc import Collection, Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from bridge.config.layers import Layer, anchor, merge, tables
from bridge.config.plugins import installed_service_packages, is_observer, runs_on
from bridge.config.roadside import PLACEMENT_KEYS
from bridge.config.text import read_toml
from bridge.errors import InputError, suggest


class Service(NamedTuple):
    """A package's service.toml."""

    description: str
    keys: Layer
    baseline: Layer
    serves: str  # a KPI that is 0 or missing if there was nothing to serve
    lacking: str  # what was lacking then, and the remedy


@cache
def service(name: str) -> Service:
    packages = installed_service_packages()
    if name not in packages:
        raise InputError(f"services: there is no service '{name}'. {suggest(name, packages)}")
    spec = find_spec(packages[name])
    if spec is None or spec.origin is None:
        raise InputError(f"services: '{name}' cannot be imported. Reinstall its package.")
    file = Path(spec.origin).with_name("service.toml")
    keys = anchor(read_toml(file), file.parent)
    if "kpi" not in keys.get("headline", {}):
        raise InputError(
            f'{file}: headline is missing. Add headline = {{ kpi = "…", better = "…" }}.'
        )
    description, idle = keys.pop("description", ""), keys.pop("idle", {})
    baseline = keys.pop("variants", {}).get("baseline") or without_apps(keys)
    return Service(description, keys, baseline, idle.get("kpi", ""), idle.get("reason", ""))


def service_names(layer: Layer) -> list[str]:
    given = layer.get("services", [])
    names = [given] if isinstance(given, str) else given
    if not isinstance(names, list | tuple) or not all(isinstance(name, str) for name in names):
        raise InputError(f'services = {given!r:.80}: should be a list of names, as in ["glosa"].')
    return list(dict.fromkeys(filter(None, names)))


def without_apps(layer: Layer) -> Layer:
    """Observers stay."""
    acting = [
        name for name, app in tables(layer, "apps").items() if not is_observer(app.get("use"))
    ]
    return {"apps": {name: {"enabled": False} for name in acting}}


def with_services(own: Layer, applied: Collection[str]) -> Layer:
    """A stored configuration holds the keys of the services that were `applied` to it."""
    names = service_names(own)
    if not (new := [name for name in names if name not in applied]):
        return own | {"services": names}
    layer = _layer(new, own)
    # The scenario's own apps act first, and its RSUs keep their station ids.
    order = {key: dict.fromkeys(tables(own, key)) for key in ("rsus", "apps")}
    return merge(order, layer, _own_rsus(own, layer), own, {"services": names})


def _own_rsus(own: Layer, added: Layer) -> Layer:
    """An app of the scenario that runs on every RSU does not spread to those of a service."""
    rsus = {name: rsu for name, rsu in tables(own, "rsus").items() if rsu.keys() & PLACEMENT_KEYS}
    where = {"centre": list(rsus), "rsu": [n for n, rsu in rsus.items() if rsu.get("radio", True)]}
    return {
        "apps": {
            name: {"rsus": places}
            for name, app in tables(own, "apps").items()
            if name not in tables(added, "apps") and (places := where.get(runs_on(app.get("use"))))
        }
    }


def _layer(names: Sequence[str], own: Layer) -> Layer:
    """What the services add to the scenario's `own` keys. The first one's headline holds.

    Keys that only make sense together give way together: a headline, and an RSU's place.
    """
    layer = merge(*(service(name).keys for name in names))
    headlines = [service(name).keys["headline"] for name in names]
    chosen = own["headline"].get("kpi") if isinstance(own.get("headline"), dict) else None
    layer["headline"] = next((h for h in headlines if chosen in (None, h["kpi"])), {})
    for name, rsu in tables(own, "rsus").items():
        if rsu.keys() & PLACEMENT_KEYS and name in tables(layer, "rsus"):
            theirs = layer["rsus"][name]
            layer["rsus"][name] = {key: theirs[key] for key in theirs.keys() - PLACEMENT_KEYS}
    return layer
