"""Vehicles on the straight line between two antennas, as boxes with a flat roof.

The loss is the blockage of 3GPP TR 37.885, or that of knife edges (ITU-R P.526) as Veins adds them.
"""

import math

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.kernels import lean
from netsim_adapters.arrays.lanes import load, lowest
from netsim_adapters.arrays.parts import Record, compiled, wide
from netsim_adapters.propagation.antenna import antenna_at
from netsim_adapters.propagation.bodies import in_the_way
from netsim_adapters.propagation.medium import BLOCKAGE, Medium

Edges = NDArray[np.float64]
"""Rows of metres along the link and height, with the two antennas first and last."""


@lean
def past_vehicles(medium: Medium, sender: int, signal: Record, asked: int) -> int:
    """Lower a signal's mean powers in the lanes `asked`. The law's `handed` is standard normal."""
    law, traffic, antenna = medium.laws[0], medium.traffic, antenna_at(medium, sender)
    sites = medium.sites[signal.block]
    asked &= load(signal.power) > 0
    while asked:
        lane = lowest(asked)
        asked &= asked - 1
        distance, edges = signal.distance[lane], traffic.edges
        last = in_the_way(traffic, antenna, sites.id[lane], sites.x[lane], sites.y[lane])
        if last == 1:
            continue
        edges[0, 0], edges[0, 1] = 0.0, antenna.height
        edges[last, 0], edges[last, 1] = distance, sites.height[lane]
        if law.vehicles == BLOCKAGE:
            loss_db = _blockage_db(edges, last, law.handed[lane])
        else:
            loss_db = _diffraction_db(edges, last, law.wavelength)
        signal.power[lane] *= math.exp(loss_db * (math.log(10) / -10))
    return 0


@compiled
def _blockage_db(edges: Edges, last: int, chance: float) -> float:
    """By the highest roof: above both antennas, under both, or neither."""
    roof = 0.0
    for k in range(1, last):
        roof = max(roof, edges[k, 1])
    if roof < min(edges[0, 1], edges[last, 1]):
        return 0.0
    mean, deviation = (9.0, 4.5) if roof > max(edges[0, 1], edges[last, 1]) else (5.0, 4.0)
    return max(mean + max(15 * math.log10(edges[last, 0]) - 41, 0.0) + deviation * chance, 0.0)


@compiled
def _diffraction_db(edges: Edges, last: int, wavelength: float) -> float:
    """Of the edges that a taut rope would touch, and of the nearest under each of its spans."""
    loss_db, before, here = 0.0, wide(-1), wide(0)
    while here != last:
        after = _next_on_rope(edges, here, last)
        if before >= 0:
            loss_db += _knife_edge_db(edges, before, here, after, wavelength)
        nearest, clearance = wide(-1), math.inf
        for k in range(1, last):
            between = edges[here, 0] < edges[k, 0] < edges[after, 0]
            if between and -_above(edges, here, k, after) < clearance:
                nearest, clearance = k, -_above(edges, here, k, after)
        if nearest >= 0:
            loss_db += _knife_edge_db(edges, here, nearest, after, wavelength)
        before, here = here, after
    return loss_db


@compiled
def _next_on_rope(edges: Edges, here: int, last: int) -> int:
    """The edge ahead that rises most steeply, and of equally steep ones the farthest."""
    best = last
    for k in range(1, last):
        if edges[here, 0] < edges[k, 0] < edges[last, 0]:
            above = _above(edges, here, k, best)
            if above > 0 or (above == 0 and edges[k, 0] > edges[best, 0]):
                best = k
    return best


@compiled
def _above(edges: Edges, start: int, edge: int, end: int) -> float:
    """The height of an edge over the line through two others."""
    share = (edges[edge, 0] - edges[start, 0]) / (edges[end, 0] - edges[start, 0])
    return edges[edge, 1] - edges[start, 1] - share * (edges[end, 1] - edges[start, 1])


@compiled
def _knife_edge_db(edges: Edges, start: int, edge: int, end: int, wavelength: float) -> float:
    d1, d2 = edges[edge, 0] - edges[start, 0], edges[end, 0] - edges[edge, 0]
    v = _above(edges, start, edge, end) * math.sqrt(2 * (d1 + d2) / (wavelength * d1 * d2))
    return 6.9 + 20 * math.log10(math.sqrt((v - 0.1) ** 2 + 1) + v - 0.1) if v > -0.78 else 0.0
