"""Subscriptions, answered by the same getters as single calls, and so from the same reports."""

import copy
import math
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

from bridge.clock import to_seconds
from bridge.scripts.centre.picture import Picture
from bridge.scripts.centre.tally import UNREPORTABLE, Site, Tally, call_site
from bridge.traffic.dialect import DOMAINS, INVALID, Call, Refusal, signature, traci
from bridge.traffic.simulation import Traffic

Getters = Callable[[str], Call]
"""From a name such as `vehicle.getSpeed`."""
Values = dict[int, Any]

_BY_CODE = {domain.DOMAIN_ID: name for name, domain in DOMAINS.items()}
_POINTS = ("vehicle", "junction", "poi", "person")


@dataclass
class _Subscription:
    domain: str
    name: str
    around: str  # the domain of a context; else empty
    radius: float
    begin: float
    end: float
    site: Site
    variables: dict[int, tuple[str, bool, tuple[Any, ...]]]  # the getter, and what it takes
    filtered: bool = False


class Subscriptions:
    def __init__(
        self, traffic: Traffic, picture: Picture, tally: Tally, heard: Getters, true: Getters
    ) -> None:
        self._traffic, self._picture, self._tally = traffic, picture, tally
        self._heard, self._true = heard, true
        self._all: dict[tuple[str, str], dict[tuple[Any, ...], _Subscription]] = {}
        self._results: dict[tuple[str, bool], dict[str, Any]] = defaultdict(dict)
        self._latest: _Subscription | None = None

    def add(
        self,
        domain: str,
        name: str,
        codes: Iterable[int],
        times: tuple[float, float],
        parameters: Mapping[int, Any] | None,
        context: tuple[int, float] | None = None,
    ) -> None:
        """No codes end the subscription, as in TraCI."""
        name, around = str(name), _BY_CODE[context[0]] if context else ""
        given = {code: _variable(around or domain, code, parameters or {}) for code in codes}
        others = self._all.get((domain, name), {})
        if not given:
            for key in [key for key in others if key[0] == around]:
                del others[key]
            if context:
                self._true(f"{domain}.unsubscribeContext")(name, *context)
            return
        new = _Subscription(
            domain, name, around, context[1] if context else 0, *times, call_site(), given
        )
        if context:
            self._latest = new
            self._ask_sumo_for_members(new, context[0])
        if old := others.get(key := (around, new.radius, *times)):
            new.variables = old.variables | given
        self._answer(new, self._heard, self._results[domain, bool(around)])
        self._all.setdefault((domain, name), {})[key] = new

    def add_filter(self, call: Call, *args: Any, **keywords: Any) -> None:
        if self._latest and self._is_in_sumo(self._latest):
            self._latest.filtered = True
            call(*args, **keywords)

    def forget(self, vehicle: str) -> None:
        self._all.pop(("vehicle", vehicle), None)

    def refresh(self) -> None:
        self._results.clear()
        for place, subscriptions in list(self._all.items()):
            try:
                for one in subscriptions.values():
                    self._answer(one, self._heard, self._results[one.domain, bool(one.around)])
            except Refusal:  # its object has gone
                del self._all[place]

    def results(self, domain: str, contexts: bool) -> dict[str, Any]:
        return self._results[domain, contexts]

    def true_results(self, domain: str, contexts: bool, name: str | None) -> dict[str, Any]:
        results: dict[str, Any] = {}
        for place in self._all if name is None else self._all.keys() & {(domain, name)}:
            for one in self._all[place].values():
                if one.domain == domain and bool(one.around) == contexts:
                    with suppress(Refusal):
                        self._answer(one, self._true, results)
        return results

    def _answer(self, one: _Subscription, getters: Getters, results: dict[str, Any]) -> None:
        now = to_seconds(self._traffic.now_ns)
        if now < one.begin or (one.end != INVALID and now > one.end):
            return
        self._tally.subscriber = one.site
        try:
            if one.around:
                members = self._members(one, getters is self._true)
                found: dict[Any, Any] = {name: _values(one, name, getters) for name in members}
            else:
                found = _values(one, one.name, getters)
        finally:
            self._tally.subscriber = None
        results[one.name] = results[one.name] | found if one.name in results else found

    def _is_in_sumo(self, one: _Subscription) -> bool:
        vehicle = self._picture.vehicles.get(one.name) if one.domain == "vehicle" else None
        return not (vehicle and vehicle.gone)

    def _ask_sumo_for_members(self, one: _Subscription, code: int) -> None:
        if self._is_in_sumo(one):
            subscribe = self._true(f"{one.domain}.subscribeContext")
            subscribe(one.name, code, one.radius, [traci.tc.TRACI_ID_LIST], one.begin, one.end)

    def _members(self, one: _Subscription, true: bool) -> list[str]:
        picture = self._picture
        blind = one.around == "vehicle" and not (true or picture.complete)
        if blind and one.domain == "simulation":
            return list(picture.listed())
        if blind and one.domain in _POINTS and not one.filtered:
            centre = self._heard(f"{one.domain}.getPosition")(one.name)
            places = picture.positions()
            return [name for name, at in places.items() if math.dist(at, centre) <= one.radius]
        names = list(self._true(f"{one.domain}.getContextSubscriptionResults")(one.name))
        others = self._all.get((one.domain, one.name), {}).values()
        if any(other.around not in ("", one.around) for other in others):  # SUMO mixes them
            names = sorted(set(names) & set(self._true(f"{one.around}.getIDList")()))
        if blind:
            if not picture.perfect:  # SUMO chose them by where they really are
                self._tally.truth(f"{one.domain}.subscribeContext", UNREPORTABLE)
            return [name for name in names if name in picture.listed()]
        return names


def _values(one: _Subscription, name: str, getters: Getters) -> Values:
    return {
        code: getters(call)(name, *args) if of_object else getters(call)()
        for code, (call, of_object, args) in one.variables.items()
        if of_object or not one.around
    }


def _variable(
    domain: str, code: int, parameters: Mapping[int, Any]
) -> tuple[str, bool, tuple[Any, ...]]:
    if (domain, code) == ("junction", traci.tc.VAR_POSITION3D):
        return "junction.getPosition", True, (True,)
    if code not in getters_by_code(domain):
        raise Refusal(f"Could not add subscription: {domain} has no variable 0x{code:02x}.")
    name, given = getters_by_code(domain)[code], parameters.get(code, ("",))
    if isinstance(given, tuple):  # a format, in which "t" counts the values that follow
        given = tuple(value for kind, value in zip(given[0], given[1:], strict=True) if kind != "t")
    known = signature(domain, name)
    of_object = bool(known and known.parameters)
    return f"{domain}.{name}", of_object, given if isinstance(given, tuple) else (given,)


@cache
def getters_by_code(domain: str) -> dict[int, str]:
    """traci has no such table, so each getter is asked which variable it would fetch."""

    class Code(int):
        pass

    probe, found = copy.copy(DOMAINS[domain]), {}
    probe._getUniversal = lambda code, *_: Code(code)
    for name in dir(probe):
        if name.startswith("get") and (known := signature(domain, name)):
            needed = [""] * sum(p.default is p.empty for p in known.parameters.values())
            with suppress(Exception), warnings.catch_warnings(action="ignore"):
                if isinstance(code := getattr(probe, name)(*needed), Code):
                    found[int(code)] = name
    return found
