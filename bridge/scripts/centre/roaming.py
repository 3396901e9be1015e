"""Which RSU a vehicle reports to: the nearest, or if it cannot reach that, one of the next two."""

from collections.abc import Iterable

import numpy as np

from bridge.errors import InputError
from bridge.facilities.roster import Station
from bridge.facilities.table import Ints
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.parts import wide
from netsim_adapters.interface import Outcome, Rows

UNREACHED = frozenset(
    (Outcome.RANGE, Outcome.NOISE, Outcome.BUILDING, Outcome.OUTAGE, Outcome.UNKNOWN)
)
_CANDIDATES = 3
_CHOICE = np.dtype([("nearest", np.int32), ("rank", np.int32), ("rsu", np.int32)])


class Roaming:
    def __init__(self, rsus: Iterable[Station]) -> None:
        self.rsus = np.array([rsu.id for rsu in rsus if rsu.outfit.connected], np.int32)
        if not len(self.rsus):
            raise InputError("rsus: none has a radio. Add one, or set rsus.cover.spacing=400.")
        self._choices = np.zeros(0, _CHOICE)

    def choices(self, stations: int) -> Rows:
        """By station id."""
        if len(self._choices) < stations:
            self._choices = np.append(self._choices, np.zeros(stations, _CHOICE))
        return self._choices

    def try_another(self, vehicle: int, failed: int) -> None:
        if (choice := self._choices[vehicle])["rsu"] == failed:
            choice["rank"] = (choice["rank"] + 1) % min(_CANDIDATES, len(self.rsus))


@kernel()
def choose(choice: np.void, me: np.void, rows: Rows, row_of: Ints, rsus: Ints) -> int:
    """It starts afresh whenever another RSU has become the nearest."""
    passed, rank = (-1.0, 0), 0
    while rank <= choice["rank"]:
        best = np.inf, 0
        for rsu in rsus:
            mast = rows[row_of[rsu]]
            place = (mast["x"] - me["x"]) ** 2 + (mast["y"] - me["y"]) ** 2, wide(rsu)
            if passed < place < best:
                best = place
        if rank == 0 and best[1] != choice["nearest"]:
            choice["nearest"], choice["rank"] = best[1], 0
        passed, rank = best, rank + 1
    choice["rsu"] = passed[1]
    return passed[1]
