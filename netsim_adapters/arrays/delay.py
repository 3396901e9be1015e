"""Holds link rows back until the step in which their time comes."""

import numpy as np

from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.rows import index_by_id, lookup
from netsim_adapters.interface import LINK, Outcome, Rows, Step


class DelayLine:
    """Rows whose time lies in a later step. One whose receiver leaves meanwhile is LEFT."""

    def __init__(self) -> None:
        self._held: Rows = np.empty(0, LINK)

    def release(self, links: Rows, step: Step) -> Rows:
        """Take in a step's new rows, `LINK` or `HEARD`, and give out those due by its end."""
        held = self._held.view(links.dtype)
        due, self._held = _split(held, links, step.stations, step.start_ns, step.end_ns)
        return due


@kernel(nogil=True)
def _split(held: Rows, new: Rows, stations: Rows, start_ns: int, end_ns: int) -> tuple[Rows, Rows]:
    room = len(held) + len(new)
    due, later = np.empty(room, new.dtype), np.empty(room, new.dtype)
    present = index_by_id(stations)
    released = kept = 0
    for link in held:
        if lookup(present, link["receiver"]) < 0:
            link["time_ns"] = start_ns
            if link["outcome"] == Outcome.RECEIVED:
                link["outcome"] = Outcome.LEFT
    for rows in (held, new):
        for link in rows:
            if link["time_ns"] <= end_ns:
                due[released] = link
                released += 1
            else:
                later[kept] = link
                kept += 1
    return due[:released], later[:kept]
