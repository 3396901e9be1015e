"""What apps can tell SUMO. A public method here is a command of the app protocol."""

import math
from collections import defaultdict
from functools import cached_property, partial

from bridge.traffic.routing import reroute
from bridge.traffic.signals.calls import Calls
from bridge.traffic.signals.programme import Control, self_organises
from bridge.traffic.simulation import Traffic


class VehicleCommands:
    """The first argument is always the commanding vehicle itself."""

    MAY_BE_REFUSED = frozenset({"change_lane", "stop_at", "park_at", "drive_on", "set_route"})
    """Whether these work depends on where the vehicle is, so a refusal is no fault of the app."""

    def __init__(self, traffic: Traffic) -> None:
        self._vehicle, self._types = traffic.backend.api.vehicle, traffic.backend.api.vehicletype
        self._takeovers, self._speeds = traffic.takeovers, traffic.speeds
        self._stops = traffic.stops
        self._travel_times: dict[str, dict[str, float]] = defaultdict(dict)  # for the next reroute

    def hand_over(self, name: str, lead_time: float) -> None:
        self._takeovers.hand_over(name, lead_time)

    def resume_automation(self, name: str) -> None:
        self._takeovers.resume_automation(name)

    def start_mrm(self, name: str) -> None:
        self._takeovers.start_mrm(name)

    def set_takeover_parameter(self, name: str, key: str, value: str) -> None:
        self._takeovers.set_takeover_parameter(name, key, value)

    def set_speed(self, name: str, speed: float) -> None:
        self._speeds.set([name], [float(speed)])

    def brake(self, name: str, deceleration: float) -> None:
        self._speeds.brake(name, float(deceleration))

    def change_lane(self, name: str, lane: int, duration: float) -> None:
        self._vehicle.changeLane(name, int(lane), float(duration))

    def open_gap(
        self, name: str, time: float, space: float, duration: float, rate: float, braking: float
    ) -> None:
        if time >= self._vehicle.getTau(name):  # SUMO rejects a gap below the vehicle's own
            self._vehicle.openGap(name, *map(float, (time, space, duration, rate, braking)))

    def close_gap(self, name: str) -> None:
        self._vehicle.deactivateGapControl(name)

    def stop_at(self, name: str, edge: str, position: float, lane: int, duration: float) -> None:
        with self._stops.commanding(name):
            self._vehicle.setStop(name, edge, float(position), int(lane), float(duration))
        self._takeovers.head_for_stop(name)

    def park_at(self, name: str, parking_area: str, duration: float) -> None:
        with self._stops.commanding(name):
            self._vehicle.setParkingAreaStop(name, parking_area, float(duration))
        self._takeovers.head_for_stop(name)

    def drive_on(self, name: str) -> None:
        if self._vehicle.isStopped(name):
            self._vehicle.resume(name)
        elif self._vehicle.getStops(name, 1):
            self._vehicle.replaceStop(name, 0, "")

    def set_route(self, name: str, *edges: str) -> None:
        self._vehicle.setRoute(name, list(edges))

    def set_travel_time(self, name: str, edge: str, seconds: float) -> None:
        self._travel_times[name][edge] = float(seconds)

    def reroute(self, name: str) -> None:
        reroute(self._vehicle, name, self._travel_times.pop(name, {}))

    def set_vehicle_class(self, name: str, vehicle_class: str) -> None:
        def apply() -> None:
            self._vehicle.setVehicleClass(name, vehicle_class)
            self._vehicle.updateBestLanes(name)

        self._takeovers.keep(name, "class", apply)

    def set_time_gap(self, name: str, seconds: float) -> None:
        def apply() -> None:
            kind = self._vehicle.getTypeID(name).removesuffix(f"@{name}")  # not its private copy
            self._vehicle.setTau(name, self._types.getTau(kind) if seconds < 0 else float(seconds))

        if not (0 < seconds < 3600 or seconds == -1):
            raise ValueError("a time gap should lie above 0 and below 3600 s")
        self._takeovers.keep(name, "time_gap", apply)

    def set_speed_mode(self, name: str, mode: int) -> None:
        self._vehicle.setSpeedMode(name, int(mode))

    def set_lane_change_mode(self, name: str, mode: int) -> None:
        apply = partial(self._vehicle.setLaneChangeMode, name, int(mode))
        self._takeovers.keep(name, "lane_change_mode", apply)

    def set_assertiveness(self, name: str, factor: float) -> None:
        vehicle, key, kept = self._vehicle, "laneChangeModel.lcAssertive", "v2xbridge.lcAssertive"
        own = vehicle.getParameter(name, kept) or vehicle.getParameter(name, key)
        vehicle.setParameter(name, kept, own)
        vehicle.setParameter(name, key, str(factor) if factor > 0 else own)


