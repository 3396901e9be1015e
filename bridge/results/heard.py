"""The service message that each station received last, for the trajectories."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from bridge.facilities.frames import FrameStore
from bridge.facilities.table import Table
from messages.kinds import Kind
from netsim_adapters.arrays.kernels import lean
from netsim_adapters.interface import Rows

_NEWS = np.dtype([("rank", np.uint8), ("kind", np.uint8), ("sender", np.int32)], align=True)
_ROUTINE = {Kind.MAPEM: 1, Kind.SPATEM: 2}
_RANKS = np.array([_ROUTINE.get(kind, 3) for kind in Kind], np.uint8)
"""What is repeated all the time must not hide a warning."""
_TYPES = pl.Series([kind.name for kind in Kind])
_MCM = int(Kind.MCM)


class Heard:
    def __init__(self, table: Table, store: FrameStore) -> None:
        self._table, self._store = table, store
        self._news = np.zeros(0, _NEWS)

    def note(self, links: Rows) -> None:
        self._grow()
        _note(links, self._store.contents.data, self._news)

    def take(self, stations: NDArray[np.int32]) -> Rows:
        """What these have received since the last call."""
        self._grow()
        news = self._news[stations]
        self._news["rank"] = 0
        return news

    def _grow(self) -> None:
        if (more := len(self._table.row_of) - len(self._news)) > 0:
            self._news = np.concatenate([self._news, np.zeros(more, _NEWS)])


def as_columns(news: Rows) -> dict[str, pl.Series]:
    nothing = np.flatnonzero(news["rank"] == 0)
    return {
        "heard": _TYPES.gather(news["kind"]).scatter(nothing, None),
        "heard_from": pl.Series(news["sender"]).scatter(nothing, None),
    }


@lean
def _note(links: Rows, contents: Rows, news: Rows) -> None:
    """Beacons are no news, and advice has a table of its own."""
    for link in links:
        content = contents[link["frame"] & (len(contents) - 1)]
        if content["on_demand"] and content["kind"] != _MCM and link["outcome"] == 0:
            mine, rank = news[link["receiver"]], _RANKS[content["kind"]]
            if rank >= mine["rank"]:
                mine["rank"], mine["kind"] = rank, content["kind"]
                mine["sender"] = content["sender"]
