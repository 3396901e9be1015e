"""Places for RSUs that cover a whole network."""

import numpy as np
from numpy.typing import NDArray

from bridge.api.road import Map

Points = NDArray[np.float64]

_CELLS = 40  # to a spacing: the roads are looked at this finely


def cover(network: Map, spacing: float, most: int) -> list[tuple[float, float]]:
    """Points on the roads, with none of the roads much more than half a spacing from one.

    From west to east, the first point that is still open gets the RSU that reaches it and most
    other open points. That gives a row on a long road, and favours junctions in a town. It stops
    at one more than `most`.
    """
    points = _road_points(network, spacing / _CELLS)
    reach = spacing / 2
    still_open = np.ones(len(points), bool)
    places: list[tuple[float, float]] = []
    while still_open.any() and len(places) <= most:
        first = points[still_open.argmax()]
        near = np.arange(*np.searchsorted(points[:, 0], [first[0] - spacing, first[0] + spacing]))
        squared = ((points[near] - first) ** 2).sum(axis=1)
        sites = points[near[squared <= reach**2]]
        targets = near[(squared <= spacing**2) & still_open[near]]
        east, north = (sites[:, [axis]] - points[targets, axis] for axis in range(2))
        reached = east**2 + north**2 <= reach**2
        counts = reached.sum(axis=1)
        equals = np.flatnonzero(counts == counts.max())
        best = equals[len(equals) // 2]
        still_open[targets[reached[best]]] = False
        places.append((round(float(sites[best, 0]), 2), round(float(sites[best, 1]), 2)))
    return places


def _road_points(network: Map, cell: float) -> Points:
    """One point of a lane from each square cell that has any, by rising x."""
    shapes = [lane.shape for lane in network.lanes.values()]
    starts = np.array([point for shape in shapes for point in shape[:-1] or shape])
    ends = np.array([point for shape in shapes for point in shape[1:] or shape])
    counts = (np.hypot(*(ends - starts).T) / max(cell / 2, 0.5)).astype(int) + 2
    segment = np.repeat(np.arange(len(counts)), counts)
    along = (np.arange(len(segment)) - (np.cumsum(counts) - counts)[segment]) / (counts - 1)[
        segment
    ]
    points = starts[segment] + (ends - starts)[segment] * along[:, None]
    cells = ((points - points.min(axis=0)) // cell).astype(np.int64)
    _, kept = np.unique(cells[:, 0] << 32 | cells[:, 1], return_index=True)
    return points[kept[np.argsort(points[kept, 0], kind="stable")]]
