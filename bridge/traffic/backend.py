"""Starts SUMO, in this process or behind a TraCI socket, and reads all vehicles' motion."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import chain
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridge.errors import InputError, RunError
from bridge.traffic.install import binary, complaint, import_backend
from netsim_adapters.system.processes import apart

Floats = NDArray[np.float64]
Motion = tuple[Floats, Floats, Floats]
"""Positions of shape (n, 2), speeds and headings."""

_QUIET = ["--no-step-log", "--no-warnings", "--verbose=false"]
_CLOSED_WAY = (
    " Correct the route. If an app has closed its lanes, leave one open, or set "
    "sumo.options.ignore-route-errors=true: vehicles then wait before the closure."
)
_AT_ONCE = 128  # vehicles that stay in the processor's cache from one getter to the next
_VARIABLES = {
    "Position3D": "VAR_POSITION3D",
    "LaneID": "VAR_LANE_ID",
    "AllowedSpeed": "VAR_ALLOWED_SPEED",
    "CO2Emission": "VAR_CO2EMISSION",
}


def read_motion(domain: Any, names: Sequence[str]) -> Motion:
    """Plain getters: in libsumo they cost half of what subscriptions do."""
    xy: list[float] = []
    speed: list[float] = []
    angle: list[float] = []
    for first in range(0, len(names), _AT_ONCE):
        some = names[first : first + _AT_ONCE]
        xy += chain.from_iterable(map(domain.getPosition, some))
        speed += map(domain.getSpeed, some)
        angle += map(domain.getAngle, some)
    places, speeds, angles = (np.fromiter(one, np.float64, len(one)) for one in (xy, speed, angle))
    return places.reshape(-1, 2), speeds, angles


class Backend:
    """A running SUMO. `api` has TraCI's domains, and `errors` is what its calls raise."""

    api: Any
    errors: tuple[type[Exception], ...]
    refusal: type[Exception]  # one command failed, and SUMO goes on

    def __init__(self, config: Path) -> None:
        self._log = config.resolve().with_name("errors.log")
        self._arguments = ["-c", str(config), *_QUIET]

    def vehicles(self, names: Sequence[str]) -> Motion:
        raise NotImplementedError

    def each(self, value: str, names: Sequence[str]) -> Iterable[Any]:
        """One more value, such as `LaneID`, of the vehicles that `vehicles` was last asked for."""
        raise NotImplementedError

    def getter(self, value: str) -> Any:
        """The quickest way to ask for one vehicle's value."""
        return getattr(self.api.vehicle, f"get{value}")

    def explain(self, error: BaseException) -> str:
        printed = complaint(self._log.read_text("utf-8", errors="replace"))
        reason = printed or " ".join(str(error).split())
        closed = re.search("no valid route|not allowed to depart|Invalid departLane", reason)
        return reason + _CLOSED_WAY if closed else reason

    def close(self) -> None:
        raise NotImplementedError


class Libsumo(Backend):
    _in_use = False

    def __init__(self, config: Path) -> None:
        super().__init__(config)
        self.api = import_backend("libsumo")
        self.refusal = self.api.TraCIException
        self.errors = (self.refusal, self.api.FatalTraCIError)
        native = self.api._libsumo  # without the Python wrappers, which add a third
        self._getters = SimpleNamespace(
            getPosition=native.vehicle_getPosition,
            getSpeed=native.vehicle_getSpeed,
            getAngle=native.vehicle_getAngle,
        )
        if Libsumo._in_use:
            raise RunError(
                "libsumo runs one simulation in a process at a time. "
                "Call finish() on the other one, or set sumo.backend=traci."
            )
        try:
            with _stderr_to(self._log):
                self.api.start(["sumo", *self._arguments])
        except BaseException as error:
            self.close()
            if not isinstance(error, self.errors):
                raise
            raise InputError(f"SUMO cannot load the scenario: {self.explain(error)}") from None
        Libsumo._in_use = True

    def vehicles(self, names: Sequence[str]) -> Motion:
        return read_motion(self._getters, names)

    def each(self, value: str, names: Sequence[str]) -> Iterable[Any]:
        return map(self.getter(value), names)

    def getter(self, value: str) -> Any:
        return getattr(self.api._libsumo, f"vehicle_get{value}")

    def close(self) -> None:
        Libsumo._in_use = False
        with suppress(*self.errors):
            self.api.close()


