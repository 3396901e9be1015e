"""The buildings in a spatial index for lanes: square cells, each with its walls in blocks."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.blocks import aligned
from netsim_adapters.arrays.lanes import WIDTH, load, lowest
from netsim_adapters.arrays.parts import inlined
from netsim_adapters.propagation.medium import WALLS, Town
from netsim_adapters.propagation.walls import BUILDING, Walls, edges_of, index_walls

NONE = -1
_WALLS_PER_CELL = 8  # before those that reach in from its neighbours


def build_town(buildings: Sequence[NDArray[np.float64]]) -> Town:
    edges = edges_of(buildings)
    firsts = edges[:, BUILDING].searchsorted(np.arange(len(buildings) + 1)).astype(np.int64)
    fine = index_walls(edges)
    return Town(fine, _in_blocks(_coarse(edges, fine)), edges, firsts, np.zeros_like(firsts))


def _coarse(edges: NDArray[np.float64], fine: Walls) -> Walls:
    """Cells that hold about a block each, where there are any buildings."""
    *_, finest, columns, rows = fine
    cell = finest * math.sqrt(columns * rows * _WALLS_PER_CELL / max(len(edges), 1))
    while cell > finest:
        starts, listed, *_ = coarse = index_walls(edges, cell)
        if len(listed) <= 1.5 * WIDTH * np.count_nonzero(np.diff(starts)):
            return coarse
        cell /= 1.5
    return fine


def _in_blocks(walls: Walls) -> Walls:
    """The same index with `WALLS` in place of rows. A spare lane is a wall of no length."""
    starts, edges, left, bottom, *grid = walls
    counts = np.diff(starts)
    firsts = np.append(0, np.cumsum(-(-counts // WIDTH))).astype(np.int32)
    slots = np.arange(len(edges)) + np.repeat(WIDTH * firsts[:-1] - starts[:-1], counts)
    blocks, values = aligned(firsts[-1], WALLS), edges - (left, bottom, left, bottom, 0)
    for name, column in zip(("x1", "y1", "x2", "y2", "building"), values.T, strict=True):
        blocks[name][np.divmod(slots, WIDTH)] = column
    return firsts, blocks, left, bottom, *grid  # type: ignore[return-value]


@inlined
def next_building(town: Town, visit: int, x: float, y: float, dx: float, dy: float) -> int:
    """One with a wall on a line, whose `town.visits` is not yet `visit`. Near ones come first."""
    starts, blocks, left, bottom, cell, columns, rows = town.blocks
    x, y, scale = x - left, y - bottom, 1 / cell
    row, last_row = _cell(y * scale, rows), _cell((y + dy) * scale, rows)
    column, up = _cell(x * scale, columns), 1 if dy > 0 else -1
    while True:
        leaves_at = dx if row == last_row else ((row + (up > 0)) * cell - y) * dx / dy
        last_column = _cell((x + leaves_at) * scale, columns)
        while True:
            home = np.uint64(row * columns + column)
            for k in range(starts[home], starts[home + np.uint64(1)]):
                block = blocks[np.uint64(k)]
                ax, ay = load(block.x1) - x, load(block.y1) - y
                bx, by = load(block.x2) - x, load(block.y2) - y
                side_a, side_b = ay * dx - ax * dy, by * dx - bx * dy
                at = (ax * by - ay * bx) / (side_b - side_a)
                met = ((side_a > 0) ^ (side_b > 0)) & (at >= 0) & (at <= 1)
                while met:
                    building = np.int64(block.building[lowest(met)])
                    if town.visits[np.uint64(building)] != visit:
                        return building  # type: ignore[return-value]
                    met &= met - 1
            if column == last_column:
                break
            column += 1 if last_column > column else -1
        if row == last_row:
            return NONE
        row += up


@inlined
def _cell(place: float, cells: int) -> int:
    """What lies outside counts as in the outermost."""
    return int(min(max(place, 0.0), cells - 1.0))
