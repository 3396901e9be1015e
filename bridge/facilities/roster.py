"""Who is in the simulation, by name."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bridge.facilities.table import Ints, Table


class Outfit(NamedTuple):
    group: str = ""
    connected: bool = False
    sensors: bool = False
    automated: bool = False


@dataclass(eq=False)
class Station:
    id: int
    name: str
    kind: str  # rsu, vehicle or person
    outfit: Outfit
    type: str
    joined_ns: int
    vehicle_class: str = ""


class Roster:
    def __init__(self) -> None:
        self.table = Table()
        self.rsus: dict[str, Station] = {}
        self.vehicles: dict[str, Station] = {}
        self.persons: dict[str, Station] = {}
        self.vehicle_rows: Ints = np.zeros(0, np.int32)  # in the order of the last snapshot

    def names(self) -> dict[int, str]:
        """Of those that are there now, by id."""
        kinds = self.rsus, self.vehicles, self.persons
        return {station.id: name for kind in kinds for name, station in kind.items()}
