"""Checks that what a scenario names exists, and fills in its apps' default parameters."""

from collections.abc import Collection, Iterable
from functools import cache

from bridge.api.arguments import vehicle_classes
from bridge.config.inputs import declared_files, require_file
from bridge.config.plugins import load_app
from bridge.config.schema import AppEntry, Gnss, Scenario
from bridge.config.server import needs_server
from bridge.config.sumocfg import full_name
from bridge.config.validation import validate
from bridge.errors import InputError, suggest, warn
from netsim_adapters.factory import available_models
from netsim_adapters.settings.channel import MAIN

UNGROUPED = ("connected", "unconnected")
"""The groups of vehicles that no `[groups]` table takes."""

DEFAULT_SEED = 1


def require(key: str, names: Iterable[str | None], known: Collection[str], what: str) -> None:
    for name in names:
        if name is not None and name not in known:
            raise InputError(f"{key}: there is no {what} '{name}'. {suggest(name, known)}")


def resolve(scenario: Scenario, where: str) -> Scenario:
    try:
        _check_files(scenario)
        _check_roadside(scenario)
        _check_demand(scenario)
        _check_radios(scenario)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    if not scenario.gnss.sigma and scenario.gnss != Gnss():
        warn("gnss.tau has no effect while gnss.sigma is 0.")
    apps = {name: _resolve_app(scenario, name, where) for name in scenario.apps}
    chosen = scenario.sumo.config or {"seed", "random"} & set(map(full_name, scenario.sumo.options))
    keeps_own = chosen or scenario.script
    seed = DEFAULT_SEED if scenario.seed is None and not keeps_own else scenario.seed
    return scenario.model_copy(update={"apps": apps, "seed": seed})


@cache
def _channel_models() -> list[str]:
    return available_models()


def _check_files(scenario: Scenario) -> None:
    for key, file in declared_files(scenario):
        require_file(key, file)


def _check_roadside(scenario: Scenario) -> None:
    for name, rsu in scenario.rsus.items():
        require(f"rsus.{name}.road", [rsu.road], scenario.roads, "road")
        require(f"rsus.{name}.signs", rsu.signs, scenario.signs, "sign")
    for name, sign in scenario.signs.items():
        require(f"signs.{name}.road", [sign.road], scenario.roads, "road")


def _check_radios(scenario: Scenario) -> None:
    radios = scenario.channel.each_radio()
    for name, radio in radios.items():
        key = "channel" if name == MAIN else f"channel.radios.{name}"
        require(f"{key}.model", [radio.model], _channel_models(), "model")
    for table, owners in (("rsus", scenario.rsus), ("groups", scenario.groups)):
        for name, owner in owners.items():
            require(f"{table}.{name}.radios", owner.radios or (), radios, "radio")


def _check_demand(scenario: Scenario) -> None:
    if scenario.demand is None:
        return
    generated = [name for name, group in scenario.groups.items() if group.vtype is not None]
    shares = {f"demand.flows.{name}.shares": f.shares for name, f in scenario.demand.flows.items()}
    for key, by_group in {"demand.shares": scenario.demand.shares, **shares}.items():
        require(key, by_group or (), generated, "group with a vtype")
        if by_group is not None and sum(by_group.values()) <= 0:
            raise InputError(f"{key}: all shares are 0. Give at least one group a share.")
    for name in generated:
        require(f"groups.{name}.manual", [scenario.groups[name].manual], generated, "group")


def _resolve_app(scenario: Scenario, name: str, where: str) -> AppEntry:
    entry, key = scenario.apps[name], f"{where}: apps.{name}"
    try:
        app = load_app(entry.use)
    except InputError as error:
        raise InputError(f"{key}.use: {error}") from None
    if entry.enabled and entry.use.startswith("remote:") and entry.remote.address is None:
        raise InputError(
            f"{key}.remote.address: is missing. Say where the app listens, such as "
            "tcp://127.0.0.1:5556."
        )
    # One RSU of a series is checked once the network is known.
    series = tuple(f"{name}-" for name, rsu in scenario.rsus.items() if rsu.is_series)
    named = [rsu for rsu in entry.rsus or () if not rsu.startswith(series)]
    require(f"{key}.rsus", named, scenario.rsus, "RSU")
    require(f"{key}.groups", entry.groups or (), [*scenario.groups, *UNGROUPED, "*"], "group")
    if entry.classes:
        require(f"{key}.classes", entry.classes, vehicle_classes(), "vehicle class")
        if app.runs_on != "vehicle":
            raise InputError(f"{key}.classes: {app.__name__} runs on no vehicle. Leave it out.")
    if app.runs_on == "nothing":
        given = {"rsus": entry.rsus, "groups": entry.groups, "remote.address": entry.remote.address}
        if wrong := next((part for part, value in given.items() if value is not None), None):
            raise InputError(
                f"{key}.{wrong}: {app.__name__} is an Observer, which runs once, within the "
                "simulation, and sees everybody. Leave this key out."
            )
    elif app.runs_on in ("vehicle", "person"):
        if entry.rsus is not None:
            raise InputError(
                f"{key}.rsus: {app.__name__} runs on {app.runs_on}s. Use groups instead."
            )
    elif entry.groups is not None:
        raise InputError(f"{key}.groups: {app.__name__} runs on RSUs. Use rsus instead.")
    elif entry.enabled and not (scenario.rsus if entry.rsus is None else entry.rsus):
        served = app.runs_on == "centre" and entry.rsus is None and needs_server(scenario)
        if not served:
            raise InputError(f"{key}: {app.__name__} needs an RSU. Add an [rsus.NAME] table.")
    params = validate(app.Params, entry.params, where, f"apps.{name}.params.")
    return entry.model_copy(update={"params": params.model_dump(mode="json")})
