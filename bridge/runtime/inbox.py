"""The way from a reception to an app: over the backhaul, through its service, to a hook."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable
from copy import copy
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridge.api.port import Received
from bridge.clock import to_seconds
from bridge.facilities.services import bulletins, den
from bridge.facilities.services.advice import issuer_of
from bridge.facilities.services.node import Node
from bridge.runtime.hosts import Host, Hosts
from bridge.runtime.world import World
from messages import Denm, Ivim, Mapem, Mcm, Spatem
from messages.sizes import KINDS, Message
from netsim_adapters.interface import Outcome, Result

_HOOKS = {message: f"on_{kind.name.lower()}" for message, kind in KINDS.items()}
_BULLETINS = Mapem, Spatem, Ivim
_RECEIVED, _DENM = int(Outcome.RECEIVED), int(KINDS[Denm])

Arrival = tuple[int, float]
"""Its time in nanoseconds, and its power in dBm or NaN."""


def _test_for_repeats(message: Message, now_ns: int) -> Callable[[Node], bool] | None:
    """Most receptions of these kinds are repeats, so the message is read once for all of them."""
    if isinstance(message, Denm):
        action, order = den.identify(message)
        return lambda node: node.events.knows(action, order)
    if isinstance(message, _BULLETINS):
        key, revision, until_ns = bulletins.identify(message)
        return lambda node: node.bulletins.knows(key, revision, until_ns, now_ns)
    return None


class Inbox:
    def __init__(self, world: World, hosts: Hosts) -> None:
        self._world, self._hosts = world, hosts
        self._queue: list[tuple[int, int, int, int, Node, float]] = []
        self._order = count()
        self._heard: dict[tuple[int, Node], None] = {}  # a centre hears a frame at several RSUs

    def add(self, result: Result, wanted: NDArray[np.int64]) -> None:
        """Take the links that the facilities picked out."""
        if not len(wanted):
            return
        links, known = result.links.take(wanted), result.power_dbm
        powers = [math.nan] * len(wanted) if known is None else known.take(wanted).tolist()
        note, nodes_at = self._world.recorder.advice.note_link, self._hosts.nodes_at
        columns = (links[name].tolist() for name in ("frame", "receiver", "outcome", "time_ns"))
        areas = self._areas(links["frame"])
        for frame, receiver, outcome, time_ns, power_dbm in zip(*columns, powers, strict=True):
            note(frame, receiver, outcome, time_ns)
            if outcome == _RECEIVED and receiver in nodes_at:
                if frame in areas and not self._is_inside(receiver, *areas[frame]):
                    continue
                for node in nodes_at[receiver]:
                    due_ns, order = time_ns + node.delay_ns, next(self._order)
                    self._queue.append((due_ns, frame, receiver, order, node, power_dbm))
        self._queue.sort()

    def deliver(self, now_ns: int) -> None:
        """Hand over all that has arrived by now, in the order of its arrival."""
        due, at_hand = bisect_left(self._queue, (now_ns + 1,)), None
        arrived, self._queue = self._queue[:due], self._queue[due:]
        for time_ns, frame, receiver, _, node, power_dbm in arrived:
            if node.gone or (len(node.stations) > 1 and self._is_copy(frame, node)):
                continue
            if frame != at_hand:
                at_hand, message = frame, self._world.facilities.store.message(frame)
                sender, is_repeat = message.header.station, _test_for_repeats(message, now_ns)
            if sender not in node.stations and not (is_repeat and is_repeat(node)):
                self._dispatch(node, receiver, message, (time_ns, power_dbm))

    def _areas(self, ids: NDArray[np.int64]) -> dict[int, tuple[float, float, float]]:
        """Of the geobroadcasts. A DENM's area is left to its service, which lets an end through."""
        ring = self._world.facilities.store.frames.data
        places = ids & (len(ring) - 1)
        chosen = ring[places[(ring["area_radius"][places] > 0) & (ring["kind"][places] != _DENM)]]
        return {row["id"]: (row["area_x"], row["area_y"], row["area_radius"]) for row in chosen}

    def _is_inside(self, station: int, x: float, y: float, radius: float) -> bool:
        """Outside, a station relays a packet but does not pass it up (EN 302 636-4-1)."""
        return math.dist(self._world.stations.table.known_place(station), (x, y)) <= radius

    def _is_copy(self, frame: int, node: Node) -> bool:
        floor = self._world.facilities.store.frames.floor
        while self._heard and (oldest := next(iter(self._heard)))[0] < floor:
            del self._heard[oldest]
        heard = (frame, node) in self._heard
        self._heard[frame, node] = None
        return heard

    def _dispatch(self, node: Node, receiver: int, message: Message, arrival: Arrival) -> None:
        now_ns, news = self._world.now_ns, True
        if isinstance(message, Denm):
            relevant = den.is_relevant(message, *self._world.stations.table.known_place(receiver))
            # Whoever has left the area must still learn that the event is over.
            news = (relevant or message.termination > 0) and node.events.accept(message, now_ns)
        elif isinstance(message, _BULLETINS):
            news = node.bulletins.accept(message, now_ns)
        elif isinstance(message, Mcm):
            self._coordinate(node, message, arrival)
        if news:
            self._post(self._hosts.hosts_of[node], _HOOKS[type(message)], message, message, arrival)

    def _coordinate(self, node: Node, mcm: Mcm, arrival: Arrival) -> None:
        service, hosts = self._world.facilities.advice, self._hosts.hosts_of[node]
        for advice in mcm.advice:
            mine = advice.target in node.stations and any("on_advice" in h.hooks for h in hosts)
            if mine and service.receive(node, advice, self._world.now_ns):
                self._post(hosts, "on_advice", advice, mcm, arrival)
        for response in mcm.responses:
            issuers = [host for host in hosts if host.number == issuer_of(response.advice)]
            if issuers and service.hear(response):
                self._world.recorder.advice.reached(response.advice, "acknowledged", arrival[0])
                self._post(issuers, "on_response", response, mcm, arrival)

    def _post(
        self, hosts: Iterable[Host], hook: str, content: Any, carrier: Message, arrival: Arrival
    ) -> None:
        time_ns, power_dbm = arrival[0], None if math.isnan(arrival[1]) else arrival[1]
        for host in hosts:
            if hook in host.hooks:
                # A copy each, or apps could talk to each other by writing into it.
                sender, sent_at = carrier.header.station, to_seconds(carrier.header.generated_ns)
                received = Received(copy(content), sender, sent_at, to_seconds(time_ns), power_dbm)
                self._hosts.post(host, hook, received)
