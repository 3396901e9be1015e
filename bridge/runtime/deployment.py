"""Decides in which process the channel model and each app run.

What needs sockets is imported where it is used, so that a run in one process starts sooner.
"""

from collections.abc import Sequence
from contextlib import ExitStack
from typing import TYPE_CHECKING, Protocol

from bridge.api.app import App, Parameters
from bridge.api.fleet import FleetApp
from bridge.api.fleet_port import FleetPort
from bridge.api.fleet_runner import FleetRunner
from bridge.api.port import Identity, Port
from bridge.api.road import Map
from bridge.api.runner import Delivery, Runner, hooks_of
from bridge.config import Scenario
from bridge.config.plugins import load_app
from netsim_adapters.factory import create_network
from netsim_adapters.interface import NetworkSimulator, Surroundings

if TYPE_CHECKING:
    from bridge.remote.client import RemoteApp
    from netsim_adapters.remote.child import Child


class Instance(Protocol):
    """An app on one station, in this process or another."""

    def wake(self, now_ns: int, deliveries: Sequence[Delivery]) -> int: ...
    def stop(self, now_ns: int) -> None: ...


class Instances(Protocol):
    """A fleet app on all its vehicles, in this process or another."""

    def wake(self, now_ns: int) -> list[int]: ...
    def leave(self, station: int) -> None: ...


class Deployment:
    """Whatever it starts is closed with `cleanup`."""

    def __init__(self, scenario: Scenario, road_map: Map, cleanup: ExitStack) -> None:
        self._scenario, self._map, self._cleanup = scenario, road_map, cleanup
        self.versions: dict[str, str] = {}  # what answered at each app's address
        self.hosted: set[str] = set()  # the apps that have had an instance
        self._models: dict[str, Child] = {}  # by radio
        self._children: dict[str, Child] = {}
        self._peers: dict[str, RemoteApp] = {}
        self._fleets: dict[str, FleetRunner] = {}
        if scenario.transport == "zmq":
            self._start_children()

    def _start_children(self) -> None:
        """All at once and early, so that they start up while SUMO does."""
        from bridge.remote.client import start_app
        from netsim_adapters.remote import start_model

        for name, radio in self._scenario.channel.each_radio().items():
            if radio.model not in ("remote", "ns3"):  # which are elsewhere already
                self._models[name] = start_model(radio)
                self._cleanup.callback(self._models[name].stop)
        for name, entry in self._scenario.apps.items():
            here = entry.enabled and entry.remote.address is None
            if here and load_app(entry.use).runs_on in ("rsu", "centre"):
                self._children[name] = start_app(name, entry)
                self._cleanup.callback(self._children[name].stop)

    def network(self, surroundings: Surroundings) -> NetworkSimulator:
        network = create_network(self._scenario.channel, surroundings, servers=self._models)
        self._cleanup.callback(network.close)
        return network

    def install(self, name: str, app: type[App], traffic_step_ns: int) -> frozenset[str]:
        """Get an entry of `[apps]` ready to run, and return the hooks that it has."""
        entry, child = self._scenario.apps[name], self._children.get(name)
        if child is None and entry.remote.address is None:
            return hooks_of(app)
        from bridge.remote.client import RemoteApp
        from bridge.remote.codec import form_of

        peer = self._peers[name] = RemoteApp(name, entry, child)
        self._cleanup.callback(peer.close)
        hooks = peer.greet(form_of(app), self._map, traffic_step_ns)
        if child is None:
            self.versions[f"apps.{name}"] = peer.version
        return hooks

    def fleet(
        self, name: str, app: type[FleetApp], params: Parameters, port: FleetPort, step_ns: int
    ) -> Instances:
        """Each later `runner` of this entry joins it."""
        if peer := self._peers.get(name):
            return peer.fleet(port)
        self._fleets[name] = FleetRunner(name, app, params, port, self._map, step_ns)
        return self._fleets[name]

    def runner(
        self, app: type[App], identity: Identity, params: Parameters, port: Port
    ) -> Instance:
        self.hosted.add(identity.app)
        if peer := self._peers.get(identity.app):
            return peer.instance(identity, port)
        runner = Runner(app, identity, params, port, self._map)
        if isinstance(runner.app, FleetApp):
            self._fleets[identity.app].join(runner.app)
        return runner
