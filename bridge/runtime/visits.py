"""Hands apps to whoever steps a simulation, who then knows and can do just what they can."""

from bridge.api.app import App
from bridge.api.runner import Runner
from bridge.errors import InputError, suggest
from bridge.runtime.hosts import Host, Hosts
from bridge.runtime.world import World


class Visits:
    def __init__(self, world: World, hosts: Hosts) -> None:
        self._world, self._hosts = world, hosts
        self._visited: dict[Host, Runner] = {}

    def find(self, name: str, station: str | None) -> tuple[Host, Runner]:
        enabled = [key for key, entry in self._world.scenario.apps.items() if entry.enabled]
        if name not in enabled:
            raise InputError(f"No enabled app is called '{name}'. {suggest(name, enabled)}")
        places = (0, name), *self._world.stations.names().items()  # an observer has no station
        running = {at: host for number, at in places if (host := self._hosts.find(name, number))}
        if station is None and len(running) == 1:
            (station,) = running
        if station not in running:
            problem = "needs a station's name" if station is None else f"is not on '{station}' now"
            raise InputError(f"App '{name}' {problem}. {suggest(station or '', running)}")
        if not isinstance(runner := running[station].runner, Runner):
            raise InputError(
                f"App '{name}' runs in another process. Set transport=inprocess, and leave out "
                f"apps.{name}.remote.address."
            )
        return running[station], runner

    def open(self, host: Host, runner: Runner) -> App:
        self._visited[host] = runner
        self._hosts.rouse(host)  # the caller may start a process in it
        return runner.visit(self._world.now_ns)

    def renew(self) -> None:
        """After each step, since the caller may keep an app."""
        self._visited = {h: runner for h, runner in self._visited.items() if self._hosts.rouse(h)}
        for runner in self._visited.values():
            runner.visit(self._world.now_ns)
