"""Which group a vehicle belongs to and what it carries. Decided once, when it departs."""

from collections.abc import Collection, Sequence
from fnmatch import fnmatchcase
from typing import TypeVar

from bridge.api.arguments import vehicle_classes
from bridge.config import Scenario
from bridge.config.references import require
from bridge.config.sumoxml import Contents
from bridge.config.vehicles import Equipment, Group
from bridge.facilities.roster import Outfit
from bridge.traffic.demand import group_of_type
from bridge.traffic.simulation import Body
from messages import StationType
from netsim_adapters.arrays.keyed import stream_seed

_STATION_TYPES = {
    "pedestrian": StationType.PEDESTRIAN,
    "wheelchair": StationType.PEDESTRIAN,
    "bicycle": StationType.CYCLIST,
    "scooter": StationType.CYCLIST,
    "moped": StationType.MOPED,
    "motorcycle": StationType.MOTORCYCLE,
    "bus": StationType.BUS,
    "coach": StationType.BUS,
    "delivery": StationType.LIGHT_TRUCK,
    "truck": StationType.HEAVY_TRUCK,
    "trailer": StationType.HEAVY_TRUCK,
    "emergency": StationType.SPECIAL_VEHICLE,
    "tram": StationType.TRAM,
    "rail_urban": StationType.TRAM,
}
_SUMO_TYPES = [f"DEFAULT_{kind}TYPE" for kind in ("VEH", "PED", "BIKE", "TAXI", "RAIL")]

Rule = TypeVar("Rule", Group, Equipment)


def station_type(body: Body) -> int:
    return _STATION_TYPES.get(body.vehicle_class, StationType.CAR)


def equip(scenario: Scenario, seed: int, name: str, body: Body, person: bool = False) -> Outfit:
    """Draws are keyed by the vehicle's name, so a larger share keeps the vehicles of a smaller.

    A rule takes a person only if it asks for persons.
    """

    def within(share: float, *purpose: str) -> bool:
        return (
            stream_seed(seed, "persons" if person else "equipment", name, *purpose) < share * 2**63
        )

    rules = scenario.equipment
    radio = matches(body, rules.types, rules.classes) and within(rules.connected, "radio")
    for group_name, group in scenario.groups.items():
        if group.vtype is not None and not (group.types or group.classes):
            taken = group_of_type(body.type) == group_name
        else:
            taken = matches(body, group.types, group.classes)
        if person and "pedestrian" not in group.classes:
            continue
        if taken and within(group.share, "group", group_name):
            connected = group.connected == "always" or bool(radio and group.connected)
            return Outfit(group_name, connected, group.sensors, group.automated)
    if person and not (rules.persons or "pedestrian" in rules.classes):
        return Outfit()
    sensors = radio and not person and within(rules.sensors, "sensors")
    return Outfit("connected" if radio else "unconnected", radio, sensors)


def is_match(name: str, pattern: str) -> bool:
    """Only * and ? are special: SUMO's ids often hold brackets."""
    return fnmatchcase(name, pattern.replace("[", "[[]"))


def resolve_types(scenario: Scenario, files: Collection[Contents]) -> Scenario:
    """Checks the types and classes that the scenario names, and lets distributions count."""
    distributions = {name: types for file in files for name, types in file.distributions.items()}
    known = {*_SUMO_TYPES, *(name for file in files for name in file.types)}
    for name, group in scenario.groups.items():
        if scenario.demand and group.vtype is not None:  # its types are NAME.0, NAME.1 …
            distributions[name] = [f"{name}.*"]
            known.add(f"{name}.*")
    known |= distributions.keys()

    def resolved(key: str, rule: Rule) -> Rule:
        if rule.classes:
            require(f"{key}.classes", rule.classes, vehicle_classes(), "vehicle class")
        members: list[str] = []
        for pattern in rule.types:
            found = [name for name in known if is_match(name, pattern)]
            require(f"{key}.types", found or [pattern], known, "vehicle type")
            members += [member for name in found for member in distributions.get(name, ())]
        return rule.model_copy(update={"types": [*rule.types, *sorted(set(members))]})

    groups = {name: resolved(f"groups.{name}", group) for name, group in scenario.groups.items()}
    equipment = resolved("equipment", scenario.equipment)
    return scenario.model_copy(update={"groups": groups, "equipment": equipment})


def matches(body: Body, types: Sequence[str], classes: Sequence[str]) -> bool:
    own_type = body.type.partition("@")[0]  # SUMO's suffix for one vehicle's copy of a type
    by_type = not types or any(is_match(own_type, pattern) for pattern in types)
    return by_type and (not classes or body.vehicle_class in classes)
