"""A run, from its start to its folder."""

import json
import time
import weakref
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, Literal, Self

from bridge.clock import to_seconds
from bridge.config import Scenario, load_scenario
from bridge.errors import InputError, RunError
from bridge.results import Run, versions
from bridge.results.folder import FORMAT, RunFolder, Scratch, why_full
from bridge.runtime.assembly import assemble
from bridge.runtime.hindsight import warn_at_end
from bridge.runtime.opening import blaming
from bridge.runtime.visits import Visits
from netsim_adapters.errors import ChannelError, ChannelInputError
from netsim_adapters.notices import collecting


class Simulation:
    """A run that the caller steps. Use it in a `with` block."""

    def __init__(
        self,
        scenario: str | Path,
        settings: Mapping[str, Any] | None = None,
        *,
        seed: int | None = None,
        out: str | Path | Literal[False] | None = None,
        overwrite: bool = False,
        gui: bool = False,
    ) -> None:
        self._began = time.perf_counter()
        seeded = {**(settings or {}), **({} if seed is None else {"seed": seed})}
        self._warnings: list[str] = []
        with collecting(self._warnings):
            self._scenario = self._load(scenario, seeded)
        self._folder = (
            Scratch(self._scenario) if out is False else RunFolder(out, self._scenario, overwrite)
        )
        self._cleanup = ExitStack()
        self._result: Run | None = None
        self._backend = None
        self._failed = False
        with self._guard(), blaming(scenario):
            self._parts = assemble(self._scenario, self._folder.path, gui, self._cleanup)
        self._world = self._parts.world
        self._backend = self._world.traffic.backend
        self._visits = Visits(self._world, self._parts.loop.hosts)
        self._begin_ns = self._world.now_ns
        self._folder.started()
        # One that is dropped, as in a notebook, must not keep libsumo from the next.
        weakref.finalize(self, _abandon, self._cleanup, self._folder, RunError("never finished"))

    @property
    def now(self) -> float:
        """Seconds on SUMO's clock."""
        return to_seconds(self._world.now_ns)

    @property
    def progress(self) -> tuple[float, float | None]:
        """The seconds simulated so far, and in all if the run has an end time."""
        end_ns = self._world.traffic.end_ns
        total = None if end_ns is None else to_seconds(end_ns - self._begin_ns)
        return to_seconds(self._world.now_ns - self._begin_ns), total

    def step(self) -> bool:
        """Advance by one traffic step. Returns False, and does nothing, once the run is over."""
        traffic = self._world.traffic
        with self._guard():
            if self._result or traffic.finished():
                return False
            before_ns = traffic.now_ns
            while traffic.now_ns == before_ns:
                self._parts.loop.exchange()
            self._visits.renew()
        return True

    def app(self, name: str, station: str | None = None) -> Any:
        """The instance of `[apps.NAME]`, to read and to steer between steps.

        `station` names its RSU or vehicle, if it runs on several.
        """
        if self._result or self._failed:
            raise RunError("This simulation is over, and its apps with it. Start a new one.")
        found = self._visits.find(name, station)
        with self._guard():
            return self._visits.open(*found)

    def finish(self) -> Run:
        """End the run where it is, and write its results."""
        if self._result is None:
            with self._guard():
                self._parts.loop.hosts.stop()
                self._world.recorder.end()
                self._cleanup.close()  # SUMO completes its files
                self._folder.complete(summary := self._summary())
            self._result = Run(self._folder.path, json.loads(json.dumps(summary)))
        return self._result

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if error is not None:
            self._failed = True
            _abandon(self._cleanup, self._folder, error)
        elif not self._failed:
            self.finish()

    def _load(self, source: str | Path, settings: Mapping[str, Any]) -> Scenario:
        scenario = load_scenario(source, settings)
        if scenario.script:
            raise InputError(f"{source}: a script takes its own steps. Start it with bridge.run().")
        return scenario

    def _summary(self) -> dict[str, Any]:
        world, scenario = self._world, self._scenario
        recorded = world.recorder.summary(self._parts.setup)
        warn_at_end(scenario, world, self._begin_ns, recorded["kpi"])
        dropped = {"frames": world.facilities.outbox.dropped, "commands": world.commands.dropped}
        return {
            "format": FORMAT,
            "scenario": scenario.name,
            "headline": scenario.headline.model_dump(),
            "config": scenario.model_dump(mode="json") | {"seed": world.seed},
            "versions": versions()
            | {"network": self._parts.network.version}
            | world.deployment.versions,
            **recorded,
            "dropped": dropped | {"refused": world.commands.refused},
            "incidents": world.commands.incidents.happened,
            "warnings": self._warnings,
            "timing": {"wall_s": time.perf_counter() - self._began, "sumo_s": world.traffic.sumo_s},
        }

    @contextmanager
    def _guard(self) -> Iterator[None]:
        """Whatever goes wrong ends the run cleanly, as one of the bridge's two errors."""
        if self._failed and self._result is None:
            raise RunError("This simulation has failed or was interrupted. Start a new one.")
        try:
            with collecting(self._warnings):
                yield
        except BaseException as error:
            self._failed, named = True, error
            try:
                named = self._name(error)
            finally:
                _abandon(self._cleanup, self._folder, named)
            if named is error:
                raise
            raise named from None

    def _name(self, error: BaseException) -> BaseException:
        if _is_interrupt(error):
            return error if isinstance(error, KeyboardInterrupt) else KeyboardInterrupt()
        if isinstance(error, Exception) and (full := why_full(self._folder.path)):
            return RunError(
                f"The results cannot be written to {self._folder.path}: {full}. "
                "Make room, or choose another folder with --out."
            )
        if isinstance(error, ChannelInputError):
            return InputError(str(error))
        if isinstance(error, ChannelError):
            return RunError(str(error))
        if self._backend and isinstance(error, self._backend.errors):
            return RunError(f"SUMO stopped at {self.now:.10g} s: {self._backend.explain(error)}")
        return error


def _is_interrupt(error: BaseException | None) -> bool:
    """Within Numba's calls, Ctrl-C comes out as the cause of a SystemError."""
    while isinstance(error, SystemError):
        error = error.__cause__
    return isinstance(error, KeyboardInterrupt)


def _abandon(cleanup: ExitStack, folder: RunFolder, error: BaseException) -> None:
    try:
        with suppress(Exception):  # it would only hide the first error, and all else is closed
            cleanup.close()
    finally:
        folder.abandon(error)


def run(
    scenario: str | Path,
    settings: Mapping[str, Any] | None = None,
    *,
    seed: int | None = None,
    out: str | Path | None = None,
    overwrite: bool = False,
    gui: bool = False,
    progress: Callable[[float, float | None], None] | None = None,
) -> Run:
    """Run a built-in scenario, a .toml or a .sumocfg, with `settings` by dotted key.

    The results go to `out`, or else to a new folder below `results/`.
    """
    with Simulation(
        scenario, settings, seed=seed, out=out, overwrite=overwrite, gui=gui
    ) as running:
        while running.step():
            if progress:
                progress(*running.progress)
    return running.finish()
