"""The way from a reception to an app: over the backhaul, through its service, to a hook."""

import heapq
from collections.abc import Iterable
from copy import copy
from itertools import count
from typing import Any

from bridge.api.port import Received
from bridge.clock import to_seconds
from bridge.facilities.services import den
from bridge.facilities.services.advice import issuer_of
from bridge.facilities.services.node import Node
from bridge.runtime.hosts import Host, Hosts
from bridge.runtime.world import World
from messages import Denm, Ivim, Mapem, Mcm, Spatem
from messages.sizes import KINDS, Message
from netsim_adapters.interface import Outcome, Rows

_HOOKS = {message: f"on_{kind.name.lower()}" for message, kind in KINDS.items()}


class Inbox:
    def __init__(self, world: World, hosts: Hosts) -> None:
        self._world, self._hosts = world, hosts
        self._queue: list[tuple[int, int, int, int, Node]] = []
        self._order = count()
        self._heard: dict[tuple[int, Node], None] = {}  # a centre hears a frame at several RSUs

    def add(self, links: Rows) -> None:
        """Take the links that the facilities picked out."""
        advice_log, nodes_at = self._world.recorder.advice, self._hosts.nodes_at
        for frame, time_ns, receiver, _, outcome in links.tolist():
            advice_log.note_link(frame, receiver, outcome, time_ns)
            if outcome == Outcome.RECEIVED and receiver in nodes_at:
                for node in nodes_at[receiver]:
                    arrival = time_ns + node.delay_ns, frame, receiver, next(self._order), node
                    heapq.heappush(self._queue, arrival)

    def deliver(self, now_ns: int) -> None:
        """Hand over all that has arrived by now, in the order of its arrival."""
        store = self._world.facilities.store
        while self._queue and self._queue[0][0] <= now_ns:
            time_ns, frame, receiver, _, node = heapq.heappop(self._queue)
            if node.gone or (len(node.stations) > 1 and self._is_copy(frame, node)):
                continue
            message = store.message(frame)
            if message.header.station not in node.stations:
                self._dispatch(node, receiver, message, time_ns)

    def _is_copy(self, frame: int, node: Node) -> bool:
        floor = self._world.facilities.store.frames.floor
        while self._heard and (oldest := next(iter(self._heard)))[0] < floor:
            del self._heard[oldest]
        heard = (frame, node) in self._heard
        self._heard[frame, node] = None
        return heard

    def _dispatch(self, node: Node, receiver: int, message: Message, time_ns: int) -> None:
        now_ns, news = self._world.now_ns, True
        if isinstance(message, Denm):
            table = self._world.stations.table
            i = table.row_of[receiver]
            relevant = den.is_relevant(message, table.rows["x"][i], table.rows["y"][i])
            # Whoever has left the area must still learn that the event is over.
            news = (relevant or message.termination > 0) and node.events.accept(message, now_ns)
        elif isinstance(message, Mapem | Spatem | Ivim):
            news = node.bulletins.accept(message, now_ns)
        elif isinstance(message, Mcm):
            self._coordinate(node, message, time_ns)
        if news:
            self._post(self._hosts.hosts_of[node], _HOOKS[type(message)], message, message, time_ns)

    def _coordinate(self, node: Node, mcm: Mcm, time_ns: int) -> None:
        service, hosts = self._world.facilities.advice, self._hosts.hosts_of[node]
        for advice in mcm.advice:
            mine = advice.target in node.stations and any("on_advice" in h.hooks for h in hosts)
            if mine and service.receive(node, advice, self._world.now_ns):
                self._post(hosts, "on_advice", advice, mcm, time_ns)
        for response in mcm.responses:
            issuers = [host for host in hosts if host.number == issuer_of(response.advice)]
            if issuers and service.hear(response):
                self._world.recorder.advice.reached(response.advice, "acknowledged", time_ns)
                self._post(issuers, "on_response", response, mcm, time_ns)

    def _post(
        self, hosts: Iterable[Host], hook: str, content: Any, carrier: Message, time_ns: int
    ) -> None:
        for host in hosts:
            if hook in host.hooks:
                # A copy each, or apps could talk to each other by writing into it.
                sender, sent_at = carrier.header.station, to_seconds(carrier.header.generated_ns)
                received = Received(copy(content), sender, sent_at, to_seconds(time_ns))
                self._hosts.post(host, hook, received)
