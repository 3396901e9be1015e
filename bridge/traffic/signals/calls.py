"""Calls on a NEMA controller, placed by overriding what its detectors tell it."""

from typing import Any

from bridge.errors import warn
from bridge.traffic.signals.programme import Control

_RELEASED = -1  # SUMO's vehicle number for a detector that counts again


class Calls:
    def __init__(self, api: Any) -> None:
        self._lights, self._areas = api.trafficlight, api.lanearea
        self._wiring: dict[tuple[str, str], dict[str, str] | None] = {}
        self._overridden: dict[str, set[str]] = {}  # by signal, of whichever programme ran then

    def place(self, signal: str, calls: str) -> None:
        links = self._lights.getControlledLinks(signal)
        count = len(self._lights.getRedYellowGreenState(signal))
        if len(calls) != count:
            raise ValueError(f"calls should have one letter for each of the signal's {count} links")
        key = signal, self._lights.getProgram(signal)
        if key not in self._wiring:
            self._wiring[key] = self._detectors(*key)
        wiring, numbers = self._wiring[key], dict[str, int]()
        if wiring is None and calls.strip("-"):
            warn(f"set_signal_calls has no effect on '{signal}' while it runs no NEMA programme.")
        for call, ways in zip(calls, links, strict=False):
            for lane, _, _ in ways:
                if call != "-" and wiring and (detector := wiring.get(lane)):
                    numbers[detector] = max(int(call), numbers.get(detector, 0))
        for detector in {*self._overridden.get(signal, ()), *numbers}:
            self._areas.overrideVehicleNumber(detector, numbers.get(detector, _RELEASED))
        self._overridden[signal] = set(numbers)

    def _detectors(self, signal: str, programme: str) -> dict[str, str] | None:
        """By lane: the one that the programme names, or else the one that SUMO built for it."""
        logics = self._lights.getAllProgramLogics(signal)
        logic = next(one for one in logics if one.programID == programme)
        if logic.type != Control.NEMA:
            return None
        built = (d for d in self._areas.getIDList() if d.startswith(f"{signal}_{programme}_D"))
        named, lanes = dict(logic.subParameter), self._lights.getControlledLanes(signal)
        return {self._areas.getLaneID(detector): detector for detector in built} | {
            lane: named[lane] for lane in lanes if named.get(lane)
        }
