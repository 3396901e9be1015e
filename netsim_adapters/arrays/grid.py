"""A spatial index: points sorted into square cells, so that neighbours are a few slices."""

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.kernels import kernel, lean

Floats = NDArray[np.float64]
Grid = tuple[NDArray[np.int32], NDArray[np.int32], Floats, Floats, float, float, float, int, int]


@kernel(nogil=True)
def build_grid(x: Floats, y: Floats, cell: float) -> Grid:
    """Index the points. Cells grow where the extent would need far more cells than points."""
    count = len(x)
    left, bottom = (x.min(), y.min()) if count else (0.0, 0.0)
    width, height = (x.max() - left, y.max() - bottom) if count else (0.0, 0.0)
    while (width / cell + 1) * (height / cell + 1) > 16 * count + 64:
        cell *= 2
    columns, rows = int(width / cell) + 1, int(height / cell) + 1
    home = np.empty(count, np.int32)
    starts = np.zeros(columns * rows + 1, np.int32)
    for i in range(count):
        home[i] = int((y[i] - bottom) / cell) * columns + int((x[i] - left) / cell)
        starts[home[i] + 1] += 1
    for c in range(columns * rows):
        starts[c + 1] += starts[c]
    fill = starts[:-1].copy()
    order = np.empty(count, np.int32)
    sorted_x, sorted_y = np.empty(count), np.empty(count)
    for i in range(count):
        at = fill[home[i]]
        order[at], sorted_x[at], sorted_y[at] = i, x[i], y[i]
        fill[home[i]] += 1
    return starts, order, sorted_x, sorted_y, left, bottom, cell, columns, rows


@lean
def neighbours(
    grid: Grid, x: float, y: float, radius: float, found: NDArray[np.int32], squared: Floats
) -> int:
    """Fill `found` and `squared` (distances) with the points within `radius`; return how many.

    Both need room for every point. A point at (x, y) itself is among them.
    """
    starts, order, xs, ys, left, bottom, cell, columns, rows = grid
    first = int(min(max((x - radius - left) / cell, 0.0), columns - 1))
    last = int(min(max((x + radius - left) / cell, 0.0), columns - 1))
    lowest = int(min(max((y - radius - bottom) / cell, 0.0), rows - 1))
    highest = int(min(max((y + radius - bottom) / cell, 0.0), rows - 1))
    count = 0
    for row in range(lowest, highest + 1):
        for at in range(starts[row * columns + first], starts[row * columns + last + 1]):
            d2 = (xs[at] - x) ** 2 + (ys[at] - y) ** 2
            if d2 <= radius * radius:
                found[count], squared[count] = order[at], d2
                count += 1
    return count
