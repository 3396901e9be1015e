"""The bridge's end of the app protocol: stand-ins for the runners that live in a peer."""

import json
import sys
from collections.abc import Sequence
from typing import Any

from bridge.api.fleet_port import FleetPort
from bridge.api.port import Identity, Port
from bridge.api.road import Map
from bridge.api.runner import Delivery
from bridge.clock import to_seconds
from bridge.config.schema import AppEntry
from bridge.remote import codec
from bridge.remote.fleet_guard import FleetGuard
from bridge.remote.guard import Guard, require
from bridge.remote.turns import Turns, due_ns
from messages import app_pb2 as pb
from netsim_adapters.remote.child import Child, python_command
from netsim_adapters.remote.connection import connect
from netsim_adapters.remote.conversation import Conversation
from netsim_adapters.remote.errors import printable

_EXIT_S = 5.0  # for a child to close the app's files and run its exit handlers


def start_app(name: str, entry: AppEntry) -> Child:
    """A process that runs the entry's class, and imports from where this one does."""
    command = python_command("bridge.remote", entry.use, json.dumps(list(map(str, sys.path))))
    return Child(command, f"the process of app '{name}'")


class RemoteApp:
    """The session of one entry of `[apps]`, with its `child` or the peer at its address."""

    def __init__(self, name: str, entry: AppEntry, child: Child | None = None) -> None:
        self._name, self._params = name, json.dumps(entry.params)
        connection = connect(entry.remote, f"apps.{name}.remote", f"app '{name}'", child)
        self._peer = Conversation(connection, pb, codec.VERSION)
        self._turns = Turns(self._peer, name, entry.remote.timeout)
        self._started: dict[int, Guard] = {}  # the instances, by station
        self.version = ""

    def greet(self, form: str, road_map: Map, traffic_step_ns: int) -> frozenset[str]:
        """The handshake. Returns the hooks that the peer subscribes to."""
        peer, lanes, roads = self._peer, road_map.lanes.values(), road_map.routes.items()
        request = peer.request()
        setting = lanes, roads, traffic_step_ns, road_map.position_error
        terrain = road_map.left_hand, road_map.heights.items(), _by_classes(road_map)
        codec.write(request.hello, (self._name, form, self._params, *setting, *terrain))
        peer.send(request)
        welcome = peer.receive("welcome")
        with peer.naming_the_peer():
            for kind in welcome.subscriptions:
                require(kind in codec.subscriptions(form), f"a {form} app gets no '{kind}'")
        self.version = printable(welcome.app, 200)
        return frozenset(f"on_{kind}" for kind in welcome.subscriptions)

    def instance(self, identity: Identity, port: Port) -> "RemoteInstance":
        return RemoteInstance(self._turns, self._started, identity, port)

    def fleet(self, port: FleetPort) -> "RemoteFleet":
        return RemoteFleet(self._turns, self._started, port)

    def close(self) -> None:
        self._peer.close(_EXIT_S)


class RemoteInstance:
    """Stands in for a `Runner`."""

    def __init__(
        self, turns: Turns, started: dict[int, Guard], identity: Identity, port: Port
    ) -> None:
        self._turns, self._started, self._identity = turns, started, identity
        self._station, self._guard = identity.station, Guard(identity, port)

    def wake(self, now_ns: int, deliveries: Sequence[Delivery]) -> int:
        request = self._turns.peer.request(wake={"now_ns": now_ns, "station": self._station})
        if self._station not in self._started:
            self._started[self._station] = self._guard
            codec.write(request.wake.identity, self._identity)
        codec.write_deliveries(request.wake, deliveries)
        return due_ns(self._take_turn(request, now_ns))

    def stop(self, now_ns: int) -> None:
        if self._started.pop(self._station, None):
            stop = {"now_ns": now_ns, "station": self._station}
            self._take_turn(self._turns.peer.request(stop=stop), now_ns)

    def _take_turn(self, request: pb.Request, now_ns: int) -> pb.Turn:
        where = f"on '{self._identity.name}', at {to_seconds(now_ns):g} s"
        return self._turns.take(request, self._guard.call, where)


class RemoteFleet:
    """Stands in for a `FleetRunner`. Its members are the instances that have started."""

    def __init__(self, turns: Turns, started: dict[int, Guard], port: FleetPort) -> None:
        self._turns, self._started, self._guard = turns, started, FleetGuard(port, started)
        self._due_ns = 0

    def wake(self, now_ns: int) -> list[int]:
        if now_ns < self._due_ns:
            return []
        request = self._turns.peer.request(step_fleet={"now_ns": now_ns})
        turn = self._turns.take(request, self._call, f"on its fleet, at {to_seconds(now_ns):g} s")
        with self._turns.peer.naming_the_peer():
            self._guard.require_members(turn.wake)
        self._due_ns = due_ns(turn)
        return sorted(set(turn.wake))

    def leave(self, station: int) -> None:
        """The peer knows from the instance's Stop."""

    def _call(self, message: pb.Question | pb.Action) -> Any:
        if not message.station:
            return self._guard.call(message)
        self._guard.require_members([message.station])
        return self._started[message.station].call(message)


def _by_classes(road_map: Map) -> list[tuple[list[str], list[str]]]:
    lanes: dict[frozenset[str], list[str]] = {}
    for lane, allowed in road_map.classes.items():
        lanes.setdefault(allowed, []).append(lane)
    return [(sorted(allowed), names) for allowed, names in lanes.items()]
