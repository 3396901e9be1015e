"""Who is in the simulation, by name."""

from dataclasses import dataclass
from typing import NamedTuple

from bridge.facilities.table import Table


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


class Roster:
    def __init__(self) -> None:
        self.table = Table()
        self.rsus: dict[str, Station] = {}
        self.vehicles: dict[str, Station] = {}
        self.persons: dict[str, Station] = {}

    def names(self) -> dict[int, str]:
        """Of those that are there now, by id."""
        kinds = self.rsus, self.vehicles, self.persons
        return {station.id: name for kind in kinds for name, station in kind.items()}
