"""Calls an app's hooks in the order of the time model, wherever the app runs."""

import traceback
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import simpy

from bridge.api.app import App, Parameters
from bridge.api.ldm import LocalDynamicMap
from bridge.api.port import Identity, Port, Received
from bridge.api.road import Map
from bridge.api.vehicle import VehicleApp
from bridge.api.wiring import Wiring
from bridge.clock import NEVER, to_ns, to_seconds
from bridge.errors import InputError, RunError

Delivery = tuple[str, Received[Any]]
"""The name of a hook, and its argument."""

_FRAMEWORK = (str(Path(__file__).parent.parent), str(Path(simpy.__file__).parent))


def hooks_of(app: type[App]) -> frozenset[str]:
    """The hooks that a class overrides: its subscriptions, and perhaps `step`."""
    names = [name for name in dir(VehicleApp) if name.startswith("on_") or name == "step"]
    return frozenset(
        n for n in names if getattr(app, n, None) not in (None, getattr(VehicleApp, n))
    )


class Runner:
    """One app instance."""

    def __init__(
        self, app: type[App], identity: Identity, params: Parameters, port: Port, network: Map
    ) -> None:
        self._identity = identity
        self._started = False
        self._step_ns = NEVER if app.step is App.step else 0
        self._period, self._period_ns = 0.0, 0
        try:
            self.app = app()
        except (Exception, SystemExit) as error:
            raise self._blame(error, "its creation") from error
        self.app._v2x = Wiring(identity, port)
        self.app.params, self.app.map, self.app.ldm = params, network, LocalDynamicMap(port)
        self.app.station, self.app.name = identity.station, identity.name

    def wake(self, now_ns: int, deliveries: Sequence[Delivery]) -> int:
        """Messages, then timers, then the step. Returns when the app is next due by itself."""
        app, wiring = self.app, self.app._v2x
        wiring.set_clock(now_ns)
        try:
            if not self._started:
                self._start(now_ns)
            for hook, message in deliveries:
                getattr(app, hook)(message)
            if wiring.timers:
                wiring.timers.fire(now_ns)
            if self._step_ns <= now_ns:
                app.step()
                if app.period != self._period:
                    self._period, self._period_ns = app.period, to_ns(app.period)
                self._step_ns = max(self._step_ns + self._period_ns, now_ns + 1)
                if wiring.timers:
                    wiring.timers.fire(now_ns)  # processes that the step began
        except (Exception, SystemExit) as error:
            raise self._blame(error, f"{to_seconds(now_ns):g} s") from error
        return min(self._step_ns, wiring.timers.due_ns()) if wiring.timers else self._step_ns

    def visit(self, now_ns: int) -> App:
        """The app, started and with its clock at the present, for a caller between two steps."""
        self.app._v2x.set_clock(now_ns)
        try:
            if not self._started:
                self._start(now_ns)
        except (Exception, SystemExit) as error:
            raise self._blame(error, f"{to_seconds(now_ns):g} s") from error
        return self.app

    def stop(self, now_ns: int) -> None:
        if self._started:
            self.app._v2x.set_clock(now_ns)
            try:
                self.app.stop()
            except (Exception, SystemExit) as error:
                raise self._blame(error, f"{to_seconds(now_ns):g} s") from error

    def _start(self, now_ns: int) -> None:
        self._started, self._step_ns = True, max(self._step_ns, now_ns)
        self.app.start()

    def _blame(self, error: BaseException, when: str) -> Exception:
        return blame(error, f"App '{self._identity.app}' on '{self._identity.name}'", when)


def blame(error: BaseException, who: str, when: str) -> Exception:
    """Name the app, the station and the time, with the user's own frames of the traceback."""
    while error.__cause__ is not None and type(error.__cause__) is type(error):
        error = error.__cause__  # SimPy raises a copy of what a process raised
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if not frame.filename.startswith(_FRAMEWORK)]
    if isinstance(error, InputError):
        place = "".join(traceback.format_list(own[-1:]))
        return InputError(f"{who}, at {when}: {error}\n{place}".rstrip())
    lines = [*traceback.format_list(own), *traceback.format_exception_only(error)]
    return RunError(f"{who} failed at {when}:\n{''.join(lines).rstrip()}")
