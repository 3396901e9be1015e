"""Finds scenarios and apps: installed ones by entry point, a user's app by its file."""

from functools import cache
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from types import ModuleType

from bridge.api.app import App
from bridge.config.userfiles import import_file
from bridge.errors import InputError, suggest
from netsim_adapters.arrays.cache import lend_to_numba


@cache
def installed_scenarios() -> dict[str, Path]:
    """An entry point names a package, each of whose folders with a scenario.toml is a scenario."""
    found: dict[str, Path] = {}
    for point in entry_points(group="v2xbridge.scenarios"):
        for folder in point.load().__path__:
            found |= {file.parent.name: file for file in Path(folder).glob("*/scenario.toml")}
    return dict(sorted(found.items()))


@cache
def installed_apps() -> dict[str, EntryPoint]:
    """An entry point names an app, or a module that exports several."""
    return {point.name: point for point in entry_points(group="v2xbridge.apps")}


@cache
def installed_service_packages() -> dict[str, str]:
    """An entry point names a package that holds a service.toml."""
    return dict(sorted((p.name, p.module) for p in entry_points(group="v2xbridge.services")))


def app_file(use: str) -> Path | None:
    """The file in `my_app.py:MyApp`; None for an installed app."""
    source = _split(use)[0]
    return Path(source) if source.endswith(".py") else None


def apps_in(module: ModuleType) -> dict[str, type[App]]:
    return {
        name: value
        for name, value in vars(module).items()
        if isinstance(value, type)
        and issubclass(value, App)
        and not value.__module__.startswith("bridge.api")
    }


def load_app(use: str) -> type[App]:
    """The class that `NAME`, `NAME:Class` or `file.py:Class` stands for."""
    lend_to_numba()
    source, name = _split(use)
    if file := app_file(use):
        found = import_file(file)
    elif source in installed_apps():
        try:
            found = installed_apps()[source].load()
        except Exception as error:
            raise InputError(
                f"the app '{source}' cannot be imported ({error}). Reinstall its package, or "
                "rename a folder of yours that hides it."
            ) from None
    else:
        raise InputError(f"no app '{source}' is installed. {suggest(source, installed_apps())}")
    apps = apps_in(found) if isinstance(found, ModuleType) else {found.__name__: found}
    own = {key: app for key, app in apps.items() if app.__module__ == found.__name__}
    if not name and len(own) == 1:  # not the app that it imports to build on
        return next(iter(own.values()))
    if not name and len(apps) == 1:
        return next(iter(apps.values()))
    if name not in apps:
        wanted = "" if name else " Add :CLASS."
        raise InputError(f"'{use}' names no app class.{wanted} {suggest(name, apps)}")
    return apps[name]


def runs_on(use: object) -> str:
    """Empty for what is no app: that is named when the scenario is validated."""
    try:
        return load_app(use).runs_on if isinstance(use, str) else ""
    except InputError:
        return ""


def is_observer(use: object) -> bool:
    return runs_on(use) == "nothing"


def _split(use: str) -> tuple[str, str]:
    source, colon, name = use.rpartition(":")
    return (source, name) if colon and name.isidentifier() else (use, "")
