"""Builds the function behind each of a script's calls, by the way that the call goes."""

import re
from collections.abc import Callable
from functools import cache, partial
from typing import Any

from bridge.errors import InputError
from bridge.runtime.world import World
from bridge.scripts.centre.aggregates import Aggregates
from bridge.scripts.centre.classes import Way, way_of
from bridge.scripts.centre.control import Control
from bridge.scripts.centre.events import EVENTS, Events
from bridge.scripts.centre.picture import Picture
from bridge.scripts.centre.subscribing import subscription_call
from bridge.scripts.centre.subscriptions import Subscriptions
from bridge.scripts.centre.tally import TRUE_TIMES, TRUSTED, UNREPORTABLE, Tally, Trust
from bridge.scripts.centre.variables import blank
from bridge.traffic.dialect import Call, Refusal, caller, positional, traci

_EVENT = re.compile(rf"simulation\.get({'|'.join(EVENTS)})(IDList|Number)")
_CHANGES_THE_FLEET = re.compile(r"vehicle\.(add(Full|Legacy)?|remove|moveTo.*)")
_BYPASSABLE = (Way.REPORT, Way.COMMAND, Way.WIRED_COMMAND, Way.TRUTH)
_BY_TRUE_TIMES = traci.tc.ROUTING_MODE_AGGREGATED, traci.tc.ROUTING_MODE_AGGREGATED_CUSTOM
_VIEWS = {"getIDList": ("View #0",), "getIDCount": 1, "getZoom": 100.0, "getAngle": 0.0}
_VIEWS |= {"getOffset": (0.0, 0.0), "getBoundary": ((0.0, 0.0),) * 2, "hasView": True}
_VIEWS |= {"getSchema": "standard", "getTrackedVehicle": "", "isSelected": False}
_REMEDIES = {
    "simulation.loadState": "Use traci.load([..., '--load-state', FILE]), which starts an episode",
    "simulation.executeMove": "Use traci.simulationStep(): the radio cannot follow half a step",
}


