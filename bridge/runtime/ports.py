"""The runtime's ports. Here it is decided what an app may know and what it may command."""

import math
from collections.abc import Collection
from copy import copy
from typing import Any

from bridge.api import sending
from bridge.api.port import Bulletin, Detector, Ego, Identity
from bridge.api.signals import Signal
from bridge.clock import to_seconds
from bridge.errors import InputError, suggest
from bridge.facilities.sensing.outline import Floats
from bridge.facilities.services.node import Node
from bridge.facilities.services.outbox import Address
from bridge.runtime.world import World
from bridge.traffic import persons
from bridge.traffic.simulation import Whereabouts
from messages import Advice, Denm, Mcm, Response, Sign
from messages.kinds import Kind
from messages.sizes import Message
from netsim_adapters.interface import Rows

_NOWHERE: Whereabouts = "", 0, 0.0, 0.0


class StationPort:
    """What every app has: its node's map, its radio, and the run's metrics."""

    def __init__(self, world: World, node: Node, identity: Identity) -> None:
        self._world, self._node, self._identity = world, node, identity
        self._facilities = world.facilities
        self._sends = sending.SendLimit()

    def objects(self, sensed_only: bool) -> Rows:
        return self._facilities.maps.objects(self._node, self._world.now_ns, sensed_only)

    def unseen_for(self, x: Floats, y: Floats) -> Floats:
        return self._facilities.maps.unseen_for(self._node, x, y, self._world.now_ns)

    def held(self, kind: Kind) -> list[Any]:
        return self._node.held(kind, self._world.now_ns)

    def send(self, message: Message, target: int, radius: float, hops: int) -> None:
        sending.check_address(target, radius, hops)
        self._admit(message)
        address = Address(target=target, hops=hops, radius=radius or math.inf)
        self._facilities.outbox.send(self._node, copy(message), self._world.now_ns, address)

    def warn(self, denm: Denm, interval: float, duration: float, hops: int) -> None:
        sending.check_address(0, denm.radius, hops)
        sending.check_repetition(interval, duration)
        self._admit(denm)
        self._facilities.warn(self._node, denm, self._world.now_ns, interval, duration, hops)

    def publish(self, bulletin: Bulletin, interval: float) -> None:
        sending.check_repetition(interval)
        self._admit(bulletin)
        self._facilities.publish(self._node, bulletin, self._world.now_ns, interval)

    def withdraw(self, kind: Kind, bulletin_id: int) -> None:
        self._facilities.withdraw(self._node, kind, bulletin_id)

    def advise(self, advice: Advice) -> None:
        sending.check_address(advice.target, 0, 1)
        self._admit(Mcm(advice=[advice]))
        self._world.recorder.advice.issued(advice, self._identity.app, self._world.now_ns)
        self._facilities.advice.issue(self._node, advice, self._world.now_ns)

    def record(self, name: str, value: float | None, summed: bool) -> None:
        self._world.recorder.metrics.record(self._world.now_ns, self._identity, name, value, summed)

    def _admit(self, message: Message) -> None:
        sending.check_message(message)
        self._sends.count(self._world.now_ns)


