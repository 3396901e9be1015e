"""A spatial index for lanes: things in blocks of sixteen near each other, under two tiers of boxes.

A thing's slot is 16 × its block + its lane. Each block has a box, which is a lane of a *group*, and
each group a box, which is a lane of a *region*.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.lanes import WIDTH
from netsim_adapters.arrays.parts import Record, compiled, inlined
from netsim_adapters.interface import Rows

_LINE_BYTES = 64
_SIDE = 2**12  # of the grid that the curve fills


def block_type(columns: dict[str, Any], **plain: Any) -> np.dtype[np.void]:
    """A record with sixteen of each column and one of each plain field, in whole cache lines."""
    fields = [(name, kind, (WIDTH,)) for name, kind in columns.items()]
    packed = np.dtype([*fields, *plain.items()], align=True)
    spare = -packed.itemsize % _LINE_BYTES
    return np.dtype(
        [*fields, *plain.items(), ("spare", np.uint8, (spare,))][: None if spare else -1]
    )


def aligned(count: int, dtype: np.dtype[np.void]) -> Rows:
    """Zeroed records that begin on a cache line."""
    raw = np.zeros(count * dtype.itemsize + _LINE_BYTES, np.uint8)
    first = -raw.__array_interface__["data"][0] % _LINE_BYTES
    return np.ndarray(count, dtype, raw, first)


def blocks_for(count: int) -> int:
    return -(-count // WIDTH)


BOXES = block_type(
    dict.fromkeys(("left", "right", "bottom", "top"), np.float64) | {"height": np.float32},
    present=np.int64,  # a bit for each lane in use
)


class Boxes(NamedTuple):
    groups: Rows
    regions: Rows


def boxes_for(blocks: int) -> Boxes:
    groups = blocks_for(blocks)
    return Boxes(aligned(groups, BOXES), aligned(blocks_for(groups), BOXES))


def spatial_order(things: Rows) -> NDArray[np.int64]:
    """The indices of rows with `x` and `y`, slot by slot."""
    keys = _along_hilbert_curve(things)
    keys.sort()
    return keys & 0xFFFFFFFF


@kernel(nogil=True)
def _along_hilbert_curve(things: Rows) -> NDArray[np.int64]:
    """Each row's place on the curve, above its index."""
    left = bottom = np.inf
    right = top = -np.inf
    for thing in things:
        left, right = min(left, thing.x), max(right, thing.x)
        bottom, top = min(bottom, thing.y), max(top, thing.y)
    scale, keys = (
        (_SIDE - 1) / max(right - left, top - bottom, 1.0),
        np.empty(len(things), np.int64),
    )
    for i in range(len(things)):
        x, y = int((things[i].x - left) * scale), int((things[i].y - bottom) * scale)
        place = 0
        for level in range(11, -1, -1):
            east, north = x >> level & 1, y >> level & 1
            place = place << 2 | (3 * east) ^ north
            turn = (x ^ y) & (north - 1)  # the southern quarters are mirrored on a diagonal
            flip = -(east & ~north)
            x, y = x ^ turn ^ flip, y ^ turn ^ flip
        keys[i] = place << 32 | i
    return keys


@inlined
def enclose(boxes: Rows, at: int, first: bool, box: tuple[float, ...]) -> None:
    """Begin or widen box number `at`, by a left, right, bottom, top and height."""
    record, lane = boxes[at >> 4], at & 15
    left, right, bottom, top, height = box
    if first:
        record.present |= 1 << lane
    else:
        left, right = min(left, record.left[lane]), max(right, record.right[lane])
        bottom, top = min(bottom, record.bottom[lane]), max(top, record.top[lane])
        height = max(height, record.height[lane])
    record.left[lane], record.right[lane] = left, right
    record.bottom[lane], record.top[lane], record.height[lane] = bottom, top, height


@compiled
def enclose_groups(boxes: Boxes, blocks: int) -> None:
    """Draw the regions' boxes, once the blocks have theirs."""
    for block in range(blocks):
        enclose(
            boxes.regions, block >> 4, block & 15 == 0, _box(boxes.groups[block >> 4], block & 15)
        )


@inlined
def _box(record: Record, lane: int) -> tuple[float, ...]:
    height = np.float64(record.height[lane])
    return record.left[lane], record.right[lane], record.bottom[lane], record.top[lane], height
