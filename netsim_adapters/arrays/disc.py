"""Link rows for frames whose fate is the same at every station in a disc around the sender."""

import numpy as np

from netsim_adapters.arrays.grid import build_grid, neighbours
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.rows import find
from netsim_adapters.interface import BROADCAST, LINK, Outcome, Rows

FATE = np.dtype(
    [
        ("frame", np.int64),
        ("time_ns", np.int64),
        ("x", np.float64),  # of the sender, which may have left
        ("y", np.float64),
        ("sender", np.int32),
        ("target", np.int32),
        ("outcome", np.uint8),
    ],
    align=True,
)


@kernel(nogil=True)
def fates_of(frames: Rows, stations: Rows, outcome: int) -> Rows:
    """One outcome for all these frames, at the time each is handed over."""
    fates = np.empty(len(frames), FATE)
    for i in range(len(frames)):
        frame, fate = frames[i], fates[i]
        sender = stations[find(stations, frame["sender"])]
        fate["frame"], fate["time_ns"], fate["outcome"] = frame["id"], frame["time_ns"], outcome
        fate["sender"], fate["target"] = frame["sender"], frame["target"]
        fate["x"], fate["y"] = sender["x"], sender["y"]
    return fates


@kernel(nogil=True)
def disc_links(fates: Rows, stations: Rows, reach: float, horizon: float) -> Rows:
    """Each fate at the stations within `reach`, and RANGE at the others within `horizon`."""
    x, y = np.empty(len(stations)), np.empty(len(stations))
    for i in range(len(stations)):
        x[i], y[i] = stations[i]["x"], stations[i]["y"]
    grid, radius = build_grid(x, y, horizon / 2), max(reach, horizon)
    found, squared = np.empty(len(stations), np.int32), np.empty(len(stations))
    room = len(fates)
    for fate in fates:
        if fate["target"] == BROADCAST:
            room += neighbours(grid, fate["x"], fate["y"], radius, found, squared)
    links, count = np.empty(room, LINK), 0
    for fate in fates:
        if fate["target"] == BROADCAST:
            for k in range(neighbours(grid, fate["x"], fate["y"], radius, found, squared)):
                receiver = stations[found[k]]["id"]
                if receiver != fate["sender"]:
                    _fill(links[count], fate, receiver, squared[k], reach)
                    count += 1
            continue
        at = find(stations, fate["target"])
        d2 = (x[at] - fate["x"]) ** 2 + (y[at] - fate["y"]) ** 2 if at >= 0 else 0.0
        _fill(links[count], fate, fate["target"], d2, reach)
        if at < 0:
            links[count]["outcome"] = Outcome.LEFT
        count += 1
    return links[:count]


@kernel(nogil=True)
def _fill(link: np.void, fate: np.void, receiver: int, squared: float, reach: float) -> None:
    link["frame"], link["time_ns"] = fate["frame"], fate["time_ns"]
    link["receiver"], link["distance"] = receiver, np.sqrt(squared)
    link["outcome"] = fate["outcome"]
    if fate["outcome"] == Outcome.RECEIVED and squared > reach * reach:
        link["outcome"] = Outcome.RANGE
