"""Sorts a step's receptions: into each station's log, and out to the services and apps.

The log is all that a local dynamic map is until somebody reads it: a chain, for each station with
apps, of the CAMs and MCMs it received, and another of the CPMs.
"""

import numpy as np
from numpy.typing import NDArray

from bridge.facilities.frames import ANYBODY, ROADSIDE
from bridge.facilities.table import Ints
from messages.kinds import Kind
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.interface import Rows

ENTRY = np.dtype([("previous", np.int64), ("frame", np.int64), ("time_ns", np.int64)])

_CPM = int(Kind.CPM)


@kernel()
def sort_links(
    links: Rows, rows: Rows, row_of: Ints, contents: Rows, log: Rows, head: int
) -> tuple[NDArray[np.int64], int]:
    """Returns the links that Python must see, and the log's new head."""
    wanted, count = np.empty(len(links), np.int64), 0
    for n, link in enumerate(links):
        content = contents[link["frame"] & (len(contents) - 1)]
        if content["concerns"] == link["receiver"]:
            wanted[count], count = n, count + 1  # even if lost: that is part of an advice's fate
        i = row_of[link["receiver"]]
        if link["outcome"] != 0 or i < 0:
            continue
        row = rows[i]
        if not row["has_apps"]:
            continue
        if content["mapped"]:
            entry = log[head & (len(log) - 1)]
            entry["frame"], entry["time_ns"] = link["frame"], link["time_ns"]
            if content["kind"] == _CPM:
                entry["previous"], row["cpm_head"] = row["cpm_head"], head
            else:
                entry["previous"], row["status_head"] = row["status_head"], head
            head += 1
        concerned = content["on_demand"] and (
            content["concerns"] == ANYBODY or (content["concerns"] == ROADSIDE and row["roadside"])
        )
        subscribed = row["subscriptions"] >> content["kind"] & 1
        if (concerned or subscribed) and content["concerns"] != link["receiver"]:
            wanted[count], count = n, count + 1
    return wanted[:count], head
