"""Holds a peer to what the app API lets a local app do.

The port itself checks the rest, for both: wiring, sizes, rates and addresses.
"""

import inspect
import math
from collections.abc import Callable, Sized
from functools import cache
from typing import Any

from bridge.api.app import ADVICE_COUNTER_BITS
from bridge.api.arguments import check_command
from bridge.api.port import Bulletin, Identity, Port
from bridge.remote.codec import CALLS, kind_of, read
from bridge.traffic.commands import RoadsideCommands, VehicleCommands
from messages import Advice, Denm, Manoeuvre, Response
from messages import app_pb2 as pb
from messages.kinds import Kind
from messages.sizes import KINDS
from netsim_adapters.remote.errors import ProtocolError, printable
from netsim_adapters.remote.wire import MAX_STATION_ID

_BULLETINS = (Kind.MAPEM, Kind.SPATEM, Kind.IVIM)


class Guard:
    """The port of one remote instance. `_check_NAME` vets the arguments of the method NAME."""

    def __init__(self, identity: Identity, port: Port) -> None:
        self._port, self._station = port, identity.station
        self._issuer = identity.number
        self._last_advice = self._issuer << ADVICE_COUNTER_BITS
        self._in_vehicle = not identity.rsus

    def call(self, message: pb.Question | pb.Action) -> Any:
        method = kind_of(message)
        require(message.station in (0, self._station), f"it is not station {message.station}")
        allowed = method in CALLS and hasattr(self._port, method)
        require(allowed, f"this kind of app has no `{method}`")
        arguments = read(getattr(message, method))
        if isinstance(message, pb.Action):
            require_numbers(message)
        if method == "command":
            name, values = arguments
            arguments = name, *_typed(self._in_vehicle, name, values)
            try:
                check_command(name, arguments[1:])
            except ValueError as error:
                require(False, str(error).rstrip("."))
        elif check := getattr(self, f"_check_{method}", None):
            check(*arguments)
        return getattr(self._port, method)(*arguments)

    def _check_detector(self, name: str, window: float) -> None:
        require(window > -math.inf, f"a window of {window} s")

    def _check_unseen_for(self, x: Sized, y: Sized) -> None:
        require(len(x) == len(y), "x and y differ in length")

    def _check_held(self, kind: int) -> None:
        require(kind in (Kind.DENM, *_BULLETINS), "only DENMs, MAPEMs, SPATEMs and IVIMs are held")

    def _check_send(self, message: Any, target: int, radius: float, hops: int) -> None:
        require(type(message) in KINDS, "advice and responses have actions of their own")

    def _check_warn(self, denm: Denm, interval: float, duration: float, hops: int) -> None:
        require(denm.originator > 0, "a DENM needs its originator")

    def _check_publish(self, bulletin: Bulletin, interval: float) -> None:
        self._check_withdraw(KINDS.get(type(bulletin), -1), 0)

    def _check_withdraw(self, kind: int, bulletin_id: int) -> None:
        require(kind in _BULLETINS, "only MAPEMs, SPATEMs and IVIMs are published")

    def _check_advise(self, advice: Advice) -> None:
        require(
            advice.id > self._last_advice and advice.id >> ADVICE_COUNTER_BITS == self._issuer,
            f"advice id {advice.id} is used up or another's; its next is {self._last_advice + 1}",
        )
        require(advice.target > 0, "advice needs its target")
        kind_of(advice)
        self._last_advice = advice.id

    def _check_respond(self, response: Response) -> None:
        answers = Response.FOLLOWED, Response.DECLINED
        require(response.status in answers, "an app's response is FOLLOWED or DECLINED")
        issuer = response.advice >> (ADVICE_COUNTER_BITS + 8)
        require(issuer <= MAX_STATION_ID, f"there can be no advice {response.advice}")

    def _check_announce(self, manoeuvre: int, string_position: int) -> None:
        require(manoeuvre in Manoeuvre.values(), f"there is no manoeuvre {manoeuvre}")
        require(0 <= string_position <= 255, "a string position lies between 0 and 255")

    def _check_record(self, name: str, value: float | None, summed: bool) -> None:
        require_metric(value, summed)


def require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise ProtocolError(f"{printable(otherwise, 200)}.")


def require_metric(value: float | None, summed: bool) -> None:
    require(not summed if value is None else math.isfinite(value), f"a metric got {value}")


def require_numbers(message: Any) -> None:
    for field, value in message.ListFields():
        for item in value if field.is_repeated else (value,):
            if field.message_type:
                require_numbers(item)
            elif isinstance(item, float) and not item > -math.inf:
                raise ProtocolError(f"{field.containing_type.name}.{field.name} is {item}.")


@cache
def commands(in_vehicle: bool) -> dict[str, inspect.Signature]:
    """What a peer can command, without the arguments that the bridge fills in."""
    owner, filled_in = (VehicleCommands, 2) if in_vehicle else (RoadsideCommands, 1)
    return {
        name: inspect.Signature(list(inspect.signature(method).parameters.values())[filled_in:])
        for name, method in vars(owner).items()
        if inspect.isfunction(method) and not name.startswith("_")
    }


def _whole(value: float) -> int:
    require(abs(value) < 2**31, f"{value:g} is too large for a whole number")
    return int(value)


CONVERSIONS: dict[type, Callable[[Any], Any]] = {str: str, float: float, bool: bool, int: _whole}


def _typed(in_vehicle: bool, name: str, values: tuple[float | str, ...]) -> list[Any]:
    """A command's arguments in the types that it declares."""
    require(name in commands(in_vehicle), f"this kind of app has no command '{name}'")
    signature = commands(in_vehicle)[name]
    try:
        signature.bind(*values)
    except TypeError as error:
        raise ProtocolError(f"the command {name}{signature}: {error}.") from None
    kinds, typed = [parameter.annotation for parameter in signature.parameters.values()], []
    for place, value in enumerate(values):
        kind = kinds[min(place, len(kinds) - 1)]
        if isinstance(value, str) != (kind is str):
            raise ProtocolError(f"the command {name}{signature} got {value!r:.80}.")
        typed.append(CONVERSIONS[kind](value))
    return typed
