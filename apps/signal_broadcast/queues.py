"""The queue before each signal group, from what an RSU sees and hears."""

from bridge import Lane, Map, Objects
from messages import Mapem, StationType

_STANDING = 2.0  # m/s
_WIDEST_GAP = 30.0  # metres between two vehicles of one queue
_REACH = 300.0


def queue_lengths(mapem: Mapem, users: Objects, network: Map) -> dict[int, int]:
    """By group, the metres from the stop line to the back of the last standing vehicle."""
    standing = users[(users.speed < _STANDING) & (users.type != StationType.PEDESTRIAN)]
    by_lane = standing.by_lane(network) if len(standing) else {}
    lengths: dict[int, int] = {}
    for entry in mapem.lanes if by_lane else ():
        if entry.connections:
            length = _length(network.lanes[entry.id], by_lane.get(entry.id), standing, network)
            lengths |= dict.fromkeys((way.signal_group for way in entry.connections), round(length))
    return lengths


def _length(lane: Lane, own: Objects | None, standing: Objects, network: Map) -> float:
    """Its head may have moved off, so a queue can begin anywhere on the lane."""
    length = _extend(lane.length - own.position[-1], own, lane.length) if own else 0.0
    if length + _WIDEST_GAP > lane.length:  # it may go on beyond the lane's start
        around = standing.approaching(network, lane.edge, _REACH)
        length = _extend(length, around[around.position < -lane.length], 0.0)
    return length


def _extend(length: float, users: Objects, stop_line: float) -> float:
    for user in users[::-1]:
        if stop_line - user.position > length + _WIDEST_GAP:
            break
        length = max(length, stop_line - user.position + user.length)
    return length
