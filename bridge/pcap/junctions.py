"""MAPEMs and SPATEMs (ETSI TS 103 301, ISO/TS 19091) as values of their ASN.1 types."""

import math
from itertools import pairwise

import numpy as np

from bridge.api.road import Map
from bridge.clock import MILLISECOND, SECOND
from bridge.pcap.awareness import Value
from bridge.pcap.earth import Projection, fix, units
from messages import Mapem, MapLane, SignalGroup, SignalPhase, Spatem

Points = list[tuple[float, float]]

_MINUTE, _HOUR = 60 * SECOND, 3600 * SECOND
_MINUTES_IN_A_YEAR = 527_040
_BEYOND_AN_HOUR = 36_000
_LIGHTS = {
    SignalPhase.DARK: "dark",
    SignalPhase.RED: "stop-And-Remain",
    SignalPhase.RED_AMBER: "pre-Movement",
    SignalPhase.GREEN_YIELD: "permissive-Movement-Allowed",
    SignalPhase.GREEN: "protected-Movement-Allowed",
    SignalPhase.AMBER: "permissive-clearance",
}
_CLOSED, _EGRESS, _INGRESS = 0b00, 0b01, 0b10  # LaneDirection
_MOST_LANES, _MOST_NODES, _MOST_CONNECTIONS, _MOST_PHASES = 254, 63, 16, 16
_LONGEST_OFFSET, _LONGEST_QUEUE = 327.0, 10_000  # metres


def spatem_value(spatem: Spatem) -> Value:
    now_ns = spatem.header.generated_ns
    groups = [group for group in spatem.groups if group.id < 256] or [SignalGroup()]
    state = {
        **_identity(spatem),
        "status": (0, 16),
        **instant(now_ns, "moy", "timeStamp"),
        "states": [_movement(group, now_ns) for group in groups[:255]],
    }
    return {"intersections": [state]}


def mapem_value(mapem: Mapem, projection: Projection, network: Map) -> Value:
    """Of an intersection if any lane has connections, and else of a road segment."""
    shaped = [(lane, points) for lane in mapem.lanes if len(points := _shape(lane, network)) > 1]
    shaped = shaped[:_MOST_LANES]
    if not shaped:
        return {"msgIssueRevision": 0}
    given = mapem.reference.x, mapem.reference.y
    reference = given if mapem.HasField("reference") else shaped[0][1][0]
    numbers = {lane.id: number for number, (lane, _) in enumerate(shaped, 1)}
    lanes = [
        {"laneID": number, **_lane(lane, numbers)}
        | {"nodeList": ("nodes", _nodes(lane, [reference, *points], projection))}
        for number, (lane, points) in enumerate(shaped, 1)
    ]
    at = fix(projection, *reference)
    place = {**_identity(mapem), "refPoint": {"lat": at.latitude, "long": at.longitude}}
    if any(lane.connections for lane in mapem.lanes):
        return {"msgIssueRevision": 0, "intersections": [place | {"laneSet": lanes}]}
    return {"msgIssueRevision": 0, "roadSegments": [place | {"roadLaneSet": lanes}]}


def instant(time_ns: int, minute: str, second: str) -> Value:
    """A MinuteOfTheYear and a DSecond, under these names."""
    return {
        minute: time_ns // _MINUTE % _MINUTES_IN_A_YEAR,
        second: time_ns % _MINUTE // MILLISECOND,
    }


def junction_id(junction: int) -> Value:
    region, number = divmod(junction, 2**16)
    return {"region": region, "id": number} if region else {"id": number}


def _identity(bulletin: Mapem | Spatem) -> Value:
    return {"id": junction_id(bulletin.id), "revision": bulletin.revision % 128}


def _movement(group: SignalGroup, now_ns: int) -> Value:
    def mark(end_ns: int) -> int:
        """Tenths of a second within the hour."""
        return end_ns % _HOUR // (100 * MILLISECOND) if end_ns < now_ns + _HOUR else _BEYOND_AN_HOUR

    def timing(phase: SignalPhase) -> Value:
        if not (phase.min_end_ns or phase.max_end_ns):  # the one time that is mandatory
            return {"minEndTime": mark(phase.end_ns)}
        marks = {"minEndTime": mark(phase.min_end_ns or now_ns)}
        if phase.max_end_ns:
            marks["maxEndTime"] = mark(phase.max_end_ns)
        if phase.end_ns and not phase.min_end_ns == phase.end_ns == phase.max_end_ns:
            marks["likelyTime"] = mark(phase.end_ns)
        return marks

    events = [
        {"eventState": _LIGHTS.get(phase.light, "unavailable"), "timing": timing(phase)}
        for phase in group.phases[:_MOST_PHASES]
    ]
    state = {"signalGroup": group.id, "state-time-speed": events or [{"eventState": "unavailable"}]}
    queue = [{"connectionID": 0, "queueLength": min(group.queue_length, _LONGEST_QUEUE)}]
    return state | ({"maneuverAssistList": queue} if group.queue_length else {})


def _shape(lane: MapLane, network: Map) -> Points:
    """Its own, or that of the stretch of road that it names. An approach starts at its end."""
    points = [(point.x, point.y) for point in lane.shape]
    if not points and (road := network.roads.get(lane.start.road)):
        start = lane.start.position
        end = min(start + lane.length, road.length) if lane.length else road.length
        steps = np.linspace(start, end, min(2 + int(abs(end - start) // 100), _MOST_NODES))
        points = [road.point(position, lane.index) for position in steps.tolist()]
    elif not points and lane.id in network.lanes:
        points = list(network.lanes[lane.id].shape)
    return (points[::-1] if lane.connections else points)[:_MOST_NODES]


def _lane(lane: MapLane, numbers: dict[str, int]) -> Value:
    direction = _CLOSED if lane.closed else _INGRESS if lane.connections else _EGRESS
    attributes = {"directionalUse": (direction, 2), "sharedWith": (0, 10)}
    value: Value = {"laneAttributes": attributes | {"laneType": ("vehicle", (0, 8))}}
    if lane.id:
        value["name"] = "".join(c if " " <= c <= "~" else "?" for c in lane.id[:63])
    if lane.connections:
        value["connectsTo"] = [
            {"connectingLane": {"lane": numbers.get(way.to_lane, 0)}}
            | ({"signalGroup": way.signal_group} if 0 < way.signal_group < 256 else {})
            for way in lane.connections[:_MOST_CONNECTIONS]
        ]
    return value


def _nodes(lane: MapLane, points: Points, projection: Projection) -> list[Value]:
    """Each point but the first, which is the reference: in centimetres from the one before."""
    turn = math.radians(fix(projection, *points[0]).north)
    nodes: list[Value] = []
    for before, (x, y) in pairwise(points):
        dx, dy = x - before[0], y - before[1]
        if math.hypot(dx, dy) <= _LONGEST_OFFSET:
            east = dx * math.cos(turn) + dy * math.sin(turn)
            north = dy * math.cos(turn) - dx * math.sin(turn)
            nodes.append({"delta": ("node-XY6", {"x": round(100 * east), "y": round(100 * north)})})
        else:
            at = fix(projection, x, y)
            nodes.append({"delta": ("node-LatLon", {"lon": at.longitude, "lat": at.latitude})})
    if lane.speed_limit:
        limit = {"type": "vehicleMaxSpeed", "speed": units(lane.speed_limit, 0.02, 8190, 0)}
        nodes[0]["attributes"] = {"data": [("speedLimits", [limit])]}
    return nodes
