"""Departures, arrivals and the other lists of `traci.simulation`, as the centre learns of them."""

from collections import defaultdict
from typing import NamedTuple

from bridge.scripts.centre.classes import REPORTED_EVENTS
from bridge.scripts.centre.picture import Picture, Vehicle
from bridge.traffic.simulation import Traffic

EVENTS = (*REPORTED_EVENTS, "Loaded", "CollidingVehicles", "DepartedPerson", "ArrivedPerson")


class _News(NamedTuple):
    event: str
    vehicle: Vehicle
    report_ns: int  # the first report that tells of it


class Events:
    """As in SUMO, the lists hold all steps of the script's last `simulationStep`."""

    def __init__(self, traffic: Traffic, picture: Picture) -> None:
        self._traffic, self._picture = traffic, picture
        simulation = traffic.backend.api.simulation
        self._getters = {event: getattr(simulation, f"get{event}IDList") for event in EVENTS}
        self._step: dict[str, tuple[str, ...]] = {}  # SUMO's lists, as they were last seen
        self._true: dict[str, list[str]] = defaultdict(list)
        self._heard: dict[str, list[str]] = defaultdict(list)
        self._untold: list[_News] = []
        self._unconnected: set[str] = set()
        self._told_gone: list[Vehicle] = []

    def true(self, event: str) -> tuple[str, ...]:
        return tuple(self._true[event])

    def heard(self, event: str) -> tuple[str, ...]:
        if self._picture.perfect:
            return tuple(name for name in self._true[event] if name not in self._unconnected)
        return tuple(self._heard[event])

    def clear(self) -> None:
        """The script asks for the next step."""
        self._true.clear()
        self._heard.clear()
        for vehicle in self._told_gone:  # it could ask about them for one last turn
            self._picture.forget(vehicle)
        self._told_gone.clear()

    def after_change(self) -> None:
        """The script has added, moved or removed a vehicle, which SUMO lists until it steps."""
        for event in ("Loaded", "Departed", "Arrived"):
            names = self._getters[event]()
            new, self._step[event] = names[len(self._step[event]) :], names
            self._true[event] += new
            for name in new if event == "Arrived" else ():
                if vehicle := self._picture.leave(name):
                    self._heard[event] += [name] * vehicle.heard
                    self._picture.forget(vehicle)

    def after_step(self) -> None:
        picture, now_ns = self._picture, self._traffic.now_ns
        step = self._step = {event: getter() for event, getter in self._getters.items()}
        news = [_News("Arrived", v, v.sent_ns) for v in map(picture.leave, step["Arrived"]) if v]
        for vehicle in picture.join(step["Departed"]):
            news.append(_News("Departed", vehicle, now_ns))
            (self._unconnected.discard if vehicle.connected else self._unconnected.add)(
                vehicle.name
            )
        for event, names in step.items():
            if not names:
                continue
            self._true[event] += names
            for name in names if event in REPORTED_EVENTS[2:] else ():
                if known := picture.vehicles.get(name):
                    farewell = event == "StartingTeleport" and known.heard
                    news.append(_News(event, known, known.sent_ns if farewell else now_ns))
                    if event.endswith("Teleport"):
                        known.teleporting = event == "StartingTeleport"
        if not picture.perfect:
            self._untold += [item for item in news if item.vehicle.connected]

    def tell(self) -> None:
        """List what the reports have brought. A silent vehicle arrives once it is really gone."""
        picture, untold, self._untold = self._picture, self._untold, []
        for news in untold:
            event, vehicle, report_ns = news
            if not picture.is_followed(vehicle):
                continue
            missed = event == "Arrived" and picture.is_silent(vehicle)
            if vehicle.heard and (vehicle.heard_ns >= report_ns or missed):
                self._heard[event].append(vehicle.name)
                if event == "Arrived":
                    self._told_gone.append(vehicle)
                    picture.unlist(vehicle)
            else:
                self._untold.append(news)
