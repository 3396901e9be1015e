"""The queue before each signal group, from what an RSU sees and hears."""

from bridge import Map, Objects
from messages import Mapem, StationType

_STANDING = 2.0  # m/s
_WIDEST_GAP = 30.0  # metres between two vehicles of one queue
_REACH = 300.0


def queue_lengths(mapem: Mapem, users: Objects, network: Map) -> dict[int, float]:
    """By group, the metres from the stop line to the back of the last standing vehicle."""
    standing = users[(users.speed < _STANDING) & (users.type != StationType.PEDESTRIAN)]
    lengths: dict[int, float] = {}
    on_edge: dict[str, Objects] = {}
    for entry in mapem.lanes if len(standing) else ():
        if not entry.connections:
            continue
        lane, length = network.lanes[entry.id], 0.0
        if lane.edge not in on_edge:
            on_edge[lane.edge] = standing.approaching(network, lane.edge, _REACH)
        for user in on_edge[lane.edge][::-1]:
            before = -user.position
            if before <= lane.length and user.lane != lane.number:
                continue
            # The head may have moved off, so the first one can stand anywhere on the lane.
            if before > max(length + _WIDEST_GAP, 0 if length else lane.length):
                break
            length = before + user.length
        lengths |= dict.fromkeys((way.signal_group for way in entry.connections), length)
    return lengths
