"""Advice by MCM: repeated until it is answered or expires, and acted on at most once."""

from collections.abc import Callable

from bridge.api.app import ADVICE_COUNTER_BITS
from bridge.api.port import APP_BITS
from bridge.facilities.frames import ROADSIDE
from bridge.facilities.services.node import Node
from bridge.facilities.services.outbox import Address, Outbox
from messages import Advice, Mcm, Response


def issuer_of(advice_id: int) -> int:
    """The number of the app instance that gave it."""
    return advice_id >> ADVICE_COUNTER_BITS


def is_news(node: Node, advice: Advice, now_ns: int) -> bool:
    """Whether a vehicle should see it: in time, and newer than all of its kind from its issuer."""
    key = issuer_of(advice.id), str(advice.WhichOneof("kind"))
    if advice.expires_ns <= now_ns or advice.id <= node.advice.get(key, (0, 0))[0]:
        return False
    node.advice[key] = advice.id, Response.RECEIVED
    return True


class AdviceService:
    def __init__(
        self,
        outbox: Outbox,
        interval_ns: int,
        rsu_count: int,
        choose_senders: Callable[[Node, int], tuple[int, ...]],
    ) -> None:
        self._outbox, self._interval_ns, self._rsu_count = outbox, interval_ns, rsu_count
        self._choose_senders = choose_senders
        self._open: dict[int, tuple[int, int, str]] = {}  # advice id -> the key of its repetition
        self._newest: dict[tuple[int, int, str], int] = {}
        self._heard: dict[int, set[int]] = {}  # the statuses that each advice's issuer has got
        self._answers: dict[tuple[Node, int], int] = {}

    def issue(self, node: Node, advice: Advice, now_ns: int) -> None:
        key = issuer_of(advice.id), advice.target, str(advice.WhichOneof("kind"))
        self._open[advice.id], self._newest[key], self._heard[advice.id] = key, advice.id, set()
        mcm, address = Mcm(advice=[advice]), Address(concerns=advice.target)

        def send(time_ns: int) -> None:
            self._outbox.send(
                node, mcm, time_ns, address, self._choose_senders(node, advice.target)
            )

        self._outbox.repeat(key, node, now_ns, self._interval_ns, advice.expires_ns, send)

    def receive(self, node: Node, advice: Advice, now_ns: int) -> bool:
        """Whether it is news. A duplicate is answered again: the answer may have been lost."""
        news = is_news(node, advice, now_ns)
        for held, status in node.advice.values():
            if held == advice.id:
                self._answers[node, held] = status
        return news

    def respond(self, node: Node, response: Response) -> None:
        for key, (held, _) in node.advice.items():
            if held == response.advice:
                node.advice[key] = held, response.status
        self._answers[node, response.advice] = response.status

    def send_answers(self, now_ns: int) -> None:
        """One answer for each advice, with its latest status."""
        for (node, advice_id), status in self._answers.items():
            issuer = issuer_of(advice_id) >> APP_BITS
            address = Address(concerns=ROADSIDE if issuer <= self._rsu_count else issuer)
            response = Response(advice=advice_id, status=status)  # type: ignore[arg-type]
            self._outbox.send(node, Mcm(responses=[response]), now_ns, address)
        self._answers.clear()

    def hear(self, response: Response) -> bool:
        """The issuer got a response. Returns whether this status is new to it."""
        heard = self._heard.get(response.advice)
        if heard is None or response.status in heard:
            return False
        heard.add(response.status)
        if self._newest.get(key := self._open[response.advice]) == response.advice:
            self._outbox.stop(key)
        return True

    def forget(self, advice_id: int) -> None:
        """Drop an advice that is long over."""
        del self._heard[advice_id]
        if self._newest.get(key := self._open.pop(advice_id)) == advice_id:
            del self._newest[key]
