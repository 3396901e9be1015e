"""One traffic light: read after every step, and told to apps as a `Signal`."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from bridge.api.signals import Light, Signal, plain
from bridge.clock import MILLISECOND
from bridge.traffic.signals.files import SignalFiles
from bridge.traffic.signals.forecast import ByHabit, ByPhases
from bridge.traffic.signals.nema import Limits, nema_limits
from bridge.traffic.signals.programme import SECOND_MS, Control, Programme, milliseconds
from bridge.traffic.signals.reading import End, Reading, learn
from bridge.traffic.simulation import Traffic


class Controller:
    def __init__(self, name: str, traffic: Traffic, files: SignalFiles) -> None:
        self._name, self._traffic, self._files = name, traffic, files
        self._lights = traffic.backend.api.trafficlight
        self._step, self._begin = traffic.step_ns // MILLISECOND, traffic.now_ns // MILLISECOND
        self._programmes: dict[str, Programme] = {}
        self._limits: dict[Programme, Limits] = {}
        self._shown: tuple[str, str, int, float] | None = None
        self._reading: Reading | None = None
        self._forecast: tuple[object, ByPhases | ByHabit, dict[int, list[End]]] | None = None

    def read(self) -> Reading:
        lights, name = self._lights, self._name
        state, phase = lights.getRedYellowGreenState(name), lights.getPhase(name)
        shown = lights.getProgram(name), state, phase, lights.getNextSwitch(name)
        if self._reading is None or shown != self._shown:
            self._shown, self._reading = shown, self._follow(self._reading, *shown)
        return self._reading

    def signal(self, reading: Reading, read_ns: int, now_ns: int) -> Signal:
        """What a reading, which still held at `read_ns`, says at `now_ns`."""
        read, now, programme = read_ns // MILLISECOND, now_ns / MILLISECOND, reading.programme
        key = reading, programme.in_phases or read
        if self._forecast is None or self._forecast[0] != key:
            if programme.in_phases:
                self._forecast = key, ByPhases(reading), {}
            else:
                self._forecast = key, ByHabit(reading, self._limits_of(programme), read), {}
        _, forecast, known = self._forecast
        timetables = self._files.timetables.get(self._name, ())
        until = min((table.holds_until(reading, read) for table in timetables), default=math.inf)

        def seconds(time: float) -> float:
            """SUMO switches in the step within which the time falls."""
            return (time - (time - self._begin) % self._step - now) / SECOND_MS

        def lights(link: int) -> list[Light]:
            if link not in known:
                known[link] = forecast.ends(link)
            found, low = [], -math.inf
            for letter, likely, earliest, latest in known[link]:
                low = max(low, min(earliest, until))
                high = seconds(latest) if latest < until else None
                found.append(Light(letter, seconds(likely), seconds(low), high))
            return found

        remaining = max(seconds(forecast.phase_end), 0.0)
        signal = Signal(reading.state, reading.phase, remaining, programme.written, self._links)
        elapsed = (now - reading.began) / SECOND_MS
        ahead = _OnDemand(lights, len(reading.state))
        return signal.with_timing(elapsed, ahead, programme.limits, programme.takes_calls)

    @cached_property
    def _links(self) -> tuple[tuple[int, str, str], ...]:
        return tuple(
            (index, source, target)
            for index, ways in enumerate(self._lights.getControlledLinks(self._name))
            for source, target, _ in ways
        )

    def _follow(
        self, before: Reading | None, name: str, state: str, phase: int, switch: float
    ) -> Reading:
        now = self._traffic.now_ns // MILLISECOND
        check: float = milliseconds(switch)
        programme = self._programme(name, state, phase)
        retimed = self._traffic.signal_ends.get(self._name) == (phase, switch)
        follows = before and before.programme is programme and not retimed
        if before and follows and now - self._step < before.check < now:
            # SUMO reports a switch as if the last had fallen on a step, but keeps the fraction.
            check += before.check - (now - self._step)
        # A light that shows now was switched as the last step began.
        began: float = now - self._step if before else now
        if programme.in_phases:
            began = now - milliseconds(self._lights.getSpentDuration(self._name))
            if programme.control == Control.STATIC and not before:  # an offset shortens the first
                began = min(began, check - programme.durations[phase])
        if before is None or before.programme.name != name:
            return Reading(
                programme, state, phase, began, check, (began,) * len(state), {}, now + 1
            )
        habits, since = dict(before.habits), list(before.since)
        if programme.in_phases:
            if phase != before.phase:
                learn(habits, before.phase, began - before.began, phase)
        elif state == before.state:
            began = before.began
        else:
            since += [began] * (len(state) - len(since))
            for link, (old, new) in enumerate(zip(plain(before.state), plain(state), strict=False)):
                if old != new:
                    learn(habits, (link, old), began - since[link], (link, new))
                    since[link] = began
        return Reading(
            programme, state, phase, began, check, tuple(since), habits, before.watched, retimed
        )

    def _programme(self, name: str, state: str, phase: int) -> Programme:
        """SUMO is asked again only if what it shows does not fit what it said."""
        known = self._programmes.get(name)
        if known is None or (
            (known.in_phases or name == "online")
            and not (phase < len(known.written) and known.written[phase][1] == state)
        ):
            logics = self._lights.getAllProgramLogics(self._name)
            known = Programme(next(logic for logic in logics if logic.programID == name))
            self._programmes[name] = known
        return known

    def _limits_of(self, programme: Programme) -> Limits:
        if programme.control != Control.NEMA:
            return {}
        if programme not in self._limits:
            phases = self._files.nema_phases.get((self._name, programme.name), [])
            self._limits[programme] = nema_limits(phases, programme.parameters, self._step)
        return self._limits[programme]


class _OnDemand(Sequence[list[Light]]):
    """Most apps that read a signal never ask for its lights' ends."""

    def __init__(self, lights: Any, links: int) -> None:
        self._lights, self._links = lights, range(links)

    def __len__(self) -> int:
        return len(self._links)

    def __getitem__(self, index: Any) -> Any:
        links = self._links[index]
        return list(map(self._lights, links)) if isinstance(links, range) else self._lights(links)