class RoadsideCommands:
    """The first argument is a signal or a lane, which must be wired to the commanding RSU."""

    def __init__(self, traffic: Traffic) -> None:
        self._api, self._limits = traffic.backend.api, traffic.limits
        self._signal_ends, self._calls = traffic.signal_ends, Calls(self._api)

    def set_signal(self, signal: str, state: str) -> None:
        self._api.trafficlight.setRedYellowGreenState(signal, state)

    def set_signal_phase(self, signal: str, phase: int, duration: float) -> None:
        self._api.trafficlight.setPhase(signal, int(phase))
        if duration >= 0:
            self._api.trafficlight.setPhaseDuration(signal, float(duration))

    def set_signal_duration(self, signal: str, phase: int, duration: float) -> None:
        lights, step = self._api.trafficlight, self._api.simulation.getDeltaT()
        if lights.getPhase(signal) != phase:
            return
        steps = max(math.ceil((duration - lights.getSpentDuration(signal)) / step - 1e-6), 0)
        name = lights.getProgram(signal)
        logic = next(one for one in lights.getAllProgramLogics(signal) if one.programID == name)
        decides_anew = logic.type == Control.DELAY_BASED or self_organises(logic.type)
        if not steps and decides_anew:
            lights.setPhase(signal, (int(phase) + 1) % len(logic.phases))
        else:
            lights.setPhaseDuration(signal, steps * step)
            self._signal_ends[signal] = int(phase), lights.getNextSwitch(signal)

    def set_signal_calls(self, signal: str, calls: str) -> None:
        self._calls.place(signal, calls)

    def set_signal_programme(self, signal: str, programme: str) -> None:
        self._api.trafficlight.setProgram(signal, programme)

    def set_speed_limit(self, lane: str, speed: float) -> None:
        self._limits.watch()
        self._api.lane.setMaxSpeed(lane, float(speed))

    def allow(self, lane: str, *classes: str) -> None:
        """SUMO leaves the lanes within junctions as netconvert made them: as strict as both ends.

        So these follow too, except those that have a rule of their own, such as a banned turn.
        """
        lanes = self._api.lane

        def barred(*names: str) -> list[str]:
            return sorted({kind for name in names for kind in lanes.getDisallowed(name)})

        joints = [(via, ends) for via, ends in self._joints[lane] if barred(via) == barred(*ends)]
        lanes.setAllowed(lane, list(classes))
        for via, ends in joints:
            lanes.setDisallowed(via, barred(*ends))
        # Only a change of their own edge makes vehicles plan their lanes anew.
        for end in sorted({end for _, ends in joints for end in ends}):
            lanes.setDisallowed(end, barred(end))

    @cached_property
    def _joints(self) -> dict[str, list[tuple[str, tuple[str, str]]]]:
        """For each lane, the lanes within junctions that lead to it or from it, with their ends."""
        lanes, joints = self._api.lane, defaultdict(list)
        for source in lanes.getIDList():
            for target, _, _, _, via, *_ in () if source[0] == ":" else lanes.getLinks(source):
                while via:
                    for end in (source, target):
                        joints[end].append((via, (source, target)))
                    via = lanes.getLinks(via)[0][4]
        return joints
