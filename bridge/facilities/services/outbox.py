"""Sends the messages that apps and services ask for: once, or repeatedly."""

import heapq
import math
from collections.abc import Callable, Hashable
from copy import copy
from itertools import count
from typing import NamedTuple

from bridge.clock import MILLISECOND
from bridge.facilities.frames import ANYBODY, BEST_EFFORT, FrameStore, emit
from bridge.facilities.services.node import Node
from bridge.facilities.table import Table
from messages import Denm, Mcm
from messages.kinds import Kind
from messages.sizes import KINDS, Message, on_air_size
from netsim_adapters.arrays.keyed import mix

# Stations that answer the same message must not all start sending at the same instant.
_PROCESSING_NS = 5 * MILLISECOND
_TRAFFIC_CLASSES = {Kind.DENM: 1, Kind.IVIM: 1}

Timer = Callable[[int], None]


class Address(NamedTuple):
    target: int = 0  # for a unicast
    concerns: int = ANYBODY
    hops: int = 1
    radius: float = 0.0
    centre: tuple[float, float] | None = None  # of a geobroadcast; else the sender


class Outbox:
    def __init__(self, table: Table, store: FrameStore, seed: int, step_ns: int) -> None:
        self._table, self._store, self._seed = table, store, seed
        self._spread_ns = min(_PROCESSING_NS, step_ns // 2)
        self._timers: list[tuple[int, int, Timer]] = []
        self._order = count()
        self._repeating: dict[Hashable, object] = {}
        self._now_ns = 0
        self.dropped = 0  # frames of stations that were off the air when their time came
        self.on_sent: Callable[[int, Message, int], None] = lambda frame, message, time_ns: None

    def send(
        self,
        node: Node,
        message: Message,
        time_ns: int,
        address: Address = Address(),  # noqa: B008
        stations: tuple[int, ...] | None = None,
    ) -> None:
        """From all the node's stations, or these. The message must not change afterwards."""
        for station in stations or node.stations:
            key = mix(
                mix(mix(self._seed, station), time_ns), address.concerns + KINDS[type(message)]
            )
            leaves_ns = time_ns + node.delay_ns + key % self._spread_ns
            self._at(leaves_ns, lambda t, s=station: self._transmit(s, message, t, address))  # type: ignore[misc]

    def repeat(
        self, key: Hashable, node: Node, first_ns: int, interval_ns: int, until_ns: int, send: Timer
    ) -> None:
        """Call `send` now, and at each interval before `until_ns`. Replaces what had this key."""
        token = self._repeating[key] = object()

        def fire(time_ns: int) -> None:
            if self._repeating.get(key) is not token:
                return
            if not node.gone:
                send(time_ns)
            if interval_ns > 0 and time_ns + interval_ns < until_ns and not node.gone:
                self._at(time_ns + interval_ns, fire)
            else:
                del self._repeating[key]

        self._at(first_ns, fire)

    def stop(self, key: Hashable) -> None:
        self._repeating.pop(key, None)

    def is_repeating(self, key: Hashable) -> bool:
        return key in self._repeating

    def flush(self, now_ns: int, end_ns: int) -> None:
        """Write the frames of [now, end)."""
        self._now_ns = now_ns
        while self._timers and self._timers[0][0] < end_ns:
            time_ns, _, timer = heapq.heappop(self._timers)
            timer(time_ns)

    def _at(self, time_ns: int, timer: Timer) -> None:
        heapq.heappush(self._timers, (time_ns, next(self._order), timer))

    def _transmit(self, station: int, message: Message, time_ns: int, address: Address) -> None:
        i = self._table.find(station)
        row = self._table.rows[i] if i >= 0 else None
        if row is None or not row["on_air"]:
            self.dropped += row is None or bool(row["connected"])
            return
        store, kind = self._store, KINDS[type(message)]
        store.reserve(1, self._now_ns)
        bounded = 0 < address.radius < math.inf and not isinstance(message, Denm)
        geobroadcast = address.hops > 1 or bounded
        at, size = store.head, on_air_size(message, geobroadcast=geobroadcast)
        emit(
            store.frames.data, store.contents.data, at, row, int(kind), size, time_ns, self._now_ns
        )
        store.head += 1
        frame, content = store.frames[at], store.contents[at]
        frame["target"], frame["hop_limit"] = address.target, address.hops
        urgent = isinstance(message, Denm) and message.cause == Denm.DANGEROUS_SITUATION
        frame["traffic_class"] = 0 if urgent else _TRAFFIC_CLASSES.get(kind, BEST_EFFORT)
        if geobroadcast:
            frame["area_x"], frame["area_y"] = address.centre or self._table.known_place(station)
            frame["area_radius"] = address.radius
        content["on_demand"], content["concerns"] = True, address.concerns
        content["mapped"] = kind == Kind.MCM and not row["roadside"]
        if isinstance(message, Mcm) and not row["roadside"]:  # with the vehicle's own state
            payload: Message = store.build(at)
            payload.MergeFrom(message)  # type: ignore[arg-type]
        else:
            payload = copy(message)
        payload.header.station, payload.header.generated_ns = station, time_ns
        store.attach(at, payload)
        self.on_sent(at, payload, time_ns)
