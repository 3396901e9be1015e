"""A vehicle's own route search, which knows the map and what its app tells it, and no traffic."""

from collections.abc import Mapping
from typing import Any

_BY_OWN_TIMES = 0  # SUMO's default routing mode; the others read the network's present speeds


def reroute(vehicle: Any, name: str, travel_times: Mapping[str, float]) -> None:
    """It keeps its destination and its stops. The times hold for this search alone."""
    mode = vehicle.getRoutingMode(name)
    try:
        vehicle.setRoutingMode(name, _BY_OWN_TIMES)
        for edge, seconds in travel_times.items():
            vehicle.setAdaptedTraveltime(name, edge, seconds)
        vehicle.rerouteTraveltime(name, False)
    finally:
        vehicle.setRoutingMode(name, mode)
        for edge in travel_times:
            vehicle.setAdaptedTraveltime(name, edge)
