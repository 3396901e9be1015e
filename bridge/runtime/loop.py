"""The lock-step loop. docs/time.md explains its five steps."""

from collections.abc import Callable

from bridge.clock import to_seconds
from bridge.facilities.roster import Station
from bridge.facilities.table import coast, radios
from bridge.pcap.capture import Capture
from bridge.runtime.antennas import Antennas
from bridge.runtime.hosts import Hosts
from bridge.runtime.inbox import Inbox
from bridge.runtime.world import World
from bridge.traffic.gui import Gui
from bridge.traffic.simulation import Snapshot
from netsim_adapters.interface import NetworkSimulator, Result, Rows, Step


class Loop:
    def __init__(
        self,
        world: World,
        network: NetworkSimulator,
        step_ns: int,
        gui: Gui | None,
        capture: Capture | None,
    ) -> None:
        self._world, self._network, self._step_ns, self._gui = world, network, step_ns, gui
        self._capture = capture
        self.listeners: list[Callable[[Rows], None]] = []  # each gets all links of every step
        self.hosts = Hosts(world)
        self._inbox = Inbox(world, self.hosts)
        self._antennas = Antennas(world.scenario, world.stations.table)
        self._observe_traffic(world.traffic.snapshot())
        world.facilities.gnss.fix(world.now_ns)

    def exchange(self) -> None:
        """Advance everything from t to t + Δ."""
        world = self._world
        now_ns, end_ns = world.now_ns, world.now_ns + self._step_ns
        traffic_is_due = end_ns == world.traffic.now_ns + world.traffic.step_ns

        stations = radios(world.stations.table.rows)  # 1. the state at t
        powers_dbm, bodies = self._antennas.powers_dbm(), self._antennas.bodies()
        fitted, errors = self._antennas.radios(), world.facilities.gnss.errors_on_air()

        self._inbox.deliver(now_ns)  # 2. apps: receptions, timers, steps
        self.hosts.wake(now_ns)

        frames = world.facilities.frames(now_ns, end_ns)  # 3. frames
        step = Step(now_ns, end_ns, stations, frames, powers_dbm, bodies, errors, fitted)

        self._network.begin(step)  # 4. the network, and meanwhile
        if traffic_is_due:  # 5. SUMO: neither needs the other's result
            world.commands.apply(end_ns)
            world.traffic.step()
            snapshot = world.traffic.snapshot()
        self._receive(step, self._network.finish())

        world.now_ns = end_ns
        if traffic_is_due:
            self._observe_traffic(snapshot)
        else:
            coast(world.stations.table.rows, to_seconds(self._step_ns))
        world.facilities.gnss.fix(end_ns)

    def _receive(self, step: Step, result: Result) -> None:
        world = self._world
        world.recorder.exchanged(step, result)
        if self._capture:
            self._capture.add(step, result.links)
        for listener in self.listeners:
            listener(result.links)
        if self.hosts.has_hosted:  # else nobody has a map to read
            self._inbox.add(result, world.facilities.maps.file(result.links, step.start_ns))
        if result.min_interval_ns is not None:
            table = world.stations.table
            table.rows["min_interval_ns"][table.row_of[step.stations["id"]]] = (
                result.min_interval_ns
            )

    def _observe_traffic(self, snapshot: Snapshot) -> None:
        world, stations = self._world, self._world.stations
        world.recorder.before_update(snapshot)
        for station in stations.update(snapshot, self._leave):
            world.recorder.joined(station)
            self.hosts.join(station)
            if station.kind == "vehicle":
                self._paint(station.name)
        for name, before, after in world.traffic.takeovers.changes():
            stations.set(name, automation=after, mcm_changed=True)
            world.recorder.automation_changed(name, before, after)
            self._paint(name)
        world.instruments.update()
        world.recorder.after_update(snapshot)

    def _leave(self, station: Station) -> None:
        self.hosts.leave(station)
        self._world.recorder.left(station)

    def _paint(self, name: str) -> None:
        if self._gui and (station := self._world.stations.vehicles.get(name)):
            table = self._world.stations.table
            self._gui.paint(name, int(table.rows["automation"][table.row_of[station.id]]))
