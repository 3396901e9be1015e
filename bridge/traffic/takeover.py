"""SUMO's take-over device, made safe to command.

Its one request toggles: a second one hands control back to the automation. So every command
here looks at the state first, and repeating it changes nothing.
"""

from collections.abc import Callable
from typing import Any

from bridge.errors import InputError
from bridge.traffic.speeds import CommandedSpeeds
from messages import Automation

_STATES = {
    "AUTOMATED": Automation.AUTOMATED,
    "PREPARING_TOC": Automation.PREPARING,
    "MRM": Automation.MRM,
    "RECOVERING": Automation.RECOVERING,
    "MANUAL": Automation.MANUAL,
}
_SETTLED = (Automation.AUTOMATED, Automation.MANUAL)
_TYPICAL_RESPONSE = 7.0  # TransAID's mean; it stands in for a time that SUMO drew and does not tell
_GUIDED_ACCELERATION = 1.0  # of an MRM on its way to a stop, after traffic has slowed it

Change = tuple[str, int, int]
"""A vehicle, the state it was in, and the state it is in."""


class Takeovers:
    def __init__(self, api: Any, speeds: CommandedSpeeds) -> None:
        self._api, self._speeds = api, speeds
        self._states: dict[str, int] = {}  # of the vehicles that have the device
        self._without_device: set[str] = set()  # automated all the same
        self._watched: dict[str, None] = {}  # whose state can change by itself
        self._dynamic: set[str] = set()  # SUMO may start their takeover
        self._answer_at: dict[str, float] = {}  # when the driver will have taken over
        self._own_decel: dict[str, float] = {}  # of those whose MRM brakes harder than that
        self._guided: dict[str, tuple[str, float]] = {}  # on their way to a stop: what to restore
        self._settings: dict[str, dict[str, Callable[[], None]]] = {}
        self._changes: list[Change] = []

    def add(self, name: str, automated: bool) -> int:
        """Register a vehicle and return its state."""
        if self._api.vehicle.getParameter(name, "has.toc.device") != "true":
            if automated:
                self._without_device.add(name)
            return Automation.AUTOMATED if automated else Automation.MANUAL
        self._states[name] = _STATES[self._get(name, "state")]
        self._note_dynamic(name)
        return self._states[name]

    def remove(self, name: str) -> None:
        for table in (self._states, self._watched, self._answer_at, self._own_decel, self._guided):
            table.pop(name, None)
        self._settings.pop(name, None)
        self._dynamic.discard(name)
        self._without_device.discard(name)

    def changes(self) -> list[Change]:
        """All changes of state since the last call."""
        for name in list(self._watched):
            self._poll(name)
        changes, self._changes = self._changes, []
        return changes

    def keep(self, name: str, setting: str, apply: Callable[[], None]) -> None:
        """Apply an app's setting now, and again whenever the device has undone it."""
        apply()
        if name in self._states:
            self._settings.setdefault(name, {})[setting] = apply

    def hand_over(self, name: str, lead_time: float) -> None:
        if name in self._without_device:
            raise InputError(
                f"vehicle '{name}' has no take-over device. Give its vType SUMO's ToC device."
            )
        if self._states.get(name) == Automation.AUTOMATED:
            self._set(name, "requestToC", lead_time)
            self._poll(name)

    def resume_automation(self, name: str) -> None:
        if self._states.get(name, Automation.AUTOMATED) != Automation.AUTOMATED:
            self._set(name, "requestToC", 0)
            self._poll(name)

    def start_mrm(self, name: str) -> None:
        if self._states.get(name) != Automation.PREPARING:
            self.hand_over(name, 0)
            return
        # SUMO's own request for an MRM drops the driver's answer, and the vehicle stands for
        # ever. So ask again, with no lead time and what is left of the response time.
        usual = self._get(name, "responseTime")
        self._set(name, "requestToC", 0)
        self._set(
            name, "responseTime", max(self._answer_at[name] - self._api.simulation.getTime(), 0)
        )
        self._set(name, "requestToC", 0)
        self._set(name, "responseTime", usual)

    def head_for_stop(self, name: str) -> None:
        """SUMO has accepted a stop. If an MRM is under way, it drives on to there.

        The device brakes at every step, wherever the stop is. Its own `mrmSafeSpot` knows only
        parking areas, must be set beforehand, and never brakes at all if the stop is refused.
        """
        if self._states.get(name) == Automation.MRM and name not in self._guided:
            self._guided[name] = self._get(name, "mrmDecel"), self._api.vehicle.getAccel(name)
            self._set(name, "mrmDecel", -_GUIDED_ACCELERATION)
            self._api.vehicle.setAccel(name, _GUIDED_ACCELERATION)

    def set_takeover_parameter(self, name: str, key: str, value: str) -> None:
        if name in self._states:
            self._set(name, key, value)
            self._note_dynamic(name)
            self._poll(name)

    def _note_dynamic(self, name: str) -> None:
        if float(self._get(name, "dynamicToCThreshold")) > 0:
            self._dynamic.add(name)
            self._watched[name] = None

    def _poll(self, name: str) -> None:
        state = _STATES[self._get(name, "state")]
        if state != self._states[name]:
            self._changes.append((name, self._states[name], state))
            self._states[name] = state
            self._enter(name, state)
        if name in self._guided:
            self._end_guidance(name, state == Automation.MRM)
        if state in _SETTLED and name not in self._dynamic:
            self._watched.pop(name, None)
        else:
            self._watched[name] = None

    def _enter(self, name: str, state: int) -> None:
        vehicle = self._api.vehicle
        own = self._own_decel.pop(name, None)
        if own is not None and state == Automation.AUTOMATED:  # a driver has a type of their own
            vehicle.setDecel(name, own)
        if state == Automation.PREPARING:
            response = float(self._get(name, "responseTime"))
            wait = response if response >= 0 else _TYPICAL_RESPONSE
            self._answer_at[name] = self._api.simulation.getTime() + wait
        elif state == Automation.MRM:
            # SUMO caps the MRM's braking at the type's `decel`, and it would overshoot its mark.
            own, braking = vehicle.getDecel(name), float(self._get(name, "mrmDecel"))
            if own < braking:
                self._own_decel[name] = own
                vehicle.setDecel(name, braking)
        if state not in (Automation.PREPARING, Automation.MRM):
            # The device has changed the vehicle's type, and an MRM has released its speed.
            self._speeds.renew(name)
            for setting, apply in self._settings.get(name, {}).items():
                if state in _SETTLED or setting != "lane_change_mode":  # the device's till then
                    apply()

    def _end_guidance(self, name: str, in_mrm: bool) -> None:
        """Once the MRM is over or its stop is gone, an MRM brakes where it is again."""
        if not (in_mrm and self._api.vehicle.getStops(name, 1)):
            braking, acceleration = self._guided.pop(name)
            self._set(name, "mrmDecel", braking)
            if in_mrm:  # after an MRM, the device sets it itself
                self._api.vehicle.setAccel(name, acceleration)

    def _get(self, name: str, key: str) -> str:
        return str(self._api.vehicle.getParameter(name, f"device.toc.{key}"))

    def _set(self, name: str, key: str, value: object) -> None:
        self._api.vehicle.setParameter(name, f"device.toc.{key}", str(value))
