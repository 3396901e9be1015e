"""The life cycle of a DENM (EN 302 637-3, clause 8)."""

import math

from bridge.clock import to_ns
from messages import Denm

_DEFAULT_VALIDITY = 600.0

Action = tuple[int, int]
Order = tuple[int, int, bool]


def expiry_ns(denm: Denm) -> int:
    return denm.detected_ns + to_ns(denm.validity or _DEFAULT_VALIDITY)


def stamp(denm: Denm, now_ns: int) -> None:
    """A new event and an update restart the validity. A negation keeps the reference time."""
    denm.detected_ns = now_ns
    if denm.termination != Denm.NEGATED:
        denm.reference_ns = now_ns


def is_relevant(denm: Denm, x: float, y: float) -> bool:
    return denm.radius == 0 or math.hypot(x - denm.x, y - denm.y) <= denm.radius


def identify(denm: Denm) -> tuple[Action, Order]:
    """Its event, and its place among that event's DENMs."""
    order = denm.reference_ns, denm.detected_ns, denm.termination != Denm.ACTIVE
    return (denm.originator, denm.sequence), order


class EventTable:
    """The events that a receiver knows. Terminated ones stay, so that no late copy revives them."""

    def __init__(self) -> None:
        self._events: dict[Action, Denm] = {}
        self._orders: dict[Action, Order] = {}

    def knows(self, action: Action, order: Order) -> bool:
        """Whether such a DENM is a repeat or outdated."""
        return action in self._orders and order <= self._orders[action]

    def accept(self, denm: Denm, now_ns: int) -> bool:
        """Whether this is news: not expired, outdated or a repeat, nor the end of the unknown."""
        action, order = identify(denm)
        if expiry_ns(denm) <= now_ns or self.knows(action, order):
            return False
        held = self._events.get(action)
        if held is None:
            for over in [k for k, e in self._events.items() if expiry_ns(e) <= now_ns]:
                del self._events[over], self._orders[over]
        self._events[action], self._orders[action] = denm, order
        return denm.termination == Denm.ACTIVE or (held is not None and not held.termination)

    def active(self, now_ns: int) -> list[Denm]:
        return [e for e in self._events.values() if not e.termination and expiry_ns(e) > now_ns]
