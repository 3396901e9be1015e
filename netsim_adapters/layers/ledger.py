"""What a layer remembers of frames, since their link rows may come many steps later."""

import numpy as np

from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.rows import expiry_ns, find
from netsim_adapters.errors import ChannelError
from netsim_adapters.interface import LINK, Rows

GRACE_NS = 5_000_000_000
"""How long after its lifetime a frame may still be reported: it can be on the air, or retried."""

_ALIAS = np.dtype([("id", np.int64), ("expiry_ns", np.int64), ("outer", np.int64)])


class Ledger:
    """Entries with a rising `id`, each forgotten some time after its `expiry_ns`."""

    def __init__(self, dtype: np.dtype[np.void], delay_ns: int = 0) -> None:
        self._store: Rows = np.empty(1024, dtype)
        self._count = 0
        self._keep_ns = GRACE_NS + delay_ns

    @property
    def entries(self) -> Rows:
        return self._store[: self._count]

    def extend(self, count: int, now_ns: int) -> Rows:
        """Make `count` new entries, for the caller to fill in."""
        if self._count + count > len(self._store):
            live = self.entries.compress(self.entries["expiry_ns"] >= now_ns - self._keep_ns)
            self._store = np.empty(max(1024, 2 * (len(live) + count)), live.dtype)
            self._count = len(live)
            self.entries.view(np.uint8)[:] = live.view(np.uint8)
        self._count += count
        return self._store[self._count - count : self._count]


def unknown_frame(frame: int) -> ChannelError:
    """The error for a row that matches no entry."""
    return ChannelError(
        f"The channel model reported frame {frame}, which was never sent, or whose lifetime "
        f"ended more than {GRACE_NS / 1e9:g} s ago."
    )


class Renumbering:
    """Keeps the ids that a model sees counting up, under a layer that adds or reorders frames."""

    def __init__(self, first_id: int = 0, delay_ns: int = 0) -> None:
        """Ids under `first_id` were used before, and stand for themselves."""
        self._ledger = Ledger(_ALIAS, delay_ns)
        self._first_id = self._next_id = first_id

    def assign(self, frames: Rows, now_ns: int) -> Rows:
        """A copy of the frames with fresh ids."""
        inner = _assign(frames, self._ledger.extend(len(frames), now_ns), self._next_id)
        self._next_id += len(frames)
        return inner

    def restore(self, links: Rows) -> Rows:
        """A copy of the rows with the ids that their frames had before `assign`."""
        outer, done = _restore(links, self._ledger.entries, self._first_id)
        if done < len(links):
            raise unknown_frame(links["frame"][done])
        return outer


@kernel(nogil=True)
def _assign(frames: Rows, aliases: Rows, next_id: int) -> Rows:
    inner = frames.copy()
    for i in range(len(frames)):
        aliases[i]["outer"], aliases[i]["expiry_ns"] = frames[i]["id"], expiry_ns(frames[i])
        aliases[i]["id"] = inner[i]["id"] = next_id + i
    return inner


@kernel(nogil=True)
def _restore(links: Rows, aliases: Rows, first_id: int) -> tuple[Rows, int]:
    outer, at = np.empty(len(links), LINK), -1
    for i in range(len(links)):
        outer[i] = links[i]
        if links[i]["frame"] < first_id:
            continue
        if at < 0 or aliases[at]["id"] != links[i]["frame"]:
            at = find(aliases, links[i]["frame"])
            if at < 0:
                return outer, i
        outer[i]["frame"] = aliases[at]["outer"]
    return outer, len(links)
