"""How far a lane leads along a route."""

import math
from collections.abc import Sequence

from apps.common.lanes import onward
from bridge import Ego, Map


def way_left(network: Map, ego: Ego, route: Sequence[str], horizon: float) -> float:
    """Metres until the vehicle must have changed lanes; infinite if not within the horizon."""
    lane = network.edges[ego.edge][ego.lane]
    way = lane.length - ego.lane_position
    for edge in route[1:]:
        if way > horizon:
            break
        for name in lane.successors:
            following = onward(network, name)[-1]
            if following.edge == edge:
                lane, way = following, way + following.length
                break
        else:
            return way
    return math.inf
