"""The centre's picture of the traffic: the last report that it has of each vehicle.

While that report is of the current step, SUMO's own answer is the same, and is passed through.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from bridge.clock import NEVER, to_ns
from bridge.config.script import Script
from bridge.runtime.world import World
from bridge.scripts.centre.radio import NEAREST, Radio
from bridge.scripts.centre.tally import UNHEARD, UNREPORTED, Tally
from bridge.scripts.centre.timing import Timing
from bridge.scripts.centre.variables import Key, Variables, blank
from bridge.traffic.dialect import Refusal

_NOT_YET = -NEVER


@dataclass(eq=False, slots=True)
class Vehicle:
    name: str
    station: int
    connected: bool
    gone: bool = False
    teleporting: bool = False
    sent_ns: int = _NOT_YET  # its last report
    carried_out: int = 0  # the number of the last command that it has got
    # What the centre knows.
    heard_ns: int = _NOT_YET  # when the newest report that arrived was made
    contact_ns: int = _NOT_YET  # when it arrived
    columns: dict[Key, list[Any]] = field(default_factory=dict)
    row: int = 0
    rsu: int = NEAREST
    acknowledged: int = 0

    @property
    def heard(self) -> bool:
        return self.heard_ns != _NOT_YET


class _Report(NamedTuple):
    vehicle: Vehicle
    made_ns: int
    columns: dict[Key, list[Any]]
    row: int
    carried_out: int


class Picture:
    def __init__(
        self, world: World, script: Script, timing: Timing, radio: Radio, tally: Tally
    ) -> None:
        self._world, self._traffic, self._radio, self._tally = world, world.traffic, radio, tally
        self._every = timing.steps_per_report
        self._silence_ns = to_ns(script.max_age) + self._every * world.traffic.step_ns
        channel = world.scenario.channel
        self._transit_ns = to_ns(channel.latency + channel.jitter) + timing.backhaul_ns
        self.variables = Variables(world)
        self.perfect = radio.lossless and self._every == 1
        """Every connected vehicle is always current, so no report needs to be kept."""
        self.complete = True  # the picture is the truth
        self.vehicles: dict[str, Vehicle] = {}  # all that the script may still ask about
        self.on_forget: Callable[[str], None] = lambda name: None
        self._present: dict[str, Vehicle] = {}
        self._followed: dict[Vehicle, None] = {}  # connected, and there or still believed to be
        self._listed: dict[str, Vehicle] | None = None
        self._positions: tuple[object, dict[str, tuple[float, float]]] = None, {}
        self.sent = self.received = self._vehicle_steps = self._known_steps = 0

    def join(self, departed: Iterable[str]) -> list[Vehicle]:
        """Take in the vehicles that are new on the road: these first, in their order."""
        stations, joined = self._world.stations, []
        if len(stations.vehicles) == len(self._present):
            return []
        new = stations.vehicles.keys() - self._present.keys()
        for name in dict.fromkeys([*filter(new.__contains__, departed), *sorted(new)]):
            station = stations.vehicles[name]
            vehicle = Vehicle(name, station.id, station.outfit.connected)
            self._present[name] = self.vehicles[name] = vehicle
            if vehicle.connected:
                stations.set(name, stays_on=True)  # an idle taxi must still be heard
                self._followed[vehicle] = None
                if self.perfect:
                    vehicle.heard_ns = vehicle.contact_ns = NEVER
            joined.append(vehicle)
        return joined

    def leave(self, name: str) -> Vehicle | None:
        if vehicle := self._present.pop(name, None):
            vehicle.gone = True
            if self.perfect and vehicle.connected:
                self.forget(vehicle)
            elif not vehicle.heard:
                self.on_forget(name)
        return vehicle

    def unlist(self, vehicle: Vehicle) -> None:
        """The script is told that it is gone."""
        self._followed.pop(vehicle, None)
        self._listed = None
        if self.vehicles.get(vehicle.name) is vehicle:
            self.on_forget(vehicle.name)

    def forget(self, vehicle: Vehicle) -> None:
        """From now on, SUMO refuses calls about it."""
        self.unlist(vehicle)
        if self.vehicles.get(vehicle.name) is vehicle:
            del self.vehicles[vehicle.name]

    def report(self) -> None:
        """Let the vehicles whose turn it is send their state."""
        payload, now_ns = self.variables.payload_bytes, self._traffic.now_ns
        if self.perfect:
            rows = self._world.stations.table.rows
            senders = rows["id"][rows["stays_on"] & rows["present"]]
            self._radio.send(senders, NEAREST, payload, True)
            self.sent = self.received = self.sent + len(senders)
            return
        step = now_ns // self._traffic.step_ns
        due = [
            vehicle
            for vehicle in self._followed
            if not (vehicle.gone or vehicle.teleporting or (step + vehicle.station) % self._every)
        ]
        columns = self.variables.read([vehicle.name for vehicle in due])
        reports = [_Report(v, now_ns, columns, row, v.carried_out) for row, v in enumerate(due)]
        for vehicle in due:
            vehicle.sent_ns = now_ns
        self.sent += len(due)
        self._radio.send([v.station for v in due], NEAREST, payload, True, self._hear, reports)

    def refresh(self) -> None:
        """After a step's reports have had their time."""
        self._listed = None
        known, now_ns = len(self._followed), self._traffic.now_ns
        self.complete = known == len(self._present) and not self._world.scenario.gnss.sigma
        if not self.perfect:
            overdue_ns = now_ns - self._silence_ns - self._transit_ns
            for vehicle in [v for v in self._followed if v.gone and not v.heard]:
                if vehicle.sent_ns < overdue_ns:
                    del self._followed[vehicle]
            self.complete &= all(vehicle.heard_ns == now_ns for vehicle in self._followed)
            known = sum(not vehicle.gone for vehicle in self.listed().values())
        self._vehicle_steps += len(self._present)
        self._known_steps += known

    @property
    def known_share(self) -> float | None:
        return self._known_steps / self._vehicle_steps if self._vehicle_steps else None

    def is_followed(self, vehicle: Vehicle) -> bool:
        return vehicle in self._followed

    def is_current(self, vehicle: Vehicle) -> bool:
        return vehicle.heard_ns >= self._traffic.now_ns

    def is_silent(self, vehicle: Vehicle) -> bool:
        return self._traffic.now_ns - vehicle.contact_ns >= self._silence_ns

    def listed(self) -> dict[str, Vehicle]:
        """Those that the centre takes to be on the road, in SUMO's order.

        The last report before a vehicle arrives or teleports says so.
        """
        if self._listed is None:
            found = {
                v.name: v
                for v in self._followed
                if v.heard
                and not self.is_silent(v)
                and not ((v.gone or v.teleporting) and v.heard_ns >= v.sent_ns)
            }
            self._listed = {name: found[name] for name in sorted(found)}
        return self._listed

    def positions(self) -> dict[str, tuple[float, float]]:
        """Of all that are listed."""
        if self._positions[0] is not (listed := self.listed()):
            self._positions = listed, {name: self.ask(name, "getPosition") for name in listed}
        return self._positions[1]

    def ask(self, name: str, getter: str, args: tuple[Any, ...] = ()) -> Any:
        """What `traci.vehicle.GETTER(name, *args)` gives the script."""
        key = self.variables.want(getter, args)
        vehicle = self.vehicles.get(name)
        if vehicle is not None:  # else it is still the experimenter's, or SUMO will refuse
            age_ns = self._traffic.now_ns - vehicle.heard_ns
            if age_ns <= 0:
                self._tally.ages_ns[0] += 1
            elif (column := vehicle.columns.get(key)) is not None:
                self._tally.ages_ns[age_ns] += 1
                if isinstance(value := column[vehicle.row], Refusal):
                    raise Refusal(str(value))
                return value
            else:
                self._tally.truth(f"vehicle.{getter}", UNREPORTED if vehicle.heard else UNHEARD)
                if vehicle.gone:
                    return blank(getter)
        return self.variables.getter(getter)(name, *args)

    def _hear(self, report: _Report, rsu: int) -> None:
        vehicle = report.vehicle
        self.received += 1
        if report.made_ns > vehicle.heard_ns and vehicle in self._followed:
            vehicle.heard_ns, vehicle.contact_ns = report.made_ns, self._traffic.now_ns
            vehicle.columns, vehicle.row = report.columns, report.row
            vehicle.rsu, vehicle.acknowledged = rsu, report.carried_out