class VehiclePort(StationPort):
    """Its own state, the signs in view, and commands to itself."""

    _known: tuple[int, Ego] | None = None

    def ego(self) -> Ego:
        world = self._world
        if self._known and self._known[0] == world.now_ns and not self._node.gone:
            return self._known[1]
        x, y, speed, heading, acceleration, length, automation, parked, present, dx, dy, ahead = (
            world.stations.table.own(self._identity.station)
        )
        on_road = present and not self._node.gone
        edge, lane, along, desired = self._whereabouts() if on_road else _NOWHERE
        along += speed * to_seconds(world.now_ns - world.traffic.now_ns) + ahead
        state = x + dx, y + dy, speed, heading, acceleration, length, automation
        ego = Ego._make((*state, edge, lane, along, desired, parked))
        self._known = world.now_ns, ego
        return ego

    def route(self) -> list[str]:
        return [] if self._node.gone else self._world.traffic.route(self._identity.name)

    def signs(self) -> list[Sign]:
        ego = self.ego()
        if error := self._row()["error_along"]:  # a sign is seen from the true place
            ego = ego._replace(lane_position=ego.lane_position - error)
        return list(map(copy, self._world.signs.in_view(ego)))

    def respond(self, response: Response) -> None:
        if response.status == Response.FOLLOWED:
            self._world.recorder.advice.reached(response.advice, "acted", self._world.now_ns)
        self._facilities.advice.respond(self._node, response)

    def announce(self, manoeuvre: int, string_position: int) -> None:
        row = self._row()
        if (row["manoeuvre"], row["string_position"]) != (manoeuvre, string_position):
            row["manoeuvre"], row["string_position"] = manoeuvre, string_position
            row["mcm_changed"] = True

    def command(self, name: str, *arguments: Any) -> None:
        commands = self._world.commands
        command = _command(self._controls(), name)
        if self._node.gone or not self._row()["present"]:
            commands.dropped += 1
        else:
            commands.add(
                self._world.now_ns, self._identity, command, self._identity.name, *arguments
            )

    def _whereabouts(self) -> Whereabouts:
        return self._world.traffic.whereabouts(self._identity.name)

    def _controls(self) -> object:
        return self._world.commands.vehicle

    def _row(self) -> Any:
        table = self._world.stations.table
        return table.rows[table.row_of[self._identity.station]]


class PersonPort(VehiclePort):
    """The same for somebody on foot."""

    def route(self) -> list[str]:
        return []

    def _whereabouts(self) -> Whereabouts:
        return persons.whereabouts(self._world.traffic, self._identity.name)

    def _controls(self) -> object:
        return self._world.commands.person


class RoadsidePort(StationPort):
    """The detectors, signals, signs and lanes that are wired to its RSUs."""

    def __init__(self, world: World, node: Node, identity: Identity) -> None:
        super().__init__(world, node, identity)
        rsus = [world.scenario.rsus[name] for name, _, _ in identity.rsus]
        self._signs = {sign for rsu in rsus for sign in rsu.signs}
        edges = (world.map.edges[edge] for rsu in rsus for edge in rsu.edges)
        wired = [lane for lanes in edges for lane in lanes]
        turns = (name for lane in wired for name in lane.successors if name.startswith(":"))
        self._lanes = {*(lane.id for lane in wired), *turns}

    def detector(self, name: str, window: float) -> Detector:
        _require(name, self._identity.detectors, "detectors")
        at_ns = self._world.now_ns - self._node.delay_ns
        return self._world.instruments.detector(name, window, at_ns)

    def signal(self, name: str) -> Signal:
        _require(name, self._identity.signals, "signals")
        now_ns = self._world.now_ns
        return self._world.instruments.signal(name, now_ns - self._node.delay_ns, now_ns)

    def show(self, sign: Sign) -> None:
        _require(sign.id, self._signs, "signs")
        self._later(self._world.signs.show, copy(sign))

    def command(self, name: str, *arguments: Any) -> None:
        command = _command(self._world.commands.roadside, name)
        if name.startswith("set_signal"):
            _require(arguments[0], self._identity.signals, "signals")
        else:
            _require(arguments[0], self._lanes, "edges")
        self._later(command, *arguments)

    def _later(self, command: Any, *arguments: Any) -> None:
        due_ns = self._world.now_ns + self._node.delay_ns
        self._world.commands.add(due_ns, self._identity, command, *arguments)


def _command(commands: object, name: str) -> Any:
    if not name.islower() or name.startswith("_") or not hasattr(commands, name):
        raise InputError(f"there is no command '{name}' for this kind of app.")
    return getattr(commands, name)


def _require(name: str, wired: Collection[str], key: str) -> None:
    if name not in wired:
        raise InputError(
            f"'{name}' is not wired to its RSU. List it in rsus.NAME.{key}. {suggest(name, wired)}"
        )
