"""What a controller shows at one time, and what it has done before."""

from collections.abc import Mapping
from statistics import median_low
from typing import NamedTuple

from bridge.traffic.signals.programme import Programme

_REMEMBERED = 7  # durations of each phase or light

Stage = int | tuple[int, str]
"""A phase, or a link and its letter."""

End = tuple[str, float, float, float]
"""A letter and its likely, earliest and latest end."""


class Habit(NamedTuple):
    durations: tuple[float, ...]
    successor: Stage  # the last time


class Reading(NamedTuple):
    programme: Programme
    state: str
    phase: int
    began: float
    check: float  # when the controller decides next; no light changes before
    since: tuple[float, ...]  # when each link's light began, where the phases do not tell
    habits: Mapping[Stage, Habit]
    watched: float  # the first time at which this programme was read
    retimed: bool = False  # an app has set `check` as the end of this phase

    def likely_duration(self, stage: Stage, at_least: float, otherwise: float) -> float:
        """The median of the last ones that were long enough. Past all of them: as long again."""
        known = self.habits[stage].durations if stage in self.habits else (otherwise,)
        return median_low([time for time in known if time >= at_least] or [2 * at_least])


def learn(habits: dict[Stage, Habit], stage: Stage, duration: float, successor: Stage) -> None:
    before = habits[stage].durations if stage in habits else ()
    habits[stage] = Habit((*before, duration)[-_REMEMBERED:], successor)
