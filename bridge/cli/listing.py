"""`v2xbridge list`."""

import inspect
import shutil
import textwrap
from collections.abc import Callable, Iterable, Mapping
from types import ModuleType
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from bridge.errors import InputError, suggest

if TYPE_CHECKING:
    from pydantic.fields import FieldInfo

    from bridge.api.app import App


class Shelf(NamedTuple):
    title: str
    names: list[str]
    summary: Callable[[str], str]
    show: Callable[[str], None]


def list_installed(
    name: Annotated[
        str | None,
        typer.Argument(metavar="[NAME]", help="One of them, or a kind such as `scenarios`."),
    ] = None,
) -> None:
    """Show the installed services, scenarios, apps and channel models, or the details of one."""
    shelves = _shelves()
    if name is None:
        for shelf in shelves.values():
            print(shelf.title)
            _paragraph(", ".join(shelf.names), indent=2)
        print("\nDetails: v2xbridge list NAME")
        print(f"A line for each: v2xbridge list {' | '.join(shelves)}")
    elif name in shelves:
        from bridge.cli.display import print_table

        shelf = shelves[name]
        print_table(("Name", shelf.title), [(each, shelf.summary(each)) for each in shelf.names])
    elif holding := [shelf for shelf in shelves.values() if name.partition(":")[0] in shelf.names]:
        for shelf in holding:
            shelf.show(name.partition(":")[0])
    else:
        known = {*shelves, *(each for shelf in shelves.values() for each in shelf.names)}
        raise InputError(f"Nothing called '{name}' is installed. {suggest(name, known)}")


def _shelves() -> dict[str, Shelf]:
    from bridge.config import read_toml
    from bridge.config.plugins import (
        installed_apps,
        installed_scenarios,
        installed_service_packages,
    )
    from bridge.config.services import service
    from netsim_adapters.factory import available_models

    return {
        "services": Shelf(
            "Ready services for any scenario, for --service",
            sorted(installed_service_packages()),
            lambda name: service(name).description,
            _show_service,
        ),
        "scenarios": Shelf(
            "Scenarios, for run and sweep",
            list(installed_scenarios()),
            lambda name: read_toml(installed_scenarios()[name]).get("description", ""),
            _show_scenario,
        ),
        "apps": Shelf(
            "Apps, for apps.NAME.use",
            sorted(installed_apps()),
            lambda name: _summary(_load("apps", name)),
            _show_apps,
        ),
        "channels": Shelf(
            "Channel models, for channel.model",
            available_models(),
            lambda name: _summary(_load("channels", name)),
            _show_channel,
        ),
    }


def _show_service(name: str) -> None:
    from bridge.config.services import service
    from bridge.study.runs.values import as_option, dotted

    _paragraph(f"Service {name}: {service(name).description}")
    keys = dotted(service(name).keys)
    _facts({"It sets": [f"{key}={as_option(value)}" for key, value in keys.items()]})


def _show_scenario(name: str) -> None:
    from bridge.config import load_scenario
    from bridge.config.load import variant_names
    from bridge.config.plugins import installed_scenarios
    from bridge.study.runs.spec import is_study

    scenario, file = load_scenario(name), installed_scenarios()[name]
    studies = [path.name for path in sorted(file.parent.glob("*.toml")) if is_study(path)]
    _paragraph(f"Scenario {name}: {scenario.description}")
    _facts(
        {
            "Variants": variant_names(name),
            "Judged by": [f"{scenario.headline.kpi}; {scenario.headline.better} is better"],
            "Apps": [entry.use for entry in scenario.apps.values()],
            "Studies": studies,
            "Folder": [str(file.parent)],
        }
    )


def _show_apps(name: str) -> None:
    from bridge.config.plugins import apps_in

    if isinstance(found := _load("apps", name), Exception):
        print(f"App {name}: {_summary(found)}")
        return
    classes: dict[str, type[App]] = apps_in(found) if isinstance(found, ModuleType) else {"": found}
    for class_name, app in classes.items():
        use = name if len(classes) == 1 else f"{name}:{class_name}"
        _paragraph(f"App {use} ({app.runs_on}): {_summary(app)}")
        _facts({"Parameters": _defaults(app.Params.model_fields)})


def _show_channel(name: str) -> None:
    from netsim_adapters.settings import ChannelSettings
    from netsim_adapters.settings.honoured import Only
    from netsim_adapters.settings.profiles import PROFILES

    own = [
        key
        for key, field in ChannelSettings.model_fields.items()
        if any(isinstance(mark, Only) and name in mark.models for mark in field.metadata)
    ]
    _paragraph(f"Channel model {name}: {_summary(_load('channels', name))}")
    _facts({"Profiles": PROFILES.get(name, ()), "Its keys": own})


def _load(group: str, name: str) -> Any:
    """What an entry point names, or the error: one broken package must not hide the others."""
    from importlib.metadata import entry_points

    from netsim_adapters.arrays.cache import lend_to_numba

    lend_to_numba()
    try:
        return entry_points(group=f"v2xbridge.{group}")[name].load()
    except Exception as error:
        return error


def _summary(thing: object) -> str:
    if isinstance(thing, Exception):
        return f"Cannot be loaded: {thing}"
    return " ".join((inspect.getdoc(thing) or "").partition("\n\n")[0].split())


def _defaults(fields: Mapping[str, "FieldInfo"]) -> list[str]:
    from pydantic_core import to_jsonable_python

    from bridge.study.runs.values import as_option

    def default(field: "FieldInfo") -> str:
        if field.is_required():
            return "(required)"
        value = to_jsonable_python(field.get_default(call_default_factory=True), fallback=str)
        return "(none)" if value is None else as_option(value)

    return [f"{name}={default(field)}" for name, field in fields.items()]


def _facts(facts: Mapping[str, Iterable[str]]) -> None:
    for title, values in facts.items():
        if joined := ", ".join(values):
            _paragraph(f"  {title:<12}{joined}", indent=14, hanging=True)
    print()


def _paragraph(text: str, indent: int = 0, hanging: bool = False) -> None:
    wrapper = textwrap.TextWrapper(
        width=min(max(shutil.get_terminal_size().columns, 40), 100),
        initial_indent="" if hanging else " " * indent,
        subsequent_indent=" " * indent,
        break_long_words=False,
        break_on_hyphens=False,
    )
    print(wrapper.fill(text))
