"""`v2xbridge check`."""

import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bridge.cli.run import ScenarioArgument, ScriptArguments, Services, Settings, given_keys

if TYPE_CHECKING:
    from bridge.config import Scenario
    from bridge.config.vehicles import Demand

_SAMPLE_S = 3600.0


def check(
    scenario: ScenarioArgument,
    args: ScriptArguments = None,
    settings: Settings = None,
    services: Services = None,
) -> None:
    """Validate a scenario with all its variants, or a study, without running it."""
    from bridge.config import load_scenario
    from bridge.config.load import variant_names
    from bridge.config.unused import warn_of_unused
    from bridge.study.runs.spec import is_study

    parsed = given_keys(scenario, settings, args, services)
    if is_study(scenario):
        _check_study(scenario, parsed)
        return
    chosen = load_scenario(scenario, parsed)
    others = [] if "variant" in parsed else variant_names(scenario)
    print(_load_into_sumo(chosen, scenario))
    for variant in others:
        loaded = load_scenario(scenario, parsed | {"variant": variant})
        if _without_apps(loaded) != _without_apps(chosen):
            _load_into_sumo(loaded, f"{scenario}, variant {variant}")
        else:
            warn_of_unused(loaded)
    print(f"{scenario} is valid. Variants checked: {', '.join(others or [chosen.variant])}.")


def _check_study(source: str, settings: Mapping[str, Any]) -> None:
    from bridge.config import Scenario
    from bridge.study.runs.plan import Plan
    from bridge.study.runs.spec import load_study

    jobs = list(Plan(load_study(source, settings, {})).jobs.values())
    _load_into_sumo(Scenario.model_validate(jobs[0].config), source)
    print(f"{source} is valid. It has {len(jobs):,} runs.")


def _without_apps(scenario: "Scenario") -> object:
    """All that only SUMO or the map can judge."""
    named = [app.rsus for app in scenario.apps.values()]
    return scenario.model_dump(
        exclude={"apps": True, "variant": True, "script": {"control"}}
    ), named


def _sample_of(demand: "Demand | None") -> "Demand | None":
    """The start of each flow: its later vehicles would show no other mistake."""
    if demand is None:
        return None
    flows = {
        name: flow.model_copy(update={"end": flow.begin + _SAMPLE_S})
        for name, flow in demand.flows.items()
        if flow.end is None or flow.end > flow.begin + _SAMPLE_S
    }
    return demand.model_copy(update={"flows": demand.flows | flows})


def _load_into_sumo(scenario: "Scenario", source: str) -> str:
    """Returns what it found, for the user to compare with what they meant."""
    if scenario.script:
        from bridge.scripts.rehearsal import rehearsed

        with rehearsed(scenario) as (rehearsal, _):
            return _load_into_sumo(rehearsal.episodes[-1], source)

    from bridge.clock import to_seconds
    from bridge.runtime.opening import blaming, exchange_step_ns, open_traffic
    from bridge.traffic.network import read_map

    # A run reads its routes as it goes. Here all are read at once, to find a late mistake.
    options = scenario.sumo.options | {"route-steps": 0}
    whole = scenario.sumo.model_copy(update={"options": options})
    with ExitStack() as cleanup, blaming(source):
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="v2xbridge-")))
        road_map = read_map(scenario)
        brief = scenario.model_copy(update={"sumo": whole, "demand": _sample_of(scenario.demand)})
        opened = open_traffic(brief, road_map, folder, False, cleanup)
        exchange_ns = exchange_step_ns(scenario.exchange_step, opened.traffic.step_ns)
    traffic, rsus = opened.traffic, list(opened.places)
    end = "the last arrival" if traffic.end_ns is None else f"{to_seconds(traffic.end_ns):g} s"
    lines = {
        "Time": f"{to_seconds(traffic.now_ns):g} s to {end}, "
        f"in steps of {to_seconds(traffic.step_ns):g} s (messages: {to_seconds(exchange_ns):g} s)",
        "Edges": sum(not lanes[0].internal for lanes in road_map.edges.values()),
        "Buildings": len(opened.buildings),
        "RSUs": ", ".join(rsus[:20]) + (f" … ({len(rsus):,} in all)" if rsus[20:] else ""),
        "Apps": ", ".join(name for name, app in scenario.apps.items() if app.enabled),
        "Channel": " + ".join(radio.model for radio in scenario.channel.each_radio().values()),
    }
    return "\n".join(f"{title:10}{text or 'none'}" for title, text in lines.items())
