"""Map matching: from x and y to a position and a lane."""

import math

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.kernels import kernel

Floats = NDArray[np.float64]

_MARGIN = 0.8  # metres beyond a lane's edge that still count: sensors are noisy
_ALIGNED = 0.5  # the cosine of the largest angle between a road user and its lane


@kernel()
def match_points(
    segments: Floats, xs: Floats, ys: Floats, headings: Floats
) -> tuple[Floats, NDArray[np.int64]]:
    positions, lanes = np.zeros(len(xs)), np.full(len(xs), -1)
    for i in range(len(xs)):
        nearest, least, reached = 0, np.inf, 0.0
        for s in range(len(segments)):
            x, y = xs[i] - segments[s, 0], ys[i] - segments[s, 1]
            along = min(max(x * segments[s, 2] + y * segments[s, 3], 0.0), segments[s, 4])
            squared = (x - along * segments[s, 2]) ** 2 + (y - along * segments[s, 3]) ** 2
            if squared < least:
                nearest, least, reached = s, squared, along
        _, _, dx, dy, _, start, scale, width, lane = segments[nearest]
        positions[i] = start + reached * scale
        heading = math.radians(headings[i])
        across = math.sin(heading) * dx + math.cos(heading) * dy < _ALIGNED
        if least <= (width / 2 + _MARGIN) ** 2 and not across:
            lanes[i] = int(lane)
    return positions, lanes
