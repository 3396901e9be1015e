"""Makes one row of all that the radios report of a frame and a receiver.

The first reception is passed on at once. A loss waits until no other radio can make it good.
"""

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.levels import HEARD
from netsim_adapters.arrays.parts import wide
from netsim_adapters.arrays.rows import expiry_ns, find, joined
from netsim_adapters.interface import Outcome, Rows, Step
from netsim_adapters.layers.ledger import Ledger

_PATIENCE_NS = 3_000_000_000  # past a frame's lifetime: beyond its horizon a radio reports no loss
_SENT = np.dtype([("id", np.int64), ("expiry_ns", np.int64), ("radios", np.uint8)], align=True)
_OPEN = np.dtype(
    [
        ("link", HEARD),
        ("expiry_ns", np.int64),
        ("radio", np.uint8),  # that gave `link`
        ("awaited", np.uint8),  # the set of those that have yet to report
        ("passed", np.bool_),
    ],
    align=True,
)


class Copies:
    def __init__(self, delay_ns: int) -> None:
        self._sent, self._wait_ns = Ledger(_SENT, delay_ns), delay_ns + _PATIENCE_NS
        self._open: Rows = np.empty(0, _OPEN)

    def note(self, frames: Rows, radios: NDArray[np.uint8], now_ns: int) -> None:
        """Remember the frames that go over more than one radio."""
        several = np.bitwise_count(radios) > 1
        _note(self._sent.extend(several.sum(), now_ns), frames.compress(several), radios[several])

    def merge(self, reports: list[Rows], of_station: NDArray[np.uint8], step: Step) -> Rows:
        """Take each radio's `HEARD` rows of a step, and return those that are settled."""
        parts = [
            _sort_out(rows, n, self._sent.entries, of_station) for n, rows in enumerate(reports)
        ]
        rows = joined(self._open, *(copies for _, copies in parts))
        frames = rows["link"]["frame"]
        keys = (frames - frames.min(initial=2**62)) << 32 | rows["link"]["receiver"]
        overdue_ns = step.end_ns - self._wait_ns
        settled, self._open = _settle(rows, keys.argsort(kind="stable"), step.start_ns, overdue_ns)
        return joined(*(single for single, _ in parts), settled)


@kernel(nogil=True)
def _note(entries: Rows, frames: Rows, radios: NDArray[np.uint8]) -> None:
    for i in range(len(frames)):
        entries[i]["id"], entries[i]["expiry_ns"] = frames[i]["id"], expiry_ns(frames[i])
        entries[i]["radios"] = radios[i]


@kernel(nogil=True)
def _sort_out(
    links: Rows, radio: int, sent: Rows, of_station: NDArray[np.uint8]
) -> tuple[Rows, Rows]:
    """The rows that no other radio can give, and the rest."""
    single, copies = np.empty(len(links), HEARD), np.empty(len(links), _OPEN)
    singles, at = 0, -1
    for i, link in enumerate(links):
        if i == 0 or link["frame"] != links[i - 1]["frame"]:
            at = find(sent, link["frame"])
        others = sent[at]["radios"] & of_station[link["receiver"]] & ~(1 << radio) if at >= 0 else 0
        if others:
            copy = copies[i - singles]
            copy["link"], copy["expiry_ns"], copy["radio"] = link, sent[at]["expiry_ns"], radio
            copy["awaited"], copy["passed"] = others, False
        else:
            single[singles] = link
            singles += 1
    return single[:singles], copies[: len(links) - singles]


@kernel(nogil=True)
def _settle(
    rows: Rows, order: NDArray[np.int64], start_ns: int, overdue_ns: int
) -> tuple[Rows, Rows]:
    """`order` brings each link's rows together. A loss keeps the cause of its first radio."""
    settled, still_open = np.empty(len(rows), HEARD), np.empty(len(rows), _OPEN)
    count = kept = i = 0
    while i < len(rows):
        still_open[kept] = rows[order[i]]
        one = still_open[kept]
        link, last_ns = one["link"], max(one["link"]["time_ns"], start_ns)
        i += 1
        while i < len(rows) and _same(rows[order[i]]["link"], link):
            other = rows[order[i]]
            one["awaited"] &= other["awaited"]
            last_ns = max(last_ns, other["link"]["time_ns"])
            if _rank(other) < _rank(one):
                one["link"], one["radio"] = other["link"], other["radio"]
            i += 1
        over = one["awaited"] == 0 or one["expiry_ns"] < overdue_ns
        received = link["outcome"] == Outcome.RECEIVED
        if not one["passed"] and (received or over):
            link["time_ns"] = link["time_ns"] if received else last_ns
            settled[count], one["passed"] = link, True
            count += 1
        kept += not over
    return settled[:count], still_open[:kept]


@kernel(nogil=True, inline="always")
def _same(one: np.void, other: np.void) -> bool:
    return one["frame"] == other["frame"] and one["receiver"] == other["receiver"]


@kernel(nogil=True, inline="always")
def _rank(row: np.void) -> int:
    received = row["link"]["outcome"] == Outcome.RECEIVED
    return row["link"]["time_ns"] if received else 2**62 + wide(row["radio"])
