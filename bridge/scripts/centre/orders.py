"""A script's commands on their way to the vehicles: in order, and repeated until acknowledged."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from bridge.clock import to_ns, to_seconds
from bridge.errors import warn
from bridge.runtime.world import World
from bridge.scripts.centre.picture import Picture, Vehicle
from bridge.scripts.centre.radio import NEAREST, Radio
from bridge.scripts.centre.tally import Site, Tally, call_site
from bridge.scripts.centre.timing import Timing
from bridge.scripts.centre.variables import VALUE_BYTES
from bridge.traffic.dialect import Call, Refusal
from messages.sizes import DIGEST, MAX_PAYLOAD

FRAME_BYTES = 12  # the vehicle, the time, and the number of the command before the first
COMMAND_BYTES = 4  # its number and its code
_ROOM = MAX_PAYLOAD - DIGEST - FRAME_BYTES
_BY_FIRST_ARGUMENT = ("setParameter", "setAdaptedTraveltime", "setEffort")
_ONE_AT_A_TIME = re.compile(
    r"set(?!.*Stop).*|slowDown|change(Lane|Target)|reroute(Traveltime|Effort)"
)


class _Order(NamedTuple):
    number: int
    name: str
    call: Call
    args: tuple[Any, ...]
    size: int
    issued_ns: int
    site: Site


class _Frame(NamedTuple):
    vehicle: Vehicle
    after: int  # the command that the vehicle must have before these
    orders: list[_Order]


@dataclass
class _Mailbox:
    waiting: dict[Hashable, _Order] = field(default_factory=dict)
    early: list[_Frame] = field(default_factory=list)  # at the vehicle, ahead of their turn
    count: int = 0
    due_ns: int = 0


class Orders:
    def __init__(
        self, world: World, timing: Timing, radio: Radio, picture: Picture, tally: Tally
    ) -> None:
        self._world, self._radio, self._picture, self._tally = world, radio, picture, tally
        self._instant = timing.instant
        self._repetition_ns = to_ns(world.scenario.messages.advice_repetition)
        self._boxes: dict[Vehicle, _Mailbox] = {}
        self._sizes: Counter[int] = Counter()  # of this turn's frames, where nothing can be lost
        self._turn: dict[Vehicle, tuple[int, bool]] = {}  # its frame, and whether that arrived
        self._in_call: _Order | None = None
        self._delay_ns = 0
        self._refused: dict[tuple[Site, str], str] = {}
        self._in_vain: dict[str, Site] = {}
        self.totals = Counter(dict.fromkeys(("issued", "carried_out", "refused", "unconnected"), 0))

    def issue(self, vehicle: Vehicle, name: str, call: Call, args: tuple[Any, ...]) -> None:
        """`args` follow the vehicle's id."""
        self.totals["issued"] += 1
        size = COMMAND_BYTES + VALUE_BYTES * len(args)
        if any(isinstance(arg, Iterable) and not isinstance(arg, str) for arg in args):
            args = tuple(map(_frozen, args))
            size += VALUE_BYTES * sum(len(arg) for arg in args if isinstance(arg, tuple))
        if not vehicle.connected:
            self.totals["unconnected"] += 1
            if name not in self._in_vain:
                self._in_vain[name] = call_site()
        elif self._picture.perfect:
            self._sizes[vehicle.station] += size
            try:
                call(vehicle.name, *args)
            except Refusal:
                self.totals["refused"] += 1
                raise
            self.totals["carried_out"] += 1
        elif self._picture.is_followed(vehicle):
            box = self._boxes.get(vehicle) or self._boxes.setdefault(vehicle, _Mailbox())
            box.count, box.due_ns = box.count + 1, 0
            order = _Order(box.count, name, call, args, size, self._world.now_ns, call_site())
            key = _replaces(order)
            box.waiting.pop(key, None)
            box.waiting[key] = order
            if self._instant and vehicle.heard:
                self._send_at_once(vehicle, box, order)

    def flush(self) -> None:
        """The script's turn is over: send each vehicle what it has not acknowledged."""
        if self._sizes:
            sizes = [FRAME_BYTES + size for size in self._sizes.values()]
            self._radio.send(list(self._sizes), NEAREST, sizes, False)
            self._sizes.clear()
        frames: list[_Frame] = []
        for vehicle, box in list(self._boxes.items()):
            if not self._picture.is_followed(vehicle):
                del self._boxes[vehicle]
            elif box.waiting and vehicle.heard and box.due_ns <= self._world.now_ns:
                frames += self._pack(vehicle, box)
        self._send(frames)
        self._turn.clear()

    def summary(self) -> dict[str, Any]:
        place = self._tally.place
        for (site, name), reason in self._refused.items():
            warn(f"{place(site)}: SUMO refused vehicle.{name} when it reached a vehicle: {reason}")
        for name, site in self._in_vain.items():
            warn(
                f"{place(site)}: vehicle.{name} had no effect on vehicles without a radio. If it "
                "stages the experiment, such as an accident, name its function in script.truth."
            )
        done = self.totals["carried_out"]
        return {**self.totals, "delay_s_mean": to_seconds(self._delay_ns) / done if done else None}

    def _send_at_once(self, vehicle: Vehicle, box: _Mailbox, order: _Order) -> None:
        """All commands of a turn share one frame, and its fate."""
        self._in_call = order if self._picture.is_current(vehicle) else None
        try:
            if vehicle not in self._turn:
                self._turn[vehicle] = self._world.facilities.store.head, False
                self._send(list(self._pack(vehicle, box)))
                return
            frame, arrived = self._turn[vehicle]
            self._radio.lengthen(frame, order.size)
            self._mark_sent(box)
            if arrived:
                self._receive(_Frame(vehicle, 0, [order]), vehicle.rsu)
        finally:
            self._in_call = None

    def _pack(self, vehicle: Vehicle, box: _Mailbox) -> Iterator[_Frame]:
        box.waiting = {k: o for k, o in box.waiting.items() if o.number > vehicle.acknowledged}
        orders = list(box.waiting.values())
        self._mark_sent(box)
        frame, room = _Frame(vehicle, 0, []), _ROOM
        for order in orders:
            if order.size > room and frame.orders and not self._instant:
                yield frame
                frame, room = _Frame(vehicle, frame.orders[-1].number, []), _ROOM
            frame.orders.append(order)
            room -= order.size
        if frame.orders:
            yield frame

    def _mark_sent(self, box: _Mailbox) -> None:
        box.due_ns = self._world.now_ns + self._repetition_ns
        if not self._repetition_ns:
            box.waiting.clear()

    def _send(self, frames: list[_Frame]) -> None:
        if frames:
            stations = [frame.vehicle.station for frame in frames]
            sizes = [FRAME_BYTES + sum(order.size for order in f.orders) for f in frames]
            rsus = [frame.vehicle.rsu for frame in frames]
            self._radio.send(stations, rsus, sizes, False, self._receive, frames)

    def _receive(self, frame: _Frame, _rsu: int) -> None:
        vehicle = frame.vehicle
        if vehicle.gone or not (box := self._boxes.get(vehicle)):
            return
        if vehicle in self._turn:
            self._turn[vehicle] = self._turn[vehicle][0], True
        early, box.early = sorted([*box.early, frame], key=lambda one: one.after), []
        for one in early:
            if one.after > vehicle.carried_out:
                box.early.append(one)
                continue
            for order in one.orders:
                if order.number > vehicle.carried_out:
                    vehicle.carried_out = order.number
                    self._carry_out(vehicle, order)

    def _carry_out(self, vehicle: Vehicle, order: _Order) -> None:
        try:
            order.call(vehicle.name, *order.args)
        except (Refusal, TypeError, ValueError) as error:
            self.totals["refused"] += 1
            if order is self._in_call:
                raise
            self._refused.setdefault((order.site, order.name), " ".join(str(error).split()))
        else:
            self.totals["carried_out"] += 1
            self._delay_ns += self._world.now_ns - order.issued_ns


def _frozen(value: Any) -> Any:
    """The script may change its list while the command is under way."""
    with suppress(TypeError):
        return value if isinstance(value, str) else tuple(value)
    return value


def _replaces(order: _Order) -> Hashable:
    """A new value takes the place of an old one that is not yet acknowledged."""
    if order.name in _BY_FIRST_ARGUMENT:
        return order.name, order.args[0], order.args[2:]
    return order.name if _ONE_AT_A_TIME.fullmatch(order.name) else order.number
