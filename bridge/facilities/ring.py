"""An append-only array that forgets what is older than a set time."""

from collections import deque

import numpy as np

from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.interface import Rows


@kernel()
def _copy(data: Rows, start: int, end: int) -> Rows:
    """NumPy would copy field by field, which is far slower."""
    entries = np.empty(end - start, data.dtype)
    for k in range(len(entries)):
        entries[k] = data[(start + k) & (len(data) - 1)]
    return entries


class Ring:
    """Entry `i` lies at `data[i & (len(data) - 1)]`, for `floor <= i < head`."""

    def __init__(self, dtype: np.dtype[np.void], retention_ns: int) -> None:
        self.data: Rows = np.zeros(1024, dtype)
        self.floor = self.head = 0
        self._retention_ns = retention_ns
        self._marks: deque[tuple[int, int]] = deque()

    def reserve(self, count: int, now_ns: int) -> None:
        """Make room for `count` more entries."""
        marks = self._marks
        if not marks or marks[-1][0] != now_ns:
            marks.append((now_ns, self.head))
            while marks[0][0] < now_ns - self._retention_ns:
                marks.popleft()
            self.floor = marks[0][1]
        if (needed := self.head + count - self.floor) > len(self.data):
            kept = np.arange(self.floor, self.head)
            grown = np.zeros(1 << needed.bit_length(), self.data.dtype)
            grown[kept & (len(grown) - 1)] = self.data[kept & (len(self.data) - 1)]
            self.data = grown

    def __getitem__(self, index: int) -> np.void:
        entry: np.void = self.data[index & (len(self.data) - 1)]
        return entry

    def between(self, start: int, end: int) -> Rows:
        return _copy(self.data, start, end)
