"""Creates the app instances, and wakes each when it has mail or a timer."""

import heapq
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from bridge.api.app import App, Parameters
from bridge.api.fleet import FleetApp
from bridge.api.port import APP_BITS, Identity, Received, instance_number
from bridge.api.runner import Delivery
from bridge.clock import NEVER, to_ns
from bridge.config.plugins import load_app
from bridge.config.schema import AppEntry
from bridge.facilities.roster import Station
from bridge.facilities.services.node import Node
from bridge.runtime.deployment import Instance, Instances
from bridge.runtime.fleet_port import VehiclesPort
from bridge.runtime.observer_port import ObserverPort
from bridge.runtime.ports import PersonPort, RoadsidePort, VehiclePort
from bridge.runtime.world import World
from messages.kinds import Kind
from netsim_adapters.arrays.keyed import stream_seed

_EVERY_MESSAGE = {"on_cam": Kind.CAM, "on_cpm": Kind.CPM, "on_mcm": Kind.MCM, "on_vam": Kind.VAM}


@dataclass(frozen=True)
class Installed:
    """An enabled entry of `[apps]`."""

    name: str
    index: int
    entry: AppEntry
    app: type[App]
    params: Parameters
    hooks: frozenset[str]


@dataclass(eq=False)
class Host:
    number: int  # its identity's: the order within a step
    runner: Instance
    hooks: frozenset[str]
    due_ns: int = NEVER
    mail: list[Delivery] = field(default_factory=list)


