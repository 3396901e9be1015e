"""Names what has had no effect, where only SUMO or the finished run can tell."""

from collections.abc import Mapping
from fnmatch import fnmatchcase
from typing import Any

from bridge.clock import to_ns, to_seconds
from bridge.config import Scenario
from bridge.config.plugins import installed_service_packages
from bridge.config.schema import Sumo
from bridge.config.services import service
from bridge.config.unused import no_effect
from bridge.config.vehicles import Equipment, Group
from bridge.errors import suggest, warn
from bridge.runtime.equipment import matches
from bridge.runtime.stations import Census
from bridge.runtime.world import World
from bridge.traffic.geography import polygon_types
from bridge.traffic.simulation import Traffic


def warn_once_loaded(scenario: Scenario, traffic: Traffic) -> None:
    patterns = scenario.sumo.building_types
    if patterns != Sumo.model_fields["building_types"].default:
        types = polygon_types(traffic)
        for pattern in patterns:
            if not any(fnmatchcase(kind, pattern) for kind in types):
                remedy = suggest(pattern.strip("*"), types)
                warn(f"sumo.building_types: no polygon has the type '{pattern}'. {remedy}")
    begin, end = to_seconds(traffic.now_ns), traffic.end_ns and to_seconds(traffic.end_ns)
    for name, outage in scenario.channel.outages.items():
        over = outage.start + outage.duration <= begin
        if outage.duration and (over or (end is not None and outage.start >= end)):
            reason = f"its start is a time on SUMO's clock, and the run is from {begin:g} s"
            no_effect(f"channel.outages.{name}", reason + (f" to {end:g} s" if end else " on"))


def warn_of_open_ground(scenario: Scenario) -> None:
    """For a scenario without buildings."""
    law = scenario.channel.path_loss
    if law in ("winner-b1-corner", "virtual-source", "tr37885-urban"):
        warn(
            f"channel.path_loss = {law} finds no buildings, so every link counts as in sight. "
            "Load polygons of the types in sumo.building_types."
        )


def warn_at_end(given: Scenario, world: World, begin_ns: int, kpis: Mapping[str, Any]) -> None:
    census = world.stations.census
    if census:
        _warn_of_rules(given, world.scenario, census)
    idle = _warn_of_idle_services(given, kpis)
    for name, entry in world.scenario.apps.items():
        if (
            entry.enabled
            and name not in {*world.deployment.hosted, *idle}
            and (census or given.rsus)
        ):
            where = "station with a radio" if entry.groups is None else "vehicle in its groups"
            no_effect(f"apps.{name}", f"it found no {where} to run on")
    if given.warmup and world.now_ns - begin_ns <= to_ns(given.warmup):
        warn(f"The run ended within its warmup of {given.warmup:g} s, so nothing was measured.")
    # A variant that turns an app off lacks that app's KPIs by design.
    if given.headline.kpi not in kpis and all(entry.enabled for entry in given.apps.values()):
        wanted = given.headline.kpi
        warn(f"headline.kpi: nothing recorded '{wanted}'. {suggest(wanted, kpis)}")
    world.commands.warn_of_refusals()
    world.commands.incidents.warn_of_missed()


def _warn_of_idle_services(scenario: Scenario, kpis: Mapping[str, Any]) -> set[str]:
    """Returns their apps."""
    idle: set[str] = set()
    for name in filter(installed_service_packages().__contains__, scenario.services):
        ready = service(name)
        apps = {app for app in ready.keys.get("apps", ()) if app in scenario.apps}
        if (
            ready.serves
            and not kpis.get(ready.serves)
            and all(scenario.apps[a].enabled for a in apps)
        ):
            warn(f"The service '{name}' had nothing to serve: {ready.lacking}.")
            idle |= apps
    return idle


def _warn_of_rules(given: Scenario, resolved: Scenario, census: Census) -> None:
    rules: Mapping[str, tuple[Equipment | Group, Equipment | Group]] = {
        "equipment": (given.equipment, resolved.equipment),
        **{f"groups.{name}": (g, resolved.groups[name]) for name, g in given.groups.items()},
    }
    bodies, outfits = {body for body, _ in census}, {outfit for _, outfit in census}
    groups = {f"groups.{outfit.group}" for outfit in outfits}
    for key, (rule, whole) in rules.items():
        for kind in rule.classes:
            if not any(b.vehicle_class == kind for b in bodies):
                no_effect(f"'{kind}' in {key}.classes", "nobody of that class entered")
        fitting = any(matches(body, whole.types, rule.classes) for body in bodies)
        chosen = isinstance(rule, Group) and rule.share and rule.vtype is None  # not generated
        if rule.types and not fitting:
            also = " and classes" if rule.classes else ""
            warn(f"{key} takes nothing: no vehicle of its types{also} entered.")
        elif fitting and chosen and key not in groups:
            warn(f"{key} takes nothing: all that match are in earlier groups or beyond share.")
    if given.equipment.sensors and not any(outfit.group == "connected" for outfit in outfits):
        no_effect("equipment.sensors", "it is for connected vehicles in no group, and none entered")
