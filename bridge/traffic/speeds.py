"""The speeds that apps command, and when SUMO's safety checks keep a vehicle below its command."""

from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from bridge.traffic.backend import Floats

_TOLERANCE = 0.01  # m/s
_USUAL_BRAKING, _NO_SPEED_LIMIT = 4, 64  # bits of SUMO's speed mode


class Overrides(NamedTuple):
    """Numbers of vehicles in one traffic step."""

    commanded: int = 0
    overridden: int = 0
    begun: int = 0  # overridden now, and not in the step before


class CommandedSpeeds:
    def __init__(self, api: Any, step: float) -> None:
        self._vehicle, self._step = api.vehicle, step
        self._speeds: dict[str, float] = {}
        self._overridden: set[str] = set()
        self._braking: dict[str, tuple[float, int]] = {}  # the rate, and the bit that it has lifted

    def set(self, names: Iterable[str], speeds: Iterable[float]) -> None:
        """A speed below 0 releases. SUMO keeps a command, so it is told only of changes."""
        held, set_speed = self._speeds, self._vehicle.setSpeed
        for name, speed in zip(names, speeds, strict=True):
            if name in self._braking:
                lifted = self._braking.pop(name)[1]
                self._vehicle.setSpeedMode(name, self._vehicle.getSpeedMode(name) | lifted)
            if speed < 0:
                if held.pop(name, None) is not None:
                    set_speed(name, -1.0)
            elif held.get(name) != speed:
                set_speed(name, speed)
                held[name] = speed

    def brake(self, name: str, deceleration: float) -> None:
        """Until the next `set`."""
        mode = self._vehicle.getSpeedMode(name)
        lifted = self._braking[name][1] if name in self._braking else mode & _USUAL_BRAKING
        self._vehicle.setSpeedMode(name, mode & ~_USUAL_BRAKING)
        self._braking[name] = min(deceleration, self._vehicle.getEmergencyDecel(name)), lifted
        self._brake_on(name)

    def _brake_on(self, name: str) -> None:
        lost = self._braking[name][0] * self._step
        self._speeds[name] = max(self._vehicle.getSpeed(name) - lost, 0.0)
        self.renew(name)

    def renew(self, name: str) -> None:
        """Tell SUMO again of a command that it has dropped."""
        if name in self._speeds:
            self._vehicle.setSpeed(name, self._speeds[name])

    def check(self, names: Sequence[str], speeds: Floats, arrived: Iterable[str]) -> Overrides:
        """Call once after each traffic step, with the vehicles on the road."""
        for name in arrived:
            self._speeds.pop(name, None)
            self._braking.pop(name, None)
        if not self._speeds and not self._overridden:
            return Overrides()
        wanted = np.fromiter(map(self._speeds.get, names, repeat(np.nan)), np.float64, len(names))
        slower = np.flatnonzero(speeds < wanted - _TOLERANCE).tolist()
        before = self._overridden
        self._overridden = {names[i] for i in slower if self._held_back(names[i], speeds[i])}
        for name in self._braking:
            self._brake_on(name)
        commanded = int(np.count_nonzero(wanted >= 0))
        return Overrides(commanded, len(self._overridden), len(self._overridden - before))

    def _held_back(self, name: str, speed: float) -> bool:
        """Whether neither the engine, nor the speed limit, nor a stop explains the shortfall."""
        vehicle = self._vehicle
        at_limit = speed >= vehicle.getAllowedSpeed(name) - _TOLERANCE
        if at_limit and not vehicle.getSpeedMode(name) & _NO_SPEED_LIMIT:
            return False
        unused = (vehicle.getAccel(name) - vehicle.getAcceleration(name)) * self._step
        return bool(unused > _TOLERANCE and (speed > 0 or not vehicle.isStopped(name)))
