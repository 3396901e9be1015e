"""A port whose answers a test sets, and which keeps all that the app asks for."""

from collections import defaultdict
from collections.abc import Callable
from copy import copy
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridge.api.objects import OBJECT, RoadUser
from bridge.api.port import Bulletin, Detector, Ego
from bridge.api.signals import Signal
from bridge.clock import to_seconds
from bridge.errors import InputError
from bridge.facilities.services import bulletins, den
from bridge.facilities.services.node import Node
from messages import Advice, Denm, Response, Sign
from messages.kinds import Kind
from messages.sizes import KINDS, Message


class BenchPort:
    def __init__(self, node: Node) -> None:
        self.node, self.now_ns = node, 0
        self.own: Ego | None = None
        self.edges: list[str] = []
        self.users: list[RoadUser] = []
        self.sight: Callable[[float, float], float] = lambda x, y: 0.0
        self.in_view: list[Sign] = []
        self.detectors: dict[str, Detector] = {}
        self.signals: dict[str, Signal] = {}
        self.sent: list[Message] = []
        self.advice: list[Advice] = []
        self.responses: list[Response] = []
        self.shown: dict[str, Sign] = {}
        self.commands: list[tuple[Any, ...]] = []
        self.metrics: dict[str, list[float]] = defaultdict(list)
        self._published: dict[tuple[Kind, int], Bulletin] = {}

    def ego(self) -> Ego:
        if self.own is None:
            raise InputError("the bench has no vehicle yet. Call its `drive` first.")
        return self.own

    def route(self) -> list[str]:
        return list(self.edges)

    def signs(self) -> list[Sign]:
        return list(self.in_view)

    def detector(self, name: str, window: float) -> Detector:
        return self.detectors[name]

    def signal(self, name: str) -> Signal:
        return self.signals[name]

    def objects(self, sensed_only: bool) -> NDArray[np.void]:
        return np.array([(*u, np.nan) for u in self.users if u.sensed or not sensed_only], OBJECT)

    def unseen_for(self, x: NDArray[np.float64], y: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.array(list(map(self.sight, x, y)), np.float64)

    def held(self, kind: Kind) -> list[Any]:
        return self.node.held(kind, self.now_ns)

    def send(self, message: Message, target: int, radius: float, hops: int) -> None:
        self.sent.append(copy(message))

    def warn(self, denm: Denm, interval: float, duration: float, hops: int) -> None:
        self.sent.append(denm := copy(denm))
        den.stamp(denm, self.now_ns)

    def publish(self, bulletin: Bulletin, interval: float) -> None:
        bulletin, key = copy(bulletin), (KINDS[type(bulletin)], bulletin.id)
        if bulletins.revise(bulletin, self._published.get(key)):
            self._published[key] = bulletin
            self.sent.append(bulletin)

    def withdraw(self, kind: Kind, bulletin_id: int) -> None:
        self._published.pop((kind, bulletin_id), None)
        self.command("withdraw", kind, bulletin_id)

    def advise(self, advice: Advice) -> None:
        self.advice.append(advice)

    def respond(self, response: Response) -> None:
        self.responses.append(response)

    def announce(self, manoeuvre: int, string_position: int) -> None:
        self.command("announce", manoeuvre, string_position)

    def show(self, sign: Sign) -> None:
        self.shown[sign.id] = copy(sign)

    def command(self, name: str, *arguments: Any) -> None:
        self.commands.append((to_seconds(self.now_ns), name, *arguments))

    def record(self, name: str, value: float | None, summed: bool) -> None:
        self.metrics[name] += [] if value is None else [value]