class Traci(Backend):
    def __init__(self, config: Path, gui: bool) -> None:
        super().__init__(config)
        traci = import_backend("traci")
        exceptions = traci.connection  # libsumo, once imported, replaces those in traci.exceptions
        self.refusal = exceptions.TraCIException
        self.errors = (self.refusal, exceptions.FatalTraCIError, OSError)
        self._variables = [traci.constants.VAR_POSITION, traci.constants.VAR_SPEED]
        self._variables.append(traci.constants.VAR_ANGLE)
        self._constants = traci.constants
        self._subscribed: set[str] = set()
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        program = [binary("sumo-gui"), "--start", "--quit-on-end"] if gui else [binary("sumo")]
        with self._log.open("wb") as log:
            command = [*program, *self._arguments, f"--remote-port={port}"]
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=log,
                **apart(),
            )
        try:
            self.api = self._connect(traci, port)
            self.api.getVersion()
        except BaseException as error:
            failed = isinstance(error, self.errors)
            self._end(10 * failed)
            if not failed:
                raise
            raise InputError(f"SUMO cannot load the scenario: {self.explain(error)}") from None

    def _connect(self, traci: Any, port: int) -> Any:
        while True:
            try:
                return traci.connection.Connection("127.0.0.1", port, None, None, False)
            except OSError:
                if self._process.poll() is not None:
                    raise
                time.sleep(0.02)

    def vehicles(self, names: Sequence[str]) -> Motion:
        """Subscriptions: over a socket, each getter would be a round trip."""
        for name in names:
            if name not in self._subscribed:
                self.api.vehicle.subscribe(name, self._variables)
        self._subscribed = set(names)
        results = self.api.vehicle.getAllSubscriptionResults()
        xy, speed, heading = ([results[name][v] for name in names] for v in self._variables[:3])
        return np.array(xy, float).reshape(-1, 2), np.array(speed, float), np.array(heading, float)

    def each(self, value: str, names: Sequence[str]) -> Iterable[Any]:
        if (variable := getattr(self._constants, _VARIABLES[value])) not in self._variables:
            self._variables.append(variable)
            for name in self._subscribed:
                self.api.vehicle.subscribe(name, self._variables)
        results = self.api.vehicle.getAllSubscriptionResults()
        return [results[name][variable] for name in names]

    def explain(self, error: BaseException) -> str:
        if not isinstance(error, self.refusal):  # it is on its way out, and may still be writing
            self._end(10)
        if (status := self._process.returncode or 0) < 0:
            return f"it died of signal {-status} ({signal.strsignal(-status)})."
        return super().explain(error)

    def close(self) -> None:
        try:
            # After an interrupt in mid-command, the answer that it reads can be any.
            with suppress(Exception):
                self.api.close()
        finally:
            self._end(60)

    def _end(self, patience: float) -> None:
        try:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(patience)
        finally:
            self._process.kill()
            self._process.wait()


@contextmanager
def _stderr_to(path: Path) -> Iterator[None]:
    """libsumo prints why it cannot load, and raises only 'Process Error'."""
    with suppress(AttributeError, OSError, ValueError):  # there may be no sys.stderr
        sys.stderr.flush()
    try:
        saved = os.dup(2)
    except OSError:  # closed; left so, the next file to be opened would get SUMO's errors
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        saved = os.dup(2)
    try:
        with path.open("wb") as file:
            os.dup2(file.fileno(), 2)
            yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)
