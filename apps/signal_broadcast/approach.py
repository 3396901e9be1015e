"""Which signal group of a MAPEM holds for a vehicle."""

from itertools import pairwise
from typing import NamedTuple

from bridge import InputError, Road, VehicleApp
from messages import Mapem


class Approach(NamedTuple):
    """A vehicle's way through a junction."""

    signal_group: int  # the `id` of a group in the SPATEM that has the MAPEM's `id`
    distance: float  # from the vehicle's front to the stop line, along its route
    lane: str  # on which it is to reach the stop line


def find_approach(app: VehicleApp, mapem: Mapem) -> Approach | None:
    """The next stop line of this MAPEM on the vehicle's route, or None if none lies ahead.

    If its own lane does not lead where it is going, the nearest open lane that does counts.
    """
    ego, route, lanes = app.ego, app.route(), app.map.lanes
    ways = [
        (lanes[lane.id], lanes[connection.to_lane].edge, connection.signal_group)
        for lane in mapem.lanes
        if not lane.closed
        for connection in lane.connections
        if connection.signal_group
    ]
    for i, turn in enumerate(pairwise(route)):
        fitting = [(lane, group) for lane, to, group in ways if (lane.edge, to) == turn]
        if not fitting:
            continue
        try:
            road = Road("route", route[: i + 1], app.map)
        except InputError:  # it jumps on the way there
            return None
        position = road.position_of(ego)
        if position is not None:  # else it has crossed this stop line, and is in the junction
            lane, group = min(fitting, key=lambda way: abs(way[0].number - ego.lane))
            return Approach(group, max(road.length - position, 0.0), lane.id)
    return None
