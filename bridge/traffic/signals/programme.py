"""A signal programme: how long each phase can last, and which phases can follow it."""

import heapq
import math
from enum import IntEnum
from typing import Any

from bridge.api.signals import NO_END, plain

SECOND_MS = 1000
NO_END_MS = NO_END * SECOND_MS


class Control(IntEnum):
    """SUMO's TrafficLightType. For the numbers left out, see `self_organises`."""

    STATIC = 0
    RAIL_SIGNAL = 1
    RAIL_CROSSING = 2
    ACTUATED = 3
    NEMA = 4
    DELAY_BASED = 5
    OFF = 13


def self_organises(control: int) -> bool:
    return Control.DELAY_BASED < control < Control.OFF


def milliseconds(seconds: float | str) -> int:
    return round(float(seconds) * SECOND_MS)


def is_true(text: str) -> bool:
    return text.lower() in ("1", "true", "yes", "on", "x", "t")


class Programme:
    def __init__(self, logic: Any) -> None:
        """From what TraCI's `getAllProgramLogics` lists."""
        self.name: str = logic.programID
        self.control: int = Control.OFF if self.name == "online" else logic.type  # set by an app
        self.parameters: dict[str, str] = dict(logic.subParameter)
        phases = logic.phases
        self.written = tuple((phase.duration, phase.state) for phase in phases)
        timed = self.in_phases or self_organises(self.control)
        self.limits = tuple((p.minDur, p.maxDur) for p in phases) if timed else ()
        at_most = self.parameters.get("maxRecall", "").replace(",", " ").split()
        self.takes_calls = self.control == Control.NEMA and any(
            p.minDur < p.maxDur and p.name not in at_most for p in phases
        )
        self.states = [plain(phase.state) for phase in phases]
        self.durations = [milliseconds(phase.duration) for phase in phases]
        self.shortest = [self._shortest(phase) for phase in phases]
        self.longest = [self._longest(phase) for phase in phases]
        self.successors = [self._successors(p, (i + 1) % len(phases)) for i, p in enumerate(phases)]
        self._holds: dict[tuple[int, int], tuple[float, float]] = {}

    @property
    def in_phases(self) -> bool:
        """Whether its written phases tell what it will show."""
        return self.control in (Control.STATIC, Control.ACTUATED, Control.DELAY_BASED)

    def holds(self, phase: int, link: int) -> tuple[float, float]:
        """For how long a link keeps its light after this phase, at least and at most."""
        if (phase, link) not in self._holds:
            letter = self.states[phase][link]
            same = {i for i, state in enumerate(self.states) if state[link] == letter}
            self._holds[phase, link] = self._least(phase, same), self._most(phase, same, {})
        return self._holds[phase, link]

    def _least(self, phase: int, same: set[int]) -> float:
        queue, seen = [(0.0, phase)], {phase}
        while queue:
            time, at = heapq.heappop(queue)
            if not same.issuperset(self.successors[at]):
                return time
            for following in set(self.successors[at]) - seen:
                seen.add(following)
                heapq.heappush(queue, (time + self.shortest[following], following))
        return math.inf

    def _most(self, phase: int, same: set[int], known: dict[int, float]) -> float:
        if phase not in known:
            known[phase] = math.inf  # whoever comes back here has found a circle
            ways = same.intersection(self.successors[phase])
            known[phase] = max(
                (self.longest[way] + self._most(way, same, known) for way in ways), default=0
            )
        return known[phase]

    def _shortest(self, phase: Any) -> float:
        if self.control == Control.STATIC:
            return milliseconds(phase.duration)
        return max(milliseconds(phase.minDur), 0)  # below 0, an expression gives it

    def _longest(self, phase: Any) -> float:
        if self.control == Control.STATIC:
            return milliseconds(phase.duration)
        outlasts = any(key.startswith("linkMinDur") for key in self.parameters) or (
            is_true(self.parameters.get("extendMaxDur", "")) and "g" in phase.state.lower()
        )
        if outlasts or phase.minDur < 0 or not 0 <= phase.maxDur < NO_END:
            return math.inf
        # These controllers decide in whole seconds.
        return max(math.ceil(phase.maxDur), math.ceil(phase.minDur), 1) * SECOND_MS

    def _successors(self, phase: Any, in_order: int) -> tuple[int, ...]:
        named = tuple(index for index in phase.next if index >= 0)
        if not named or self.control == Control.DELAY_BASED:  # which ignores `next`
            return (in_order,)
        return named[:1] if self.control == Control.STATIC else named
