"""Scripted incidents. They are the experimenter's doing, and no app is told of them."""

from collections.abc import Generator, Iterator, Mapping
from contextlib import suppress

from bridge.api.road import Map
from bridge.clock import to_ns, to_seconds
from bridge.config.incidents import Incident
from bridge.config.references import require
from bridge.errors import InputError, warn
from bridge.traffic.commands import VehicleCommands
from bridge.traffic.simulation import Traffic

_STANDING = 0.01  # m/s


def check_incidents(incidents: Mapping[str, Incident], network: Map) -> None:
    for name, incident in incidents.items():
        if incident.edge is None:
            continue
        key, edges = f"incidents.{name}", [edge for edge in network.edges if edge[0] != ":"]
        require(f"{key}.edge", [incident.edge], edges, "edge")
        lanes = network.edges[incident.edge]
        for part, most in (("lane", len(lanes) - 1), ("position", lanes[0].length)):
            if (value := getattr(incident, part) or 0) > most:
                raise InputError(
                    f"{key}.{part} = {value:g}: on '{incident.edge}' it should lie between 0 and "
                    f"{most:g}."
                )


class Incidents:
    def __init__(self, incidents: Mapping[str, Incident], network: Map, traffic: Traffic) -> None:
        self._incidents, self._map, self._traffic = incidents, network, traffic
        self._vehicle, self._commands = traffic.backend.api.vehicle, VehicleCommands(traffic)
        self.happened: dict[str, dict[str, str | float]] = {}  # to which vehicle, and when
        self._courses = [self._course(name, incident) for name, incident in incidents.items()]

    def step(self) -> None:
        """Call before each traffic step, after the apps' commands, which an incident overrules."""
        if self._courses:
            self._courses = [course for course in self._courses if next(course, False)]

    def warn_of_missed(self) -> None:
        for name, incident in self._incidents.items():
            if name not in self.happened:
                who = f"the vehicle '{incident.vehicle}'" if incident.vehicle else "any vehicle"
                place = " come by" if incident.edge else " drive"
                able = " in time to stop" * (incident.kind == "breakdown")
                warn(
                    f"incidents.{name} did not happen: from {incident.time:g} s on, the run did "
                    f"not see {who}{place}{able}. Check its time, on SUMO's clock, and its place."
                )

    def _course(self, name: str, incident: Incident) -> Generator[bool, None, None]:
        traffic = self._traffic
        strike = self._break_down if incident.kind == "breakdown" else self._passes
        while traffic.now_ns < to_ns(incident.time) or not (
            victim := next((v for v in self._candidates(incident) if strike(v, incident)), None)
        ):
            yield True
        self.happened[name] = {"vehicle": victim, "time": to_seconds(traffic.now_ns)}
        if incident.kind == "braking":
            left = incident.duration
            while victim in self._vehicle.getIDList() and left > 1e-9:
                traffic.speeds.brake(victim, incident.deceleration)
                yield True
                with suppress(traffic.backend.refusal):  # it has arrived
                    standing = self._vehicle.getSpeed(victim) < _STANDING
                    left -= to_seconds(traffic.step_ns) * standing
            with suppress(traffic.backend.refusal):
                traffic.speeds.set([victim], [-1.0])

    def _candidates(self, incident: Incident) -> Iterator[str]:
        """From downstream up."""
        vehicle = self._vehicle
        if incident.edge is None:
            names = vehicle.getIDList()
        else:
            names = self._traffic.backend.api.edge.getLastStepVehicleIDs(incident.edge)
        names = [name for name in names if incident.vehicle in (None, name)]
        for name in sorted(names, key=vehicle.getLanePosition, reverse=True):
            if incident.lane in (None, vehicle.getLaneIndex(name)) and not vehicle.isStopped(name):
                yield name

    def _place(self, edge: str, incident: Incident) -> float:
        middle = self._map.edges[edge][0].length / 2
        return middle if incident.position is None else incident.position

    def _passes(self, name: str, incident: Incident) -> bool:
        if incident.edge is None:
            return True
        beyond = self._vehicle.getLanePosition(name) - self._place(incident.edge, incident)
        return bool(0 <= beyond <= self._vehicle.getSpeed(name) * to_seconds(self._traffic.step_ns))

    def _break_down(self, name: str, incident: Incident) -> bool:
        """As a stop of SUMO's, so that others pass it and it is never teleported."""
        edge, lane, here, _ = self._traffic.whereabouts(name)
        speed, step = self._vehicle.getSpeed(name), to_seconds(self._traffic.step_ns)
        nearest = here + speed * (speed / (2 * self._vehicle.getDecel(name)) + step)
        if edge.startswith(":") or edge not in self._map.edges:
            return False
        place = self._place(edge, incident) if incident.edge else nearest + 1
        if not nearest <= place <= self._map.edges[edge][lane].length:
            return False
        try:
            self._commands.stop_at(name, edge, place, lane, incident.duration)
        except self._traffic.backend.refusal:
            return False
        return True
