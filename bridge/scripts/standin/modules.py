"""The modules that stand in for `traci` and `libsumo`."""

import os
import shlex
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from types import ModuleType
from typing import Any

from bridge.errors import InputError, warn
from bridge.scripts.standin.command_line import port_of, words_of
from bridge.scripts.standin.connection import Connection, Domain
from bridge.scripts.standin.stopping import Starter
from bridge.traffic.dialect import DOMAINS, Call, Refusal, libsumo, originals, traci

FORWARDED = (
    *("simulationStep", "getVersion", "hasGUI", "getLabel", "setOrder"),
    *("addStepListener", "removeStepListener"),
)


class Pool:
    """traci's own functions, with its names and arguments, over the connections of one run."""

    def __init__(self, starter: Starter) -> None:
        self._starter = starter
        self._labelled: dict[str, Connection] = {}
        self._current: Connection | None = None
        self._waiting: dict[int, list[str]] = {}  # SUMO's command, by the port it would listen on
        self._hook: Call | None = None
        self.over = False

    def current(self) -> Connection:
        if self._current is None:
            raise traci.FatalTraCIError("Not connected.")
        return self._current

    def start(
        self,
        cmd: Sequence[Any],
        port: int | None = None,
        numRetries: int = 0,
        label: str = "default",
        verbose: bool = False,
        traceFile: str | None = None,
        traceGetters: bool = True,
        stdout: object = None,
        doSwitch: bool = True,
    ) -> tuple[int, str]:
        connection = self._open(words_of(cmd)[1:], label, traceFile)
        if doSwitch:
            self._current = connection
        return connection.getVersion()

    def connect(
        self,
        port: int = 8813,
        numRetries: int = 0,
        host: str = "",
        proc: object = None,
        waitBetweenRetries: float = 1,
        traceFile: str | None = None,
        traceGetters: bool = True,
        label: str | None = None,
    ) -> Connection:
        with self._starter.stopping():
            if int(port) not in self._waiting:
                raise InputError(
                    f"connects to a SUMO on port {port} that it did not start with subprocess."
                    "Popen. Change this line to traci.start(['sumo', '-c', YOUR_SUMOCFG])."
                )
        return self._open(self._waiting.pop(int(port))[1:], label, traceFile)

    def init(
        self,
        port: int = 8813,
        numRetries: int = 0,
        host: str = "",
        label: str = "default",
        proc: object = None,
        doSwitch: bool = True,
        traceFile: str | None = None,
        traceGetters: bool = True,
    ) -> tuple[int, str]:
        connection = self.connect(port, traceFile=traceFile, label=label)
        if doSwitch:
            self._current = connection
        return connection.getVersion()

    def load(self, args: Sequence[Any]) -> None:
        if self._current:
            self._current.load(args)
        else:  # as libsumo allows
            self.start(["sumo", *args])

    def close(self, wait: bool = True) -> None:
        if not self.over:  # a destructor may come after the run
            self.current().close()

    def switch(self, label: str) -> None:
        if not self.over:
            self._current = self.getConnection(label)

    def getConnection(self, label: str = "default") -> Connection:
        if label not in self._labelled:
            raise Refusal(f"Connection '{label}' is not known.")
        return self._labelled[label]

    def isLoaded(self) -> bool:
        return self._current is not None

    def setConnectHook(self, hookFunc: Call) -> None:
        self._hook = hookFunc

    def setLegacyGetLeader(self, enabled: bool) -> None:
        traci.setLegacyGetLeader(enabled)
        libsumo.setLegacyGetLeader(enabled)

    def restart(self, cmd: Sequence[Any], *args: Any, **keywords: Any) -> tuple[int, str]:
        """libsumo's `start`, which ends the simulation before."""
        if self._current:
            self._current.close()
        return self.start(cmd)

    @contextmanager
    def catching_sumo(self) -> Iterator[None]:
        """Within it, a SUMO that would wait for the script is noted, and not started."""
        original, pool = subprocess.Popen.__init__, self

        def init(process: Any, args: Any, *rest: Any, **keywords: Any) -> None:
            command = args
            if isinstance(args, str):
                with suppress(ValueError):
                    command = shlex.split(args, posix=os.name == "posix")
            ours = sys._getframe(1).f_globals.get("__name__", "").startswith("bridge.")
            if not ours and isinstance(command, list | tuple):
                words = [word for word in words_of(command) if word != "&"]
                if port := port_of(words):
                    pool._waiting[port] = words
                    args, keywords["shell"] = [sys.executable, "-Sc", ""], False
            original(process, args, *rest, **keywords)

        subprocess.Popen.__init__ = init  # type: ignore[method-assign,assignment]
        try:
            yield
        finally:
            subprocess.Popen.__init__ = original  # type: ignore[method-assign]

    def _open(self, arguments: list[str], label: str | None, trace: str | None) -> Connection:
        if label in self._labelled:
            raise Refusal(f"Connection '{label}' is already active.")
        if trace:
            warn(f"The script's traceFile, {trace}, is not written.")
        connection = Connection(self._starter, arguments, label, self._closed)
        if label is not None:
            self._labelled[label] = connection
        if self._hook:
            self._hook(connection)
        return connection

    def _closed(self, connection: Connection) -> None:
        self._labelled.pop(connection.getLabel() or "", None)
        if self._current is connection:
            self._current = None


def stand_ins(pool: Pool) -> dict[str, ModuleType]:
    """By the name under which each is imported. Constants and classes are the real ones."""
    own: dict[str, Any] = {name: Domain(name, pool.current) for name in DOMAINS}
    own |= {name: _forwarder(pool, name) for name in FORWARDED}
    own |= {
        name: getattr(pool, name) for name in vars(Pool) if hasattr(traci, name) and name[0] != "_"
    }
    own["simulationStepLegacy"] = own["simulationStep"]
    own["executeMove"] = own["simulation"].executeMove
    own["simulation"].start, own["simulation"].isLoaded = pool.restart, pool.isLoaded
    errors = {"TraCIException": Refusal, "FatalTraCIError": traci.FatalTraCIError}
    modules = {name: ModuleType(name) for name in originals}
    for name, module in modules.items():
        vars(module).update(vars(originals[name]), **errors)
        if name != "traci.exceptions":
            vars(module).update(own, exceptions=modules["traci.exceptions"], tc=traci.tc)
    vars(modules["traci"]).update(main=modules["traci.main"])
    vars(modules["libsumo"]).update(
        start=pool.restart,
        DOMAINS=[own[name] for name in DOMAINS],
        TraCILogic=traci._trafficlight.Logic,
        TraCIPhase=traci._trafficlight.Phase,
        TraCIStage=traci._simulation.Stage,
    )
    return modules


def _forwarder(pool: Pool, name: str) -> Call:
    return lambda *args, **keywords: getattr(pool.current(), name)(*args, **keywords)
