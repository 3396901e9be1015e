"""What a traffic centre remembers of vehicles between their messages."""

from typing import NamedTuple, TypeVar

from bridge import RoadUser
from messages import Automation

Entry = TypeVar("Entry")


class Report(NamedTuple):
    """The last that was heard of a vehicle on a road."""

    user: RoadUser
    time: float

    def position(self, now: float) -> float:
        """Carried forward, so that a gap in the coverage does no harm."""
        return self.user.position + self.user.speed * (now - self.time)

    @property
    def handed_over(self) -> bool:
        return self.user.automation not in (Automation.AUTOMATED, Automation.UNKNOWN_AUTOMATION)


class Roster(dict[int, Entry]):
    """An entry for each station, which lapses `memory` seconds after it was last noted."""

    def __init__(self, memory: float) -> None:
        self._memory = memory
        self._noted_at: dict[int, float] = {}

    def note(self, station: int, entry: Entry, now: float) -> None:
        self[station], self._noted_at[station] = entry, now

    def age(self, station: int, now: float) -> float:
        return now - self._noted_at[station]

    def forget_old(self, now: float) -> None:
        for station in [s for s, time in self._noted_at.items() if time + self._memory <= now]:
            del self._noted_at[station]
            self.pop(station, None)
