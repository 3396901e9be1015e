"""Small operations on the interface's arrays that several models share."""

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.interface import Rows

NEVER = 2**61
"""A time in nanoseconds that no run reaches, with room to add to it."""


def joined(*parts: Rows) -> Rows:
    """Concatenate rows of one type. NumPy's own way copies field by field and is far slower."""
    filled = [part for part in parts if len(part)]
    if len(filled) <= 1:
        return filled[0] if filled else parts[0]
    raw = [np.ascontiguousarray(part).view(np.uint8) for part in filled]
    return np.concatenate(raw).view(parts[0].dtype)


def plain(rows: Rows) -> Rows:
    """Numba would compile a kernel again for a read-only or strided array."""
    return rows if rows.flags.carray else rows.copy()


@kernel(nogil=True)
def find(rows: Rows, wanted: int) -> int:
    """The index of the row with this id among rows of rising id, or -1."""
    last = len(rows) - 1
    if last < 0 or not rows[0]["id"] <= wanted <= rows[last]["id"]:
        return -1
    # Ids rise by at least one a row, which leaves few places where few stations have left.
    low = max(last - (rows[last]["id"] - wanted), 0)
    size = min(wanted - rows[0]["id"], last) - low + 1
    while size > 1:
        half = size >> 1
        low += half if rows[low + half]["id"] <= wanted else 0
        size -= half
    return low if rows[low]["id"] == wanted else -1


@kernel(nogil=True)
def index_by_id(stations: Rows) -> NDArray[np.int32]:
    """A table for `lookup`, where `find` would be called per link."""
    table = np.empty(stations[-1]["id"] + 1 if len(stations) else 0, np.int32)
    table[:] = -1
    for i in range(len(stations)):
        table[stations[i]["id"]] = i
    return table


@kernel(nogil=True, inline="always")
def lookup(table: NDArray[np.int32], station: int) -> int:
    """The index of a station in its step, or -1 if it is not there."""
    return table[station] if station < len(table) else -1


@kernel(nogil=True)
def expiry_ns(frame: np.void) -> int:
    """When a frame's lifetime ends."""
    return frame["time_ns"] + min(frame["lifetime_ns"], NEVER)
