"""What a traffic centre remembers of vehicles between their messages."""

from typing import NamedTuple

from bridge import RoadUser
from messages import Automation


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


def since(times: dict[int, float], earliest: float) -> dict[int, float]:
    """Without the stations whose time is not after `earliest`."""
    return {station: time for station, time in times.items() if time > earliest}
