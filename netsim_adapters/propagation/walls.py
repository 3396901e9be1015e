"""The walls of buildings in a spatial index, and what a straight line passes through.

Buildings are taller than every antenna and sensor, so the question is one of the plane.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.kernels import kernel, lean
from netsim_adapters.arrays.parts import wide

Walls = tuple[NDArray[np.int32], NDArray[np.float64], float, float, float, int, int]
"""Where each cell's walls start, the walls by cell, left, bottom, cell size, columns, rows."""

BUILDING = 4
"""A wall is a row of x1, y1, x2, y2 with the inside on its left, and then its building's number."""

_CELL_M = 25.0
_MARGIN_M = 1e-3  # a wall on the border of two cells belongs to both


def build_walls(buildings: Sequence[NDArray[np.float64]]) -> Walls:
    """Index outlines of shape (n, 2), open or closed, in either sense of rotation."""
    return index_walls(edges_of(buildings))


def edges_of(buildings: Sequence[NDArray[np.float64]]) -> NDArray[np.float64]:
    return np.concatenate([np.empty((0, 5)), *map(_edges, buildings, range(len(buildings)))])


def index_walls(edges: NDArray[np.float64], finest_m: float = _CELL_M) -> Walls:
    if not len(edges):
        return np.zeros(2, np.int32), edges, 0.0, 0.0, _CELL_M, 1, 1
    low = np.minimum(edges[:, :2], edges[:, 2:4]) - _MARGIN_M
    high = np.maximum(edges[:, :2], edges[:, 2:4]) + _MARGIN_M
    origin, extent = low.min(axis=0), high.max(axis=0) - low.min(axis=0)
    typical_wall = float(np.median((high - low).max(axis=1)))
    cell = max(finest_m, typical_wall / 2, math.sqrt(extent.prod() / (16 * len(edges))))
    columns, rows = (int(side / cell) + 1 for side in extent)
    first = ((low - origin) / cell).astype(np.int64)
    spans = ((high - origin) / cell).astype(np.int64) - first + 1
    counts = spans.prod(axis=1)
    wall = np.repeat(np.arange(len(edges)), counts)
    up, across = np.divmod(np.arange(len(wall)) - (counts.cumsum() - counts)[wall], spans[wall, 0])
    home = (first[wall, 1] + up) * columns + first[wall, 0] + across
    order = np.argsort(home, kind="stable")
    starts = np.searchsorted(home[order], np.arange(columns * rows + 1)).astype(np.int32)
    return starts, edges[wall[order]], float(origin[0]), float(origin[1]), cell, columns, rows


def _edges(outline: NDArray[np.float64], number: int) -> NDArray[np.float64]:
    here = np.asarray(outline, np.float64).reshape(-1, 2)
    there = np.roll(here, -1, axis=0)
    clockwise = (here[:, 0] * there[:, 1] - here[:, 1] * there[:, 0]).sum() < 0
    if clockwise:
        here, there = there[::-1], here[::-1]
    edges = np.hstack((here, there, np.full((len(here), 1), number)))
    return edges[(here != there).any(axis=1)]


@kernel(nogil=True)
def blocked(walls: Walls, x1: float, y1: float, x2: float, y2: float) -> bool:
    """Whether a wall stands between two points."""
    return crossings(walls, x1, y1, x2, y2, 1)[0] > 0


@lean
def crossings(
    walls: Walls, x1: float, y1: float, x2: float, y2: float, enough: int
) -> tuple[int, float, int]:
    """The number of walls between two points, the metres indoors, and the nearest of the walls.

    It walks the cells along the line (Amanatides and Woo, 1987), with t running from 0 to 1, and
    gives up, reporting no metres, once it has met `enough` walls.
    """
    starts, edges, left, bottom, cell, columns, rows = walls
    dx, dy = x2 - x1, y2 - y1
    enter_x, exit_x = _inside(x1 - left, dx, columns * cell)
    enter_y, exit_y = _inside(y1 - bottom, dy, rows * cell)
    t, last = max(enter_x, enter_y, 0.0), min(exit_x, exit_y, 1.0)
    if t >= last or not len(edges):
        return 0, 0.0, -1
    column, next_x = _first_cell(x1 - left, dx, t, cell, columns)
    row, next_y = _first_cell(y1 - bottom, dy, t, cell, rows)
    stride_x, stride_y = cell / abs(dx), cell / abs(dy)
    count, depth, indoors, nearest, began_indoors = 0, 0, 0.0, 2.0, False
    first = -1
    while t < last and 0 <= column < columns and 0 <= row < rows:
        until = min(next_x, next_y, last)
        for k in range(starts[row * columns + column], starts[row * columns + column + 1]):
            at, sense = _meeting(edges, k, x1, y1, dx, dy)
            if t <= at < until:  # a wall in several cells counts where it is met
                count, depth, indoors = count + 1, depth + sense, indoors - sense * at
                if at < nearest:
                    nearest, began_indoors, first = at, sense < 0, k
        if count >= enough:
            return count, 0.0, first
        t = max(t, until)
        if next_x < next_y:
            column, next_x = column + (1 if dx > 0 else -1), next_x + stride_x
        else:
            row, next_y = row + (1 if dy > 0 else -1), next_y + stride_y
    indoors += max(depth + began_indoors, 0)  # the line ends indoors
    return count, min(max(indoors, 0.0), 1.0) * math.sqrt(dx * dx + dy * dy), first


@lean
def wall_distance(walls: Walls, x1: float, y1: float, x2: float, y2: float) -> float:
    """The metres from the first point to the first wall, or else to the second point."""
    count, _, wall = crossings(walls, x1, y1, x2, y2, wide(1))
    share = _meeting(walls[1], wall, x1, y1, x2 - x1, y2 - y1)[0] if count else 1.0
    return share * math.hypot(x2 - x1, y2 - y1)


@lean
def _meeting(
    edges: NDArray[np.float64], k: int, x: float, y: float, dx: float, dy: float
) -> tuple[float, int]:
    """The t at which a line meets wall k (−1 if never), and 1 if it enters there, else −1."""
    ax, ay, bx, by = edges[k, 0] - x, edges[k, 1] - y, edges[k, 2] - x, edges[k, 3] - y
    side_a, side_b = dx * ay - dy * ax, dx * by - dy * bx
    at = (ax * by - ay * bx) / (side_b - side_a)
    return at if (side_a > 0) != (side_b > 0) else -1.0, 1 if side_a > 0 else -1


@kernel(nogil=True, error_model="numpy")
def _inside(start: float, delta: float, size: float) -> tuple[float, float]:
    """The range of t in which start + t·delta lies between 0 and `size`."""
    if delta == 0:
        return (0.0, 1.0) if 0 <= start <= size else (1.0, 0.0)
    a, b = -start / delta, (size - start) / delta
    return min(a, b), max(a, b)


@kernel(nogil=True, error_model="numpy")
def _first_cell(start: float, delta: float, t: float, cell: float, cells: int) -> tuple[int, float]:
    """Along one axis: the cell at t, and the t at which the line leaves it."""
    index = min(max(int((start + t * delta) / cell), 0), cells - 1)
    return index, ((index + (delta > 0)) * cell - start) / delta if delta else math.inf
