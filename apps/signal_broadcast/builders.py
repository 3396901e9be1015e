"""From a signal controller's state to its MAPEM and SPATEM."""

import math
import zlib
from collections.abc import Mapping, Sequence
from statistics import fmean

from shapely import LineString
from shapely.ops import substring

from bridge import Lane, Light, Map, Signal
from messages import (
    MapConnection,
    Mapem,
    MapLane,
    Point,
    SignalGroup,
    SignalPhase,
    Spatem,
    fits_frame,
)

Link = tuple[int, str, str]

_DETAIL = ((math.inf, 0.25), (300, 0.5), (150, 1.0), (60, 1.0), (30, math.inf))
"""Metres of each lane from the junction, and the tolerance of its shape: the first that fits."""
_MOST_GROUPS = 96  # whose present lights and queues always fit into one SPATEM
_LIGHTS = {
    "r": SignalPhase.RED,
    "u": SignalPhase.RED_AMBER,
    "g": SignalPhase.GREEN_YIELD,
    "G": SignalPhase.GREEN,
    "y": SignalPhase.AMBER,
}


def build_mapem(name: str, signal: Signal, network: Map) -> Mapem:
    """The lanes that lead into a junction and out of it, and the signal group of each way.

    Shapes are shortened and coarsened as far as it takes to fit into a frame.
    """
    return _trimmed(name, _roadways(signal, network), network)


def build_mapems(name: str, signal: Signal, network: Map) -> list[Mapem]:
    """As `build_mapem`, but a junction too large for that comes in parts, each with its own id."""
    return _parts(name, _roadways(signal, network), network)


def build_spatem(
    name: str,
    signal: Signal,
    now: float,
    part: Mapem | None = None,
    queues: Mapping[int, int] | None = None,
) -> Spatem:
    """Each group's present light and the next three, or as many as fit into a frame.

    Given a `part` from `build_mapems`, it is the SPATEM of that one. `queues` are by group.
    """
    lights, spatem = signal.lights, Spatem(id=part.id if part else _junction_id(name))
    links: Sequence[int] = range(len(lights))
    if part and (part.id != _junction_id(name) or len(links) > _MOST_GROUPS):
        links = sorted({way.signal_group - 1 for lane in part.lanes for way in lane.connections})
    for link in links:
        queue = queues.get(link + 1, 0) if queues else 0
        phases = [_phase(light, now) for light in lights[link]]
        spatem.groups.append(SignalGroup(id=link + 1, phases=phases, queue_length=queue))
    for kept in (3, 2, 1):
        if fits_frame(spatem):
            break
        for group in spatem.groups:
            del group.phases[kept:]
    return spatem


def _phase(light: Light, now: float) -> SignalPhase:
    def instant(seconds: float | None) -> int:
        """On SUMO's grid of milliseconds."""
        return 0 if seconds is None else round((now + seconds) * 1000) * 1_000_000

    return SignalPhase(
        light=_LIGHTS.get(light.letter, SignalPhase.DARK),
        end_ns=instant(light.likely),
        min_end_ns=instant(light.earliest),
        max_end_ns=instant(light.latest),
    )


def _roadways(signal: Signal, network: Map) -> list[Link]:
    """Without pedestrian crossings, and without a rail signal's links that lead nowhere."""
    lanes = network.lanes
    return [
        (index, source, target)
        for index, source, target in signal.links
        if source in lanes and target in lanes and not lanes[source].internal
    ]


def _parts(name: str, links: list[Link], network: Map) -> list[Mapem]:
    """Halved until each fits. The lanes of an edge stay together if they can."""
    whole = _trimmed(name, links, network)
    if fits_frame(whole) and len({link[0] for link in links}) <= _MOST_GROUPS:
        return [whole]
    edges = list(dict.fromkeys(network.lanes[source].edge for _, source, _ in links))
    first = [link for link in links if network.lanes[link[1]].edge in edges[: len(edges) // 2]]
    first = first or links[: len(links) // 2]
    second = [link for link in links if link not in first]
    return _parts(f"{name} 1", first, network) + _parts(f"{name} 2", second, network)


def _trimmed(name: str, links: list[Link], network: Map) -> Mapem:
    sources = {source for _, source, _ in links}
    for reach, tolerance in _DETAIL:
        lanes: dict[str, MapLane] = {}
        for link, source, target in links:
            for lane in (source, target):
                if lane not in lanes:
                    lanes[lane] = _describe(network.lanes[lane], lane in sources, reach, tolerance)
            lanes[source].connections.append(MapConnection(to_lane=target, signal_group=link + 1))
        mapem = Mapem(id=_junction_id(name), lanes=lanes.values())
        if ends := [lane.shape[-1] for lane in lanes.values() if lane.connections]:
            mapem.reference.x = fmean(end.x for end in ends)
            mapem.reference.y = fmean(end.y for end in ends)
        if fits_frame(mapem):
            break
    return mapem


def _junction_id(name: str) -> int:
    """The same whichever RSU sends it."""
    return zlib.crc32(name.encode())


def _describe(lane: Lane, leads_in: bool, reach: float, tolerance: float) -> MapLane:
    line = LineString(lane.shape)
    if line.length > reach:
        start = line.length - reach if leads_in else 0
        line = substring(line, start, start + reach)
    points = [Point(x=x, y=y) for x, y in line.simplify(min(tolerance, line.length)).coords]
    return MapLane(id=lane.id, index=lane.number, length=lane.length, shape=points)