class Answers:
    """Calls are named as in `vehicle.getSpeed`."""

    def __init__(
        self,
        world: World,
        picture: Picture,
        events: Events,
        control: Control,
        tally: Tally,
        trust: Trust,
        gui: bool,
    ) -> None:
        self._world, self._picture, self._events, self._control = world, picture, events, control
        self._tally, self._trust, self._gui = tally, trust, gui
        self.true: Callable[[str], Call] = cache(self._true)
        self._heard: Callable[[str], Call] = cache(self._counted)
        self.aggregates = Aggregates(world.traffic.backend.api, picture, tally)
        self.subscriptions = Subscriptions(world.traffic, picture, tally, self._heard, self.true)
        picture.on_forget = self.subscriptions.forget

    def for_script(self, call: str) -> Call:
        if (way := way_of(call)) in (None, Way.REFUSED):
            raise InputError(f"traci.{call} cannot be used. {_REMEDIES.get(call, 'Leave it out')}.")
        heard = self._heard(call)
        if not self._trust.names or way not in _BYPASSABLE:
            return heard
        true, covers, tally = self.true(call), self._trust.covers, self._tally

        def either(*args: Any, **keywords: Any) -> Any:
            if not covers(call):
                return heard(*args, **keywords)
            tally.truth(call, TRUSTED)
            return true(*args, **keywords)

        return either

    def _true(self, call: str) -> Call:
        domain, name = call.split(".")
        if event := _EVENT.fullmatch(call):
            return _listing(self._events.true, *event.groups())
        if domain == "gui" and not self._gui:
            return lambda *args, **keywords: _VIEWS.get(name)
        native = caller(self._world.traffic.backend, domain, name)
        if call == "simulation.getMinExpectedNumber" and self._world.scenario.duration:
            return partial(self._expected, native)
        if not _CHANGES_THE_FLEET.fullmatch(call):
            return native

        def change(*args: Any, **keywords: Any) -> None:
            args = positional(domain, name, args, keywords)
            vehicle = self._picture.vehicles.get(str(args[0]))
            if name.startswith("add") and vehicle and vehicle.gone:
                self._picture.forget(vehicle)
            if name.startswith("add") or not (vehicle and vehicle.gone):
                native(*args)
                self._events.after_change()

        return change

    def _counted(self, call: str) -> Call:
        answer, calls = self._by_way(call), self._tally.calls

        def counted(*args: Any, **keywords: Any) -> Any:
            calls[call] += 1
            return answer(*args, **keywords)

        return counted

    def _by_way(self, call: str) -> Call:
        (domain, name), way, true = call.split("."), way_of(call), self.true(call)
        if way == Way.SUBSCRIPTION:
            return subscription_call(self.subscriptions, self._trust, self._tally, call, true)
        if way == Way.COMMAND:
            return self._control.to_vehicle(name, true)
        if way == Way.WIRED_COMMAND:
            return self._control.by_wire(call, true)
        if call.startswith("vehicletype.set") and name != "setColor":
            return self._control.to_type(name, true)
        if call == "simulation.findRoute":
            return partial(self._route, true)
        if way == Way.TRUTH:
            return partial(self._leak, call, true)
        if way != Way.REPORT:
            return partial(self._unless_gone, name, true) if domain == "vehicle" else true
        if event := _EVENT.fullmatch(call):
            return _listing(self._events.heard, *event.groups())
        if domain != "vehicle":
            return self.aggregates.getter(domain, name, true)
        if name == "getIDList":
            return lambda: true() if self._picture.complete else tuple(self._picture.listed())
        if name == "getTaxiFleet":
            return partial(self._taxis, true)
        return self._next_signals if name == "getNextTLS" else self._variable(name)

    def _variable(self, name: str) -> Call:
        ask = self._picture.ask

        def variable(*args: Any, **keywords: Any) -> Any:
            if keywords or not args:
                args = positional("vehicle", name, args, keywords)
            return ask(str(args[0]), name, args[1:])

        return variable

    def _next_signals(self, vehID: str) -> tuple[tuple[str, int, float, str], ...]:
        """The report says which signals are ahead, and the wire what they show."""
        name = str(vehID)
        ahead, vehicle = self._picture.ask(name, "getNextTLS"), self._picture.vehicles.get(name)
        if vehicle is None or self._picture.is_current(vehicle):
            return ahead
        shown = self.true("trafficlight.getRedYellowGreenState")
        return tuple((tls, link, distance, shown(tls)[link]) for tls, link, distance, _ in ahead)

    def _taxis(self, true: Call, taxiState: int = 0) -> tuple[str, ...]:
        picture, state = self._picture, ("device.taxi.state",)
        picture.variables.want("getParameter", state)
        if picture.complete:
            return true(taxiState)
        fleet = [name for name in true(-1) if name in picture.listed()]
        if taxiState < 0:
            return tuple(fleet)
        states = ((name, int(picture.ask(name, "getParameter", state))) for name in fleet)
        return tuple(n for n, s in states if (s & taxiState == taxiState if taxiState else s == 0))

    def _unless_gone(self, name: str, true: Call, *args: Any, **keywords: Any) -> Any:
        """Painting a vehicle that has left unnoticed is no error."""
        try:
            return true(*args, **keywords)
        except Refusal:
            named = str(positional("vehicle", name, args, keywords)[0])
            vehicle = self._picture.vehicles.get(named)
            if name.startswith("add") or not (vehicle and vehicle.gone):
                raise
        return blank(name) if name.startswith("get") else None

    def _route(self, true: Call, *args: Any, **keywords: Any) -> Any:
        mode = args[4] if args[4:] else keywords.get("routingMode", 0)
        if mode in _BY_TRUE_TIMES and not self._picture.complete:
            self._tally.truth("simulation.findRoute", TRUE_TIMES)
        return true(*args, **keywords)

    def _expected(self, true: Call) -> int:
        """At the end of the scenario's `duration` nobody is, so that the usual loop ends."""
        traffic = self._world.traffic
        return 0 if traffic.finished() else int(true())

    def _leak(self, call: str, true: Call, *args: Any, **keywords: Any) -> Any:
        if not self._picture.complete:
            self._tally.truth(call, UNREPORTABLE)
        return true(*args, **keywords)


def _listing(names: Callable[[str], tuple[str, ...]], event: str, form: str) -> Call:
    return (lambda: names(event)) if form == "IDList" else (lambda: len(names(event)))
