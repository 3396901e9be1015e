"""The RSU's app."""

import math
from dataclasses import dataclass, field

from apps.signal_broadcast import build_mapems
from apps.signal_priority.calling import calls_for, phases_of
from apps.signal_priority.retiming import GREEN, Rules, allowed, change_for, is_fixed, recovering
from bridge import Received, RoadsideApp, Signal
from messages import Srem, Ssem

_FORGOTTEN = 5.0  # seconds after a vehicle's last SREM
_MOST_ANSWERS = 32


@dataclass
class _Request:
    srem: Srem
    link: int
    since: float
    heard: float
    status: Ssem.Status = Ssem.PROCESSING
    change: float = 0.0  # of the present phase, that it was granted

    def arrival(self, now: float) -> float | None:
        return max(self.srem.arrival_ns / 1e9 - now, 0.0) if self.srem.arrival_ns else None


@dataclass
class _Junction:
    requests: dict[int, _Request] = field(default_factory=dict)  # by station
    began: float = math.nan  # the present phase
    change: float | None = None  # of that phase against its written duration, if one was made
    shift: float = 0.0  # by which the phases before have made a fixed plan late
    calls: str = ""  # that are placed on its detectors

    def in_turn(self) -> list[_Request]:
        return sorted(
            self.requests.values(), key=lambda r: (r.srem.role != Srem.EMERGENCY, r.since)
        )


class PriorityController(RoadsideApp):
    """Extends a green or ends other greens early: emergency vehicles first, then in turn."""

    Params = Rules
    params: Rules

    def start(self) -> None:
        self._junctions = {name: _Junction() for name in self.signals}
        self._mapems = {
            mapem.id: (name, mapem)
            for name in self.signals
            for mapem in build_mapems(name, self.signal(name), self.map)
        }
        self._sequence = 0

    def on_srem(self, message: Received[Srem]) -> None:
        srem = message.content
        if srem.junction not in self._mapems:
            return
        name, mapem = self._mapems[srem.junction]
        requests, lanes = self._junctions[name].requests, dict(enumerate(mapem.lanes, 1))
        known = requests.pop(message.sender, None)
        if srem.type != Srem.CANCELLATION and lanes.keys() >= {srem.from_lane, srem.to_lane}:
            since = known.since if known and known.srem.request == srem.request else self.now
            for way in lanes[srem.from_lane].connections:
                if way.to_lane == lanes[srem.to_lane].id:
                    requests[message.sender] = _Request(srem, way.signal_group - 1, since, self.now)

    def step(self) -> None:
        for name, junction in self._junctions.items():
            fresh = junction.requests.items()
            junction.requests = {k: r for k, r in fresh if self.now - r.heard <= _FORGOTTEN}
            if junction.requests or junction.calls or junction.shift or junction.change is not None:
                self._control(name, junction)
                self._answer(junction)

    def _control(self, name: str, junction: _Junction) -> None:
        signal = self.signal(name)
        if signal.takes_calls or junction.calls:
            self._call(name, signal, junction)
        if signal.limits:
            self._retime(name, signal, junction)
        elif not signal.takes_calls:
            for request in junction.requests.values():
                request.status = Ssem.REJECTED

    def _call(self, name: str, signal: Signal, junction: _Junction) -> None:
        """Grants the first request and those that share a phase with it."""
        granted: list[tuple[int, float | None]] = []
        for request in junction.in_turn() if signal.takes_calls else ():
            phases = phases_of(signal, request.link)
            if self._refuse(request, bool(phases)):
                continue
            if granted and not phases & phases_of(signal, granted[0][0]):
                request.status = Ssem.PROCESSING
            else:
                request.status = Ssem.GRANTED
                granted.append((request.link, request.arrival(self.now)))
        calls = calls_for(signal, granted, self.params)
        placed = calls if calls.strip("-") else ""
        if placed != junction.calls:
            junction.calls = placed
            self.set_signal_calls(name, calls)

    def _retime(self, name: str, signal: Signal, junction: _Junction) -> None:
        fixed, written = is_fixed(signal), signal.phases[signal.phase][0]
        if not abs(self.now - signal.elapsed - junction.began) < 1e-3:
            shift = round(junction.shift + (junction.change or 0.0), 3) if fixed else 0.0
            junction.began, junction.change, junction.shift = self.now - signal.elapsed, None, shift
        planned = signal.elapsed + signal.remaining
        shortest, longest = allowed(signal, fixed, self.params)
        served = self._serve(signal, junction, longest - planned)
        if served:
            duration = planned + served.change
        elif fixed:
            duration = recovering(written, junction.shift, self.params)
        else:
            return
        duration = max(min(duration, longest), shortest, math.ceil(signal.elapsed))
        # A controller that adapts might end a green before its likely time.
        holds = (
            not fixed and served and served.srem.arrival_ns and signal.state[served.link] in GREEN
        )
        if shortest < longest and (
            abs(duration - planned) >= 1 or (holds and junction.change is None)
        ):
            junction.change = duration - written
            self.set_signal_duration(name, signal.phase, duration)

    def _serve(self, signal: Signal, junction: _Junction, room: float) -> _Request | None:
        """Sets each request's status, and returns the first that can be served."""
        rules, served = self.params, None
        for request in junction.in_turn():
            change = change_for(signal, request.link, request.arrival(self.now), rules)
            if self._refuse(request, change is not None) or change is None:
                continue
            if abs(junction.shift) > rules.max_shift and request.srem.role != Srem.EMERGENCY:
                request.status = Ssem.RESERVICE_LOCKED
            elif change > max(room, 0) or (served and change):
                request.status = Ssem.PROCESSING  # it misses this green, or another goes first
            else:
                request.status, request.change = Ssem.GRANTED, math.ceil(change)
                served = served or request
        return served

    def _refuse(self, request: _Request, gets_green: bool) -> bool:
        """Sets the status of a request that no controller would serve, and tells if it is one."""
        if not gets_green or request.srem.role == Srem.BASIC_VEHICLE:
            request.status = Ssem.REJECTED
        elif self.now - request.since > self.params.max_presence:
            request.status = Ssem.MAX_PRESENCE
        else:
            return False
        return True

    def _answer(self, junction: _Junction) -> None:
        answers: dict[int, list[Ssem.Answer]] = {}
        for station, request in junction.requests.items():
            srem = request.srem
            answer = Ssem.Answer(station=station, request=srem.request, sequence=srem.sequence)
            answer.from_lane, answer.status = srem.from_lane, request.status
            answers.setdefault(srem.junction, []).append(answer)
        for number, some in answers.items():
            self._sequence = (self._sequence + 1) % 128
            self.send(Ssem(junction=number, sequence=self._sequence, answers=some[:_MOST_ANSWERS]))
