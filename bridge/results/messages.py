"""The table `messages`: each link that a chosen station is an end of."""

import numpy as np
import polars as pl

from bridge.clock import SECOND
from bridge.facilities.frames import FrameStore
from bridge.results.chosen import Chosen
from bridge.results.tables import Tables
from messages.kinds import Kind
from netsim_adapters.interface import Outcome, Result, Step

_TYPES = pl.Series([kind.name for kind in sorted(Kind)])
_OUTCOMES = pl.Series([outcome.name.lower() for outcome in sorted(Outcome)])


class MessageLog:
    def __init__(self, tables: Tables, chosen: Chosen, store: FrameStore) -> None:
        self._tables, self._chosen, self._store = tables, chosen, store

    def add(self, step: Step, result: Result) -> None:
        chosen, links, ring = self._chosen, result.links, self._store.frames.data
        chosen.meet(step.stations["id"])
        at = links["frame"] & (len(ring) - 1)
        kept = np.flatnonzero(chosen.among(ring["sender"][at]) | chosen.among(links["receiver"]))
        if not len(kept):
            return
        at, contents = at[kept], self._store.contents.data
        generated_ns = contents["time_ns"][links["frame"][kept] & (len(contents) - 1)]
        power = np.full(len(kept), np.nan) if result.power_dbm is None else result.power_dbm[kept]
        columns = {
            "message": links["frame"][kept],
            "sent": generated_ns / SECOND,
            "time": links["time_ns"][kept] / SECOND,
            "type": _TYPES.gather(ring["kind"][at]),
            "bytes": ring["size"][at],
            "sender": ring["sender"][at],
            "receiver": links["receiver"][kept],
            "distance": pl.Series(links["distance"][kept], nan_to_null=True),
            "power_dbm": pl.Series(power, nan_to_null=True),
            "outcome": _OUTCOMES.gather(links["outcome"][kept]),
        }
        self._tables.extend("messages", columns)

    def close(self) -> None:
        self._chosen.name_the_unused()
