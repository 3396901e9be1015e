"""The detectors and signals that RSUs read, with a history for windows and backhaul delays."""

from collections import deque
from typing import Any, NamedTuple

from bridge.api.port import Detector
from bridge.api.signals import Signal
from bridge.clock import SECOND, to_ns, to_seconds
from bridge.config import Scenario
from bridge.config.inputs import sumo_options
from bridge.config.references import require
from bridge.config.sumocfg import split_paths
from bridge.errors import InputError
from bridge.traffic.network import network_file
from bridge.traffic.signals.controller import Controller
from bridge.traffic.signals.files import SignalFiles
from bridge.traffic.signals.reading import Reading
from bridge.traffic.simulation import Traffic

MAX_WINDOW = 900.0


class _Totals(NamedTuple):
    """A detector's sums since the begin, and its present state."""

    passed: int = 0
    speed_sum: float = 0.0
    speed_samples: int = 0
    occupied_steps: float = 0.0
    detected_ns: int = 0
    present: int = 0
    queue_length: float = 0.0


class _Sensor:
    """An induction loop or a lane-area detector."""

    def __init__(self, domain: Any, name: str, is_area: bool, traffic: Traffic, depth: int) -> None:
        self._domain, self._name, self._is_area = domain, name, is_area
        self._step = to_seconds(traffic.step_ns)
        self._on_it: frozenset[str] = frozenset()
        self.place = domain.getLaneID(name), domain.getPosition(name)
        self.history = deque([_Totals(detected_ns=traffic.now_ns)], depth)

    def read(self, now_ns: int) -> None:
        domain, name, before = self._domain, self._name, self.history[-1]
        if not (names := domain.getLastStepVehicleIDs(name)):
            self._on_it = frozenset()
            self.history.append(_Totals(*before[:5]) if before.present else before)
            return
        on_it = frozenset(names)
        arrivals, self._on_it = len(on_it - self._on_it), on_it
        # As in SUMO's outputs: a loop counts each vehicle's speed once, an area at every step.
        samples = len(on_it) if self._is_area else arrivals
        totals = _Totals(
            before.passed + arrivals,
            before.speed_sum + samples * max(domain.getLastStepMeanSpeed(name), 0.0),
            before.speed_samples + samples,
            before.occupied_steps + min(self._occupancy(now_ns), 1.0),
            now_ns,
            len(on_it),
            domain.getJamLengthMeters(name) if self._is_area else 0.0,
        )
        self.history.append(totals)

    def _occupancy(self, now_ns: int) -> float:
        """In the last step. For a loop, SUMO's getter is too low: a fifth at 50 km/h and 0.1 s."""
        if self._is_area:
            return max(float(self._domain.getLastStepOccupancy(self._name)) / 100, 0.0)
        end, covered = to_seconds(now_ns), 0.0
        for visit in self._domain.getVehicleData(self._name):
            entered, left = _times(visit)
            covered += max((end if left < 0 else left) - max(entered, end - self._step), 0.0)
        return covered / self._step


def _times(visit: Any) -> tuple[float, float]:
    """TraCI gives a tuple, libsumo an object."""
    return visit[2:4] if isinstance(visit, tuple) else (visit.entryTime, visit.leaveTime)


class Instruments:
    def __init__(self, scenario: Scenario, traffic: Traffic) -> None:
        self._traffic, self._api = traffic, traffic.backend.api
        areas = set(self._api.lanearea.getIDList())
        known = {*areas, *self._api.inductionloop.getIDList()}
        self._detectors: dict[str, _Sensor] = {}
        self._signals: dict[str, tuple[Controller, deque[Reading]]] = {}
        additional = split_paths(sumo_options(scenario).get("additional-files", ""))
        files = SignalFiles(network_file(scenario), additional)
        backhaul = max((app.backhaul for app in scenario.apps.values()), default=0.0)
        delay_steps = to_ns(backhaul) // traffic.step_ns + 3
        depth = to_ns(MAX_WINDOW) // traffic.step_ns + delay_steps
        for name, rsu in scenario.rsus.items():
            require(f"rsus.{name}.detectors", rsu.detectors, known, "detector")
            require(
                f"rsus.{name}.signals", rsu.signals, self._api.trafficlight.getIDList(), "signal"
            )
            for detector in rsu.detectors:
                is_area = detector in areas
                domain = self._api.lanearea if is_area else self._api.inductionloop
                self._detectors[detector] = _Sensor(domain, detector, is_area, traffic, depth)
            for signal in rsu.signals:
                controller = Controller(signal, traffic, files)
                self._signals[signal] = controller, deque([controller.read()], delay_steps)

    def update(self) -> None:
        for sensor in self._detectors.values():
            sensor.read(self._traffic.now_ns)
        for controller, readings in self._signals.values():
            readings.append(controller.read())

    def detector(self, name: str, window: float, at_ns: int) -> Detector:
        if not 0 <= window <= MAX_WINDOW:
            raise InputError(
                f"detector '{name}' has no window of {window:g} s. Ask for 0 to {MAX_WINDOW:g} s."
            )
        sensor, step_ns = self._detectors[name], self._traffic.step_ns
        last = self._index(sensor.history, at_ns)
        first = max(last - max(round(window * SECOND / step_ns), 1), 0)
        now, then, steps = sensor.history[last], sensor.history[first], max(last - first, 1)
        count, samples = now.passed - then.passed, now.speed_samples - then.speed_samples
        standing = 0.0 if now.present else None  # it has been on the loop since before the window
        return Detector(
            count,
            count * 3600 / to_seconds(steps * step_ns),
            (now.occupied_steps - then.occupied_steps) / steps,
            (now.speed_sum - then.speed_sum) / samples if samples else standing,
            now.present,
            max(to_seconds(at_ns - now.detected_ns), 0.0),
            now.queue_length,
            *sensor.place,
        )

    def signal(self, name: str, at_ns: int, now_ns: int) -> Signal:
        controller, history = self._signals[name]
        index = self._index(history, at_ns)
        read_ns = self._traffic.now_ns - (len(history) - 1 - index) * self._traffic.step_ns
        return controller.signal(history[index], read_ns, now_ns)

    def _index(self, history: deque[Any], at_ns: int) -> int:
        steps_back = max(-((at_ns - self._traffic.now_ns) // self._traffic.step_ns), 0)
        return max(len(history) - 1 - steps_back, 0)
