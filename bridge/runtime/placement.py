"""Where the RSUs stand."""

import math
from collections.abc import Iterable, Mapping

from bridge import limits
from bridge.api.road import Map, Road
from bridge.config import Scenario
from bridge.config.references import require
from bridge.config.roadside import Rsu
from bridge.config.server import needs_server, server_at
from bridge.config.unused import no_effect
from bridge.errors import InputError, warn
from bridge.runtime.covering import cover
from bridge.runtime.equipment import is_match
from bridge.traffic.geography import Point, project, signal_places
from bridge.traffic.simulation import Traffic
from netsim_adapters.settings.cellular import SERVER

_VERGE = -1.5  # in lanes, beyond the kerb


def single_rsus(scenario: Scenario, network: Map, traffic: Traffic) -> Scenario:
    """The scenario with one entry for each RSU, none of which needs SUMO to be placed."""
    series = {name: _members(name, rsu, network, traffic) for name, rsu in scenario.rsus.items()}
    rsus: dict[str, Rsu] = {}
    for name, members in series.items():
        if twice := rsus.keys() & members:
            raise InputError(f"rsus.{name}: two RSUs would be called '{min(twice)}'. Rename one.")
        rsus |= members
        _check_count(name, len(rsus))
    if needs_server(scenario):
        points = sorted(lane.shape[0] for lane in network.lanes.values())
        rsus.setdefault(SERVER, server_at(scenario, *points[len(points) // 2]))
    apps = dict(scenario.apps)
    for name, app in scenario.apps.items():
        if app.rsus is not None:
            named = [member for entry in app.rsus for member in series.get(entry, [entry])]
            require(f"apps.{name}.rsus", named, rsus, "RSU")
            apps[name] = app.model_copy(update={"rsus": named})
    for name, outage in scenario.channel.outages.items():
        require(f"channel.outages.{name}.rsu", [outage.rsu], rsus, "RSU")
    return scenario.model_copy(update={"rsus": rsus, "apps": apps})


def place_rsus(scenario: Scenario, network: Map) -> dict[str, Point]:
    """Each RSU's x and y. Also checks what the RSUs and signs name against the map."""
    for name, sign in scenario.signs.items():
        _check_position(f"signs.{name}", sign.position, network.roads[sign.road])
    places = {}
    for name, rsu in scenario.rsus.items():
        require(f"rsus.{name}.edges", rsu.edges, network.edges, "edge")
        require(f"rsus.{name}.lane", [rsu.lane], network.lanes, "lane")
        if rsu.x is not None and rsu.y is not None:
            places[name] = rsu.x, rsu.y
        elif rsu.position is not None:
            if rsu.lane is None:
                road = network.roads[str(rsu.road)]
            else:
                road = Road(rsu.lane, [network.lanes[rsu.lane].edge], network)
            _check_position(f"rsus.{name}", rsu.position, road)
            places[name] = road.point(rsu.position, _VERGE)
    return places


def ground_under(places: Iterable[Point], network: Map) -> list[float]:
    """The height of the nearest lane."""
    if not network.heights:
        return [0.0 for _ in places]
    import shapely

    lines = [
        shapely.linestrings(*zip(*lane.shape, strict=True), network.heights.get(name, 0.0))
        for name, lane in network.lanes.items()
    ]
    tree = shapely.STRtree(lines)
    nearest = ((lines[tree.nearest(point)], point) for point in map(shapely.Point, places))
    return [line.interpolate(line.project(point)).z for line, point in nearest]


def warn_of_idle_rsus(scenario: Scenario, network: Map, places: Mapping[str, Point]) -> None:
    """Swapped coordinates would otherwise look like a service that has no effect."""
    free = {n: rsu for n, rsu in scenario.rsus.items() if rsu.x is not None and not rsu.spacing}
    if any(radio.model == "cellular" for radio in scenario.channel.each_radio().values()):
        free.pop(SERVER, None)  # which reaches everybody from anywhere
    if not free:
        return
    import shapely

    channel = scenario.channel
    lanes = shapely.MultiLineString([lane.shape for lane in network.lanes.values()])
    for name, rsu in free.items():
        radio = channel.range if channel.model == "simple" else channel.horizon
        reach = radio if rsu.radio else (rsu.camera.range if rsu.camera else math.inf)
        if (distance := lanes.distance(shapely.Point(places[name]))) > reach:
            warn(
                f"The RSU '{name}' covers no road: the nearest lane is {distance:,.0f} m away, "
                f"beyond its reach of {reach:g} m. Check its coordinates."
            )


def _members(name: str, rsu: Rsu, network: Map, traffic: Traffic) -> dict[str, Rsu]:
    if rsu.lon is not None and rsu.lat is not None:
        place = project(traffic, rsu.lon, rsu.lat)
        if place is None:
            raise InputError(f"rsus.{name}: the network has no projection. Use x and y instead.")
        if not all(map(math.isfinite, place)):
            raise InputError(f"rsus.{name}: lies outside the network's projection. Check lon, lat.")
        return {name: _at(rsu, place)}
    if rsu.at_signals is not None:
        places, members = signal_places(traffic), {}
        for pattern in rsu.at_signals:
            matching = [signal for signal in places if is_match(signal, pattern)]
            if places or pattern != "*":
                require(f"rsus.{name}.at_signals", matching or [pattern], places, "signal")
            else:
                no_effect(f"rsus.{name}", "the network has no signal")
            for signal in matching:
                members[f"{name}-{signal}"] = _at(rsu, places[signal], signal)
        return members
    if rsu.spacing is not None and rsu.road is None:
        sites = cover(network, rsu.spacing, limits.RSUS)
        if len(sites) > limits.RSUS:
            raise InputError(
                f"rsus.{name}.spacing = {rsu.spacing:g}: covering the network takes more than "
                f"the limit of {limits.RSUS:,} RSUs. Use a wider spacing."
            )
        return {f"{name}-{n}": _at(rsu, site) for n, site in enumerate(sites, 1)}
    if rsu.spacing is not None:
        road = network.roads[str(rsu.road)]
        first = min(rsu.spacing, road.length) / 2 if rsu.position is None else rsu.position
        _check_position(f"rsus.{name}", first, road)
        _check_count(name, count := max(int((road.length - first) / rsu.spacing), 0) + 1)
        return {
            f"{name}-{n + 1}": rsu.model_copy(update={"position": first + n * rsu.spacing})
            for n in range(count)
        }
    return {name: rsu}


def _at(rsu: Rsu, place: Point, *signals: str) -> Rsu:
    wired = list(dict.fromkeys([*signals, *rsu.signals]))
    return rsu.model_copy(update={"x": place[0], "y": place[1], "signals": wired})


def _check_position(key: str, position: float, road: Road) -> None:
    if not 0 <= position <= road.length + 1:
        raise InputError(
            f"{key}.position = {position:g}: it should lie on '{road.name}', "
            f"between 0 and {road.length:.0f}."
        )


def _check_count(name: str, count: int) -> None:
    if count > limits.RSUS:
        raise InputError(
            f"rsus.{name}: makes {count:,} RSUs, and the limit is {limits.RSUS:,}. Use fewer."
        )
