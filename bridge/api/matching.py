"""Map matching: from x and y to a position and a lane."""

import math

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.kernels import kernel, lean

Floats = NDArray[np.float64]
Point = tuple[float, float, float]
"""With a z of NaN, it is on any level."""

MARGIN = 0.8  # metres beyond a lane's edge that still count: sensors are noisy
ALIGNED = 0.5  # the cosine of the largest angle between a road user and its lane
LEVEL = 4.0  # metres of height from which two roads are on different levels


@lean
def _foot(segments: Floats, s: int, point: Point) -> tuple[float, float]:
    """A segment's nearest point: how far along it is, and its distance² if it is on that level."""
    x, y = point[0] - segments[s, 0], point[1] - segments[s, 1]
    along = min(max(x * segments[s, 2] + y * segments[s, 3], 0.0), segments[s, 4])
    if abs(segments[s, 9] + along * segments[s, 10] - point[2]) > LEVEL:
        return along, np.inf
    return along, (x - along * segments[s, 2]) ** 2 + (y - along * segments[s, 3]) ** 2


@lean
def _has_nearer(rivals: Floats, point: Point, east: float, north: float, own: float) -> bool:
    for s in range(len(rivals)):
        across = east * rivals[s, 2] + north * rivals[s, 3] < ALIGNED
        if not across and _foot(rivals, s, point)[1] < own:
            return True
    return False


@kernel()
def match_points(
    segments: Floats,
    rivals: Floats,
    xs: Floats,
    ys: Floats,
    headings: Floats,
    zs: Floats,
    slack: float,
) -> tuple[Floats, NDArray[np.int64]]:
    """A point up to `slack` beside the road is on it, unless a rival's lane suits it better."""
    positions, lanes = np.zeros(len(xs)), np.full(len(xs), -1)
    for i in range(len(xs)):
        nearest, least, reached, point = 0, np.inf, 0.0, (xs[i], ys[i], zs[i])
        for s in range(len(segments)):
            along, squared = _foot(segments, s, point)
            if squared < least:
                nearest, least, reached = s, squared, along
        _, _, dx, dy, _, start, scale, width, lane, _, _ = segments[nearest]
        positions[i] = start + reached * scale
        heading, edge = math.radians(headings[i]), width / 2 + MARGIN
        east, north = math.sin(heading), math.cos(heading)
        if east * dx + north * dy < ALIGNED or not least <= (edge + slack) ** 2:
            continue
        if least <= edge**2 or not _has_nearer(rivals, point, east, north, least):
            lanes[i] = int(lane)
    return positions, lanes