class Hosts:
    def __init__(self, world: World) -> None:
        self._world = world
        self.nodes_at: dict[int, list[Node]] = defaultdict(list)
        self.hosts_of: dict[Node, list[Host]] = defaultdict(list)
        self._hosts: dict[int, Host] = {}
        self._agenda: dict[int, list[Host]] = {}  # by the time at which they were due
        self._times: list[int] = []  # its keys, as a heap
        self.has_hosted = False
        self._with_mail: set[int] = set()
        self._behind_backhaul: list[Node] = []  # with cameras
        self._vehicle_apps: list[Installed] = []
        self._fleets: dict[int, tuple[Instances, VehiclesPort]] = {}  # by the app's index
        for index, (name, entry) in enumerate(world.scenario.apps.items()):
            if entry.enabled:
                app = load_app(entry.use)
                params = app.Params.model_validate(entry.params)
                hooks = world.deployment.install(name, app, world.traffic.step_ns)
                self._install(Installed(name, index, entry, app, params, hooks))

    def join(self, station: Station) -> None:
        node = Node((station.id,), roadside=False, blind=not station.outfit.sensors)
        for _, port in self._fleets.values() if station.kind == "vehicle" else ():
            port.note_joined(station)
        for installed in self._vehicle_apps:
            if installed.app.runs_on == station.kind and _runs_in(installed.entry, station):
                own = {"group": station.outfit.group, "vehicle_class": station.vehicle_class}
                identity = self._identity(installed, station, **own)
                port_type = VehiclePort if station.kind == "vehicle" else PersonPort
                self._host(installed, node, identity, port_type(self._world, node, identity))

    def leave(self, station: Station) -> None:
        for node in self.nodes_at.pop(station.id, ()):
            node.gone = True
            for host in self.hosts_of.pop(node):
                self._hosts.pop(host.number).runner.stop(self._world.now_ns)
                if fleet := self._fleets.get(host.number % 2**APP_BITS):
                    fleet[0].leave(station.id)
        for _, port in self._fleets.values() if station.kind == "vehicle" else ():
            port.note_left(station)

    def post(self, host: Host, hook: str, message: Received[Any]) -> None:
        host.mail.append((hook, message))
        self._with_mail.add(host.number)

    def find(self, app: str, station: int) -> Host | None:
        index = list(self._world.scenario.apps).index(app)
        return self._hosts.get(instance_number(station, index))

    def rouse(self, host: Host) -> bool:
        """Wake it in the next exchange step, mail or not. False once its station has left."""
        self._with_mail.add(host.number)
        return host.number in self._hosts

    def wake(self, now_ns: int) -> None:
        for node in self._behind_backhaul:
            self._world.facilities.maps.photograph(node, now_ns)
        due, self._with_mail = self._with_mail, set()
        while self._times and self._times[0] <= now_ns:
            due_ns = heapq.heappop(self._times)
            due.update([host.number for host in self._agenda.pop(due_ns) if host.due_ns == due_ns])
        for number in sorted(due):
            if host := self._hosts.get(number):
                if mail := host.mail or ():
                    host.mail = []
                self._schedule(host, host.runner.wake(now_ns, mail))
        if now_ns == self._world.traffic.now_ns:
            for index, (fleet, _) in self._fleets.items():
                for station in fleet.wake(now_ns):
                    host = self._hosts[instance_number(station, index)]
                    self._schedule(host, host.runner.wake(now_ns, ()))

    def stop(self) -> None:
        for number in sorted(self._hosts):
            self._hosts.pop(number).runner.stop(self._world.now_ns)

    def _install(self, installed: Installed) -> None:
        rsus, named = self._world.scenario.rsus, installed.entry.rsus
        if installed.app.runs_on in ("vehicle", "person"):
            self._vehicle_apps.append(installed)
            if issubclass(installed.app, FleetApp):
                self._install_fleet(installed, installed.app)
        elif installed.app.runs_on == "nothing":
            self._host_observer(installed)
        elif named == []:  # such as those at the signals of a network without any
            return
        elif installed.app.runs_on == "centre":
            self._host_roadside(installed, named or list(rsus), to_ns(installed.entry.backhaul))
        else:
            for name in named or [name for name, rsu in rsus.items() if rsu.radio]:
                self._host_roadside(installed, [name], 0)

    def _install_fleet(self, installed: Installed, app: type[FleetApp]) -> None:
        world = self._world
        port = VehiclesPort(world, installed.name, installed.index)
        setting = installed.params, port, world.traffic.step_ns
        self._fleets[installed.index] = world.deployment.fleet(installed.name, app, *setting), port

    def _host_observer(self, installed: Installed) -> None:
        """It has no station, so nothing is filed or delivered for it."""
        world, name = self._world, installed.name
        identity = Identity(name, installed.index, 0, name, stream_seed(world.seed, "app", name))
        port: Any = ObserverPort(world, identity)
        runner = world.deployment.runner(installed.app, identity, installed.params, port)
        host = self._hosts[identity.number] = Host(identity.number, runner, installed.hooks)
        self._schedule(host, world.now_ns)

    def _host_roadside(self, installed: Installed, names: list[str], delay_ns: int) -> None:
        world, names = self._world, list(dict.fromkeys(names))
        stations = [world.stations.rsus[name] for name in names]
        rows = world.stations.table.rows[world.stations.table.row_of[[s.id for s in stations]]]
        rsus = [world.scenario.rsus[name] for name in names]
        identity = self._identity(
            installed,
            stations[0],
            rsus=tuple(zip(names, rows["x"].tolist(), rows["y"].tolist(), strict=True)),
            detectors=tuple(dict.fromkeys(d for rsu in rsus for d in rsu.detectors)),
            signals=tuple(dict.fromkeys(s for rsu in rsus for s in rsu.signals)),
        )
        node = Node(tuple(station.id for station in stations), roadside=True, delay_ns=delay_ns)
        if delay_ns and any(rsu.camera for rsu in rsus):
            self._behind_backhaul.append(node)
        self._host(installed, node, identity, RoadsidePort(world, node, identity))

    def _identity(self, installed: Installed, station: Station, **more: Any) -> Identity:
        seed = stream_seed(self._world.seed, "app", installed.name, station.name)
        return Identity(installed.name, installed.index, station.id, station.name, seed, **more)

    def _host(self, installed: Installed, node: Node, identity: Identity, port: Any) -> None:
        runner = self._world.deployment.runner(installed.app, identity, installed.params, port)
        host = Host(identity.number, runner, installed.hooks)
        table = self._world.stations.table
        wanted = sum(1 << kind for hook, kind in _EVERY_MESSAGE.items() if hook in host.hooks)
        for station in node.stations:
            row = table.rows[table.row_of[station]]
            row["has_apps"], row["subscriptions"] = True, row["subscriptions"] | wanted
            if node not in self.nodes_at[station]:
                self.nodes_at[station].append(node)
        self.hosts_of[node].append(host)
        self._hosts[host.number], self.has_hosted = host, True
        self._schedule(host, self._world.now_ns)

    def _schedule(self, host: Host, due_ns: int) -> None:
        if due_ns != host.due_ns and due_ns < NEVER:
            if due_ns in self._agenda:
                self._agenda[due_ns].append(host)
            else:
                self._agenda[due_ns] = [host]
                heapq.heappush(self._times, due_ns)
        host.due_ns = due_ns


def _runs_in(entry: AppEntry, station: Station) -> bool:
    if entry.classes and station.vehicle_class not in entry.classes:
        return False
    if entry.groups is None:
        return station.outfit.connected
    return station.outfit.group in entry.groups or "*" in entry.groups
