"""When a link's lights will end: by the programme's phases, or else by what it did before."""

import math
from functools import cached_property
from itertools import accumulate

from bridge.api.signals import LIGHTS_AHEAD, plain, runs
from bridge.traffic.signals.nema import Limits
from bridge.traffic.signals.programme import NO_END_MS, Control
from bridge.traffic.signals.reading import End, Reading, Stage

_UNANNOUNCED = (Control.RAIL_SIGNAL, Control.RAIL_CROSSING, Control.OFF)


class ByPhases:
    """Static, actuated and delay-based controllers."""

    def __init__(self, reading: Reading) -> None:
        self._reading, self._programme = reading, reading.programme
        self.phase_end = self._latest = reading.check
        if self._programme.control != Control.STATIC:
            self._latest = max(
                reading.began + self._programme.longest[reading.phase], reading.check
            )
            if not reading.retimed:
                self.phase_end = reading.began + self._likely(
                    reading.phase, reading.check - reading.began, self._latest - reading.began
                )

    def ends(self, link: int) -> list[End]:
        path, likely, earliest, latest = self._course
        reading, ends = self._reading, []
        for letter, last in runs(self._programme.states[phase][link] for phase in path):
            if last < len(path) - 1:
                ends.append((letter, likely[last], earliest[last], latest[last]))
            else:
                ends.append((letter, reading.began + NO_END_MS, earliest[last], math.inf))
        least, most = self._programme.holds(reading.phase, link)
        if least < math.inf:  # the present light is bounded whichever phases are chosen
            low, high = reading.check + least, self._latest + most
            ends[0] = ends[0][0], min(max(ends[0][1], low), high), low, high
        return ends

    @cached_property
    def _course(self) -> tuple[list[int], list[float], list[float], list[float]]:
        """The likely phases of three cycles, and their ends. After a choice, none is bounded."""
        programme, reading = self._programme, self._reading
        path, shortest, longest = [reading.phase], [reading.check], [self._latest]
        for _ in range(4 * len(programme.states) - 1):
            options = programme.successors[path[-1]]
            habit = reading.habits.get(path[-1])
            others = [phase for phase in options if phase != path[-1]] or options
            path.append(next((p for p in others if habit and p == habit.successor), others[0]))
            shortest.append(programme.shortest[path[-1]])
            longest.append(programme.longest[path[-1]])
            if len(options) > 1:
                shortest[-2], longest[-2] = -math.inf, math.inf
        usual = {p: self._likely(p, programme.shortest[p], programme.longest[p]) for p in {*path}}
        likely = accumulate((usual[phase] for phase in path[1:]), initial=self.phase_end)
        return path, list(likely), list(accumulate(shortest)), list(accumulate(longest))

    def _likely(self, phase: int, least: float, most: float) -> float:
        written = self._programme.durations[phase]
        return min(self._reading.likely_duration(phase, least, written), most)


class ByHabit:
    """The others: NEMA, the self-organising ones, railways, and lights that are off or set."""

    def __init__(self, reading: Reading, limits: Limits, now: float) -> None:
        self._reading, self._limits, self._now = reading, limits, now
        self._state = plain(reading.state)

    @property
    def phase_end(self) -> float:
        ends = (self.ends(link)[0][1] for link in range(len(self._state)))
        return min(ends, default=self._reading.began + NO_END_MS)

    def ends(self, link: int) -> list[End]:
        reading, letter = self._reading, self._state[link]
        since = reading.since[link]
        stage: Stage = link, letter
        least, most = self._limits.get((link, letter), (0, math.inf))
        if reading.programme.control in _UNANNOUNCED:
            earliest, guess = self._now, NO_END_MS
        else:
            # What was shown when the watch began may have begun before.
            earliest = max(reading.check, since + least * (since >= reading.watched))
            guess = (least + most) / 2 if most < math.inf else 0
        latest = max(since + most, earliest)
        likely = min(since + reading.likely_duration(stage, earliest - since, guess), latest)
        ends = [(letter, likely, earliest, latest)]
        while len(ends) < LIGHTS_AHEAD and stage in reading.habits:
            stage = reading.habits[stage].successor
            if isinstance(stage, int) or stage not in reading.habits:
                break
            likely += reading.likely_duration(stage, 0, 0)
            ends.append((stage[1], likely, -math.inf, math.inf))
        return ends
