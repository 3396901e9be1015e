"""Places that only SUMO knows: those of its signals, and of a longitude and latitude."""

import math
from statistics import fmean

from bridge.traffic.simulation import Traffic

Point = tuple[float, float]


def signal_places(traffic: Traffic) -> dict[str, Point]:
    """The middle of each signal's stop lines."""
    api, places = traffic.backend.api, {}
    for signal in api.trafficlight.getIDList():
        lanes = sorted(set(api.trafficlight.getControlledLanes(signal)))
        if ends := [api.lane.getShape(lane)[-1] for lane in lanes]:
            places[signal] = fmean(end[0] for end in ends), fmean(end[1] for end in ends)
    return places


def signal_links(traffic: Traffic) -> list[tuple[str, int, str, str]]:
    """Each signal's links: the index in its state, the lane before it and the lane after."""
    lights = traffic.backend.api.trafficlight
    return [
        (signal, index, lane, to_lane)
        for signal in lights.getIDList()
        for index, links in enumerate(lights.getControlledLinks(signal))
        for lane, to_lane, _ in links
    ]


def project(traffic: Traffic, lon: float, lat: float) -> Point | None:
    """The x and y, or None if the network has no projection."""
    convert = traffic.backend.api.simulation.convertGeo
    # With no projection SUMO only shifts the numbers, and a degree comes out as a metre.
    if math.dist(convert(0.0, 0.0), convert(1.0, 0.0)) > 0.5:
        return None
    x, y = convert(lon, lat, True)
    return x, y


def polygon_types(traffic: Traffic) -> set[str]:
    polygon = traffic.backend.api.polygon
    return set(map(polygon.getType, polygon.getIDList())) - {""}
