"""Calls with the arguments, results and exceptions of the package `traci`, on either backend.

libsumo has the same functions, but converts no argument, and returns objects of its own.
"""

import inspect
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any, Self

from bridge.traffic.backend import Backend, Libsumo
from bridge.traffic.install import displaced_by, import_backend

Call = Callable[..., Any]

traci = import_backend("traci.main")
libsumo = import_backend("libsumo")
originals = {
    name: import_backend(name) for name in ("traci", "traci.main", "traci.exceptions", "libsumo")
}
standing_in = displaced_by
Refusal: type[Exception] = traci.connection.TraCIException  # libsumo replaces it elsewhere
INVALID: float = traci.tc.INVALID_DOUBLE_VALUE
DOMAINS: dict[str, Any] = {domain._name: domain for domain in traci.DOMAINS}

_WRONG_TYPE = re.compile(r"argument (\d+) of type '(std::string|int|double|char|bool)\b")
_CASTS: dict[str, Call] = {"std::string": str, "double": float, "bool": bool}
_RECORDS = {
    "TraCIStage": traci._simulation.Stage,
    "TraCICollision": traci._simulation.Collision,
    "TraCIReservation": traci._person.Reservation,
    "TraCINextStopData": traci._vehicle.StopData,
    "TraCISignalConstraint": traci._trafficlight.Constraint,
    "TraCILogic": traci._trafficlight.Logic,
    "TraCIPhase": traci._trafficlight.Phase,
}
_RETURN_RECORDS = re.compile(
    r"find.*Route|get(Stage|Collisions|TaxiReservations|Stops|Constraints.*|AllProgramLogics"
    r"|CompleteRedYellowGreenDefinition)|swapConstraints"
)
_NEED_CONVERSION = {"color", "logic", "stage", "extended"}


class NextStop(tuple[Any, ...]):
    """A tuple to `traci`, in whose flags the lowest bit says `reached`; an object to libsumo."""

    @classmethod
    def of(cls, stop: Any) -> Self:
        flags = stop.stopFlags << 1 | (stop.arrival >= 0)
        made = cls((stop.lane, stop.endPos, stop.stoppingPlaceID, flags, stop.duration, stop.until))
        vars(made).update(vars(_as_traci(stop)))
        return made


def caller(backend: Backend, domain: str, name: str) -> Call:
    """What `traci.DOMAIN.NAME` would be, were it connected to this SUMO."""
    native = getattr(getattr(backend.api, domain), name, None) or getattr(DOMAINS[domain], name)
    if not isinstance(backend, Libsumo):
        return native
    if domain == "simulation" and name.startswith("getID"):  # inherited, and of no meaning
        return _refuse
    known = signature(domain, name)
    careful = bool(known and _NEED_CONVERSION & known.parameters.keys())
    convert: Call | None = _as_traci if _RETURN_RECORDS.fullmatch(name) else None
    if name == "getNextStops":
        convert = _next_stops

    def call(*args: Any, **keywords: Any) -> Any:
        try:
            if careful or keywords:
                result = _call_carefully(native, domain, name, args, keywords)
            else:
                try:
                    result = native(*args)
                except (TypeError, SystemError):
                    result = _call_carefully(native, domain, name, args, {})
        except backend.refusal as error:
            raise Refusal(str(error)) from None
        return convert(result) if convert else result

    return call


@cache
def signature(domain: str, name: str) -> inspect.Signature | None:
    """None for the few calls that only libsumo has."""
    method = getattr(DOMAINS[domain], name, None)
    return inspect.signature(method) if method else None


def positional(
    domain: str, name: str, args: Sequence[Any], keywords: dict[str, Any]
) -> tuple[Any, ...]:
    """The same call without keywords. Raises TypeError if it does not fit."""
    method = getattr(DOMAINS[domain], name, None)
    known = signature(domain, name)
    if known is None or method is None:
        return (*args, *keywords.values())
    # traci keeps the former names of some parameters in a decorator's closure.
    former = inspect.getclosurevars(method).nonlocals.get("subst", ()) if keywords else ()
    renamed = {old: new for new, old in former}
    bound = known.bind(*args, **{renamed.get(key, key): value for key, value in keywords.items()})
    names = list(known.parameters)
    count = max((names.index(given) + 1 for given in bound.arguments), default=0)
    bound.apply_defaults()
    return tuple(bound.arguments.values())[:count]


def _refuse() -> None:
    raise Refusal("Get Simulation Variable: unsupported variable specified")


def _call_carefully(
    native: Call, domain: str, name: str, args: Sequence[Any], keywords: dict[str, Any]
) -> Any:
    """Converts the arguments as traci's socket does: 10 to "10", a NumPy number to a plain one."""
    given = list(positional(domain, name, args, keywords))
    while given and given[-1] is None:
        given.pop()
    known = signature(domain, name)
    names = list(known.parameters) if known else [""] * len(given)
    if names[1:] == ["extended"]:
        links = native(str(given[0]))
        return links if all(given[1:]) else [link[:4] for link in links]
    given = [_for_libsumo(*pair) for pair in zip(names, given, strict=False)]
    for _ in given:
        try:
            return native(*given)
        except TypeError as error:
            if not (wrong := _WRONG_TYPE.search(str(error))):
                raise
            at = int(wrong[1]) - 1
            given[at] = _CASTS.get(wrong[2], int)(given[at])
    return native(*given)


def _for_libsumo(parameter: str, value: Any) -> Any:
    if value is None:
        return "now" if parameter == "depart" else INVALID
    if parameter == "color":
        return tuple(map(int, value))
    if parameter == "logic":
        return _native_logic(value)
    if parameter == "stage":
        return libsumo.TraCIStage(
            *(getattr(value, field) for field in _fields(_RECORDS["TraCIStage"]))
        )
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [str(item) if parameter in ("edges", "edgeList") else item for item in value]
    return value


def _native_logic(logic: Any) -> Any:
    phases = [
        libsumo.TraCIPhase(
            float(p.duration), p.state, float(p.minDur), float(p.maxDur), tuple(p.next), p.name
        )
        for p in logic.phases
    ]
    native = libsumo.TraCILogic(
        str(logic.programID), int(logic.type), int(logic.currentPhaseIndex), phases
    )
    for key, value in logic.subParameter.items():
        native.subParameter[key] = str(value)
    return native


def _as_traci(value: Any) -> Any:
    """Plain objects: scripts change them, add attributes and keep them after SUMO has gone."""
    if record := _RECORDS.get(type(value).__name__):
        return record(*(_as_traci(getattr(value, field)) for field in _fields(record)))
    if hasattr(value, "items"):
        return dict(value.items())
    if isinstance(value, str | float | int):
        return value
    return tuple(map(_as_traci, value))


@cache
def _fields(record: type) -> list[str]:
    names = inspect.signature(record).parameters
    return ["type" if name == "collisionType" else name for name in names]


def _next_stops(stops: Iterable[Any]) -> tuple[NextStop, ...]:
    return tuple(map(NextStop.of, stops))
