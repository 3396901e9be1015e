"""Where apps meet the facilities: a vehicle, one app on an RSU, or a traffic centre."""

from collections import deque
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridge.facilities.services.bulletins import BulletinBoard
from bridge.facilities.services.den import EventTable
from messages import Ivim, Mapem, Spatem
from messages.kinds import Kind
from netsim_adapters.interface import Rows

_BULLETINS = {Kind.MAPEM: Mapem, Kind.SPATEM: Spatem, Kind.IVIM: Ivim}


@dataclass(eq=False)
class Node:
    stations: tuple[int, ...]
    roadside: bool
    delay_ns: int = 0  # of the backhaul, each way
    blind: bool = False  # it is known to have no sensors
    gone: bool = False
    events: EventTable = field(default_factory=EventTable)
    bulletins: BulletinBoard = field(default_factory=BulletinBoard)
    advice: dict[tuple[int, str], tuple[int, int]] = field(default_factory=dict)
    """By issuer and kind: the newest advice that it got, and the status that it answered."""
    pictures: deque[Any] = field(default_factory=deque)
    """What its cameras saw, on the way over the backhaul."""
    reports: Rows | None = None
    """What its map was last made of."""
    unread: int = 0  # the first entry of the reception log that `reports` may lack

    @cached_property
    def ids(self) -> NDArray[np.int64]:
        return np.array(self.stations, np.int64)

    def held(self, kind: Kind, now_ns: int) -> list[Any]:
        """Copies of the DENMs or bulletins that are in force."""
        if kind == Kind.DENM:
            return list(map(_copy, self.events.active(now_ns)))
        return list(map(_copy, self.bulletins.current(_BULLETINS[kind], now_ns)))


def _copy(message: Any) -> Any:
    """`copy` goes through the wire format, which is slow."""
    twin = type(message)()
    twin.CopyFrom(message)
    return twin
