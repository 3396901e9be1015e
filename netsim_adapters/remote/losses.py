"""Accounts for the links that a simulator without the `losses` capability leaves out."""

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from netsim_adapters.arrays.rows import NEVER, joined
from netsim_adapters.interface import BROADCAST, LINK, Outcome, Rows, Step
from netsim_adapters.remote.wire import among

SETTLE_NS = 100_000_000  # past its lifetime, for a frame that started at the last moment


class MissingLinks:
    """Expects a link wherever the interface promises one, and calls those never reported lost."""

    def __init__(self, horizon: float) -> None:
        self._horizon = horizon
        self._expected = np.zeros(0, LINK)  # `time_ns` holds when to give up

    def lost(self, step: Step, links: Rows, finished: NDArray[np.int64]) -> Rows:
        """Given the reported links, those that can no longer come."""
        expected = joined(self._expected, self._audience(step))
        expected = expected[~among(_keys(expected), np.sort(_keys(links)))]
        over = (expected["time_ns"] <= step.end_ns) | among(expected["frame"], np.sort(finished))
        self._expected, lost = expected[~over], expected[over]
        lost["time_ns"] = np.minimum(lost["time_ns"], step.end_ns)
        return lost

    def _audience(self, step: Step) -> Rows:
        frames, ids = step.frames, step.stations["id"]
        if not len(frames):
            return np.zeros(0, LINK)
        places = np.column_stack([step.stations["x"], step.stations["y"]])
        senders = ids.searchsorted(frames["sender"])
        pairs = KDTree(places[senders]).sparse_distance_matrix(
            KDTree(places), self._horizon, output_type="ndarray"
        )
        pairs = pairs[
            (frames["target"][pairs["i"]] == BROADCAST) & (senders[pairs["i"]] != pairs["j"])
        ]
        aimed = np.flatnonzero(frames["target"] != BROADCAST)
        targets = frames["target"][aimed]
        apart = places.take(ids.searchsorted(targets), 0, mode="clip") - places[senders[aimed]]
        index = np.concatenate([pairs["i"], aimed])
        lifetimes = np.minimum(frames["lifetime_ns"], NEVER)
        links = np.zeros(len(index), LINK)
        links["frame"] = frames["id"][index]
        links["time_ns"] = (frames["time_ns"] + lifetimes + SETTLE_NS)[index]
        links["receiver"] = np.concatenate([ids[pairs["j"]], targets])
        links["distance"] = np.concatenate([pairs["v"], np.hypot(*apart.T) * among(targets, ids)])
        links["outcome"] = Outcome.UNKNOWN
        return links


def _keys(links: Rows) -> NDArray[np.int64]:
    return links["frame"] << 25 | links["receiver"]
