"""Writes generated demand as a SUMO route file.

Each flow and each vehicle type has a random stream of its own, so a longer run starts with the
same vehicles as a shorter one, and nothing else in the scenario changes them.
"""

import heapq
import random
from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import NormalDist
from xml.sax.saxutils import quoteattr

from bridge.config import Scenario, transaid
from bridge.config.vehicles import Attributes, Demand, Flow, Group, Normal
from bridge.errors import InputError
from bridge.traffic.network import option_text
from netsim_adapters.arrays.keyed import stream_seed

_TYPES_PER_GROUP = 1000  # as in TransAID
_DEPART = {"departLane": "best", "departSpeed": "avg"}  # other choices insert far fewer


def group_of_type(type_id: str) -> str:
    """Generated types are called GROUP.NUMBER."""
    return type_id.rpartition(".")[0]


def write_demand(scenario: Scenario, seed: int, begin: float, path: Path) -> None:
    demand = scenario.demand
    assert demand and scenario.duration
    flows = (_arrivals(scenario, demand, name, seed) for name in demand.flows)
    written = set()
    with path.open("w", encoding="utf-8") as file:
        file.write("<routes>\n")
        for name, flow in demand.flows.items():
            file.write(_tag("route", {"id": name, "edges": " ".join(flow.route)}))
        for time, name, count, group, number in heapq.merge(*flows):
            if (type_id := f"{group}.{number}") not in written:
                written.add(type_id)
                file.write(_vehicle_types(scenario.groups, group, type_id, seed))
            vehicle = {"id": f"{name}.{count}", "type": type_id, "route": name}
            depart = {"depart": f"{begin + time:.2f}", **_DEPART, **demand.flows[name].depart}
            file.write(_tag("vehicle", vehicle | depart))
        file.write("</routes>\n")


def _arrivals(
    scenario: Scenario, demand: Demand, name: str, seed: int
) -> Iterator[tuple[float, str, int, str, int]]:
    flow = demand.flows[name]
    per_lane = transaid.RATES_VPH_LANE[flow.road_type or demand.road_type][demand.los]
    rate_vph = demand.scale * (per_lane * flow.lanes if flow.rate_vph is None else flow.rate_vph)
    shares = _shares(scenario.groups, demand, flow)
    end = min(limit for limit in (flow.end, scenario.duration) if limit is not None)
    stream = random.Random(stream_seed(seed, "demand", name))
    time, count = flow.begin, 0
    while rate_vph and (time := time + stream.expovariate(rate_vph / 3600)) < end:
        (group,) = stream.choices(list(shares), list(shares.values()))
        yield time, name, count, group, int(stream.random() * _TYPES_PER_GROUP)
        count += 1


def _shares(groups: Mapping[str, Group], demand: Demand, flow: Flow) -> Mapping[str, float]:
    if flow.shares is not None:
        return flow.shares
    shares = demand.shares or transaid.MIXES[demand.mix]
    if demand.cav is None:
        return shares
    scaled: dict[str, float] = {}
    for automated, wanted in ((False, 1 - demand.cav), (True, demand.cav)):
        part = {name: s for name, s in shares.items() if groups[name].automated == automated}
        if wanted and not any(part.values()):
            kind = "automated" if automated else "manual"
            raise InputError(f"demand.cav: needs a share for a group of {kind} vehicles. Add one.")
        scaled |= {name: wanted * s / sum(part.values()) for name, s in part.items() if s}
    return scaled


def _vehicle_types(groups: Mapping[str, Group], name: str, type_id: str, seed: int) -> str:
    group = groups[name]
    stream = random.Random(stream_seed(seed, "type", type_id))
    own: dict[str, object] = {"id": type_id, **_draw(group.vtype, stream)}
    if group.takeover is None or not group.automated:
        return _tag("vType", own)
    manual_id = f"{type_id}_manual"
    body: dict[str, object] = {k: own[k] for k in ("vClass", "length", "width") if k in own}
    manual = {"id": manual_id, **_draw(groups[group.manual].vtype, stream), **body}
    device = {"automatedType": type_id, "manualType": manual_id, **_draw(group.takeover, stream)}
    params = {"has.toc.device": True} | {f"device.toc.{key}": v for key, v in device.items()}
    inner = "".join(_tag("param", {"key": key, "value": value}) for key, value in params.items())
    return _tag("vType", manual) + _tag("vType", own, inner)


def _draw(attributes: Attributes | None, stream: random.Random) -> dict[str, object]:
    return {
        key: _truncated(value, stream) if isinstance(value, Normal) else value
        for key, value in sorted((attributes or {}).items())
    }


def _truncated(normal: Normal, stream: random.Random) -> float:
    """The distribution that drawing again gives, from one draw."""
    whole = NormalDist(normal.mean, normal.sd)
    quantile = stream.uniform(whole.cdf(normal.min), whole.cdf(normal.max))
    value = whole.inv_cdf(min(max(quantile, 1e-15), 1 - 1e-15))
    return round(min(max(value, normal.min), normal.max), 3)


def _tag(name: str, attributes: Mapping[str, object], inner: str = "") -> str:
    text = " ".join(f"{key}={quoteattr(option_text(value))}" for key, value in attributes.items())
    return f"<{name} {text}>\n{inner}</{name}>\n" if inner else f"<{name} {text}/>\n"
