"""Holds apps' commands until the end of the traffic step, and the message signs they set."""

import heapq
from collections import Counter
from collections.abc import Callable
from itertools import count

from bridge.api.port import Ego, Identity
from bridge.api.road import Map
from bridge.clock import to_seconds
from bridge.config import Scenario
from bridge.errors import InputError, RunError, warn
from bridge.traffic.commands import RoadsideCommands, VehicleCommands
from bridge.traffic.incidents import Incidents
from bridge.traffic.persons import PersonCommands
from bridge.traffic.simulation import Traffic
from messages import Sign


class Commands:
    def __init__(self, traffic: Traffic, incidents: Incidents) -> None:
        self._traffic, self.incidents = traffic, incidents
        self.vehicle, self.roadside = VehicleCommands(traffic), RoadsideCommands(traffic)
        self.person = PersonCommands(traffic)
        self._queue: list[tuple[int, int, Identity, Callable[..., None], tuple[object, ...]]] = []
        self._order = count()
        self.dropped = 0  # for a vehicle that was teleporting or had left
        self.refused = 0  # that SUMO could not carry out from where the vehicle was
        self._given: Counter[tuple[str, str]] = Counter()  # by app and command
        self._refusals: Counter[tuple[str, str]] = Counter()
        self._first_reason: dict[tuple[str, str], str] = {}

    def add(
        self, due_ns: int, who: Identity, command: Callable[..., None], *arguments: object
    ) -> None:
        heapq.heappush(self._queue, (due_ns, next(self._order), who, command, arguments))

    def apply(self, before_ns: int) -> None:
        while self._queue and self._queue[0][0] < before_ns:
            due_ns, _, who, command, arguments = heapq.heappop(self._queue)
            kind = who.app, command.__name__
            self._given[kind] += 1
            try:
                command(*arguments)
            except (InputError, TypeError, ValueError, self._traffic.backend.refusal) as error:
                name = command.__name__
                refusal = isinstance(error, self._traffic.backend.refusal)
                if refusal and name in VehicleCommands.MAY_BE_REFUSED and "known" not in str(error):
                    self.refused += 1
                    self._refusals[kind] += 1
                    self._first_reason.setdefault(kind, " ".join(str(error).split()))
                    continue
                raise RunError(
                    f"App '{who.app}' on '{who.name}' failed at {to_seconds(due_ns):g} s: "
                    f"{name}{arguments} was rejected: {error}"
                ) from None
        self.incidents.step()

    def warn_of_refusals(self) -> None:
        for (app, name), refused in self._refusals.items():
            warn(
                f"apps.{app}: SUMO refused {refused:,} of its {self._given[app, name]:,} {name} "
                f"commands. The first reason: {self._first_reason[app, name]}"
            )


class Signs:
    """What the message signs show. They are seen, not received."""

    def __init__(self, scenario: Scenario, network: Map) -> None:
        self._places, self._roads = scenario.signs, network.roads
        self._shown: dict[str, Sign] = {}

    def show(self, sign: Sign) -> None:
        self._shown[sign.id] = sign

    def in_view(self, ego: Ego) -> list[Sign]:
        seen = []
        for name, sign in self._shown.items():
            place = self._places[name]
            position = self._roads[place.road].position_of(ego)
            if position is not None and 0 <= place.position - position <= place.view:
                seen.append(sign)
        return seen
