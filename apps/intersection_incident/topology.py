"""Step 4 of table 16 in TransAID D4.2: a turn moves from one lane to its neighbour."""

from collections.abc import Collection

from apps.common.lanes import onward
from bridge import Lane, Map, Signal
from messages import Mapem

Way = tuple[str, str]
"""From lane, to lane."""


def borrowed_ways(signal: Signal, network: Map, blocked: Lane, other: Lane) -> set[Way]:
    """The links from `other` to the edges that `blocked` leads to."""
    served = {network.lanes[to].edge for _, lane, to in signal.links if lane == blocked.id}
    ways = ((lane, to) for _, lane, to in signal.links if lane == other.id)
    return {(lane, to) for lane, to in ways if network.lanes[to].edge in served}


def entrance(network: Map, way: Way) -> str | None:
    """The lane within the junction by which a way begins."""
    for first in network.lanes[way[0]].successors:
        if onward(network, first)[-1].id == way[1] != first:
            return first
    return None


def without(mapem: Mapem, ways: Collection[Way]) -> Mapem:
    """The MAPEM less these connections."""
    revised = Mapem()
    revised.CopyFrom(mapem)
    for lane, whole in zip(revised.lanes, mapem.lanes, strict=True):
        del lane.connections[:]
        lane.connections.extend(c for c in whole.connections if (lane.id, c.to_lane) not in ways)
    return revised


def during_incident(mapem: Mapem, blocked: Lane, other: Lane, speed_limit: float) -> Mapem:
    """The blocked lane is closed and leads nowhere, and the other one has this limit."""
    ways = {(blocked.id, c.to_lane) for lane in mapem.lanes for c in lane.connections}
    revised = without(mapem, ways)
    for lane in revised.lanes:
        lane.closed = lane.id == blocked.id
        if lane.id == other.id:
            lane.speed_limit = speed_limit
    return revised
