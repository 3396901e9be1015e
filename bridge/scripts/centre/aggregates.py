"""The totals of a lane or an edge, over the vehicles that the centre takes to be on it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import Any

from bridge.scripts.centre.picture import Picture
from bridge.scripts.centre.tally import Tally
from bridge.traffic.dialect import INVALID, Call

_HALTING = 0.1  # m/s, as in SUMO
_BLOCKED = 1e6  # SUMO's travel time for a lane on which all stand
_SLOWEST = 0.001
_OF_VEHICLES = {"LastStepLength": "Length", "LastStepOccupancy": "Length", "Traveltime": "Speed"}


class Aggregates:
    def __init__(self, api: Any, picture: Picture, tally: Tally) -> None:
        self._api, self._picture, self._tally = api, picture, tally
        self._stale: dict[str, list[tuple[float, str]]] | None = None

    def refresh(self) -> None:
        self._stale = None

    def getter(self, domain: str, name: str, true: Call) -> Call:
        """`true` is SUMO's own, which answers wherever the centre knows all."""
        quantity, picture = name.removeprefix("get"), self._picture
        if not quantity.startswith("LastStep") or quantity in _OF_VEHICLES:
            picture.variables.want(f"get{_OF_VEHICLES.get(quantity, quantity)}", ())

        def total(*args: Any, **keywords: Any) -> Any:
            answer, reports = true(*args, **keywords), 1  # which also refuses an unknown id
            if not picture.complete:
                place = str([*args, *keywords.values()][0])
                lanes = [place] if domain == "lane" else self._lanes(place)
                seen = [self._seen_on(lane) for lane in lanes]
                if not all(whole for _, whole in seen):
                    on = {lane: names for lane, (names, _) in zip(lanes, seen, strict=True)}
                    return self.rebuild(domain, quantity, on)
                reports = sum(len(names) for names, _ in seen)  # an empty lane has no age
            self._tally.ages_ns[0] += reports
            return answer

        return total

    def rebuild(self, domain: str, quantity: str, on: dict[str, list[str]]) -> Any:
        """SUMO's formula, for the vehicles on each of these lanes."""
        names, lanes = [name for some in on.values() for name in some], self._api.lane
        match quantity:
            case "LastStepVehicleIDs" | "LastStepVehicleNumber":
                self._values("LanePosition", names)  # for the age of the answer
                return tuple(names) if quantity.endswith("IDs") else len(names)
            case "LastStepHaltingNumber":
                return sum(speed < _HALTING for speed in self._values("Speed", names))
            case "LastStepLength":
                return fmean(self._values("Length", names) or [0.0])
            case "LastStepOccupancy":
                taken = (sum(self._values("Length", on[n])) / lanes.getLength(n) for n in on)
                return fmean(min(share, 1.0) for share in taken)
            case "LastStepMeanSpeed":
                return self._mean_speed(on)
            case "Traveltime":
                length, speed = lanes.getLength(next(iter(on))), self._mean_speed(on)
                if domain == "edge":
                    return length / max(speed, _SLOWEST)
                return length / speed if speed else _BLOCKED
            case "NoiseEmission":
                energy = sum(10 ** (level / 10) for level in self._values(quantity, names))
                return 10 * math.log10(energy) if energy else 0.0
        return float(sum(self._values(quantity, names)))

    def _mean_speed(self, on: dict[str, list[str]]) -> float:
        """An empty lane counts as one vehicle at the limit. One at a stop can be overtaken."""
        lanes, total, weights = self._api.lane, 0.0, 0
        for lane, names in on.items():
            moving = names
            if names and self._api.edge.getLaneNumber(lanes.getEdgeID(lane)) > 1:
                moving = [n for n in names if not self._picture.ask(n, "getStopState") & 1]
            speeds = self._values("Speed", moving) or [lanes.getMaxSpeed(lane)]
            weight = max(len(names), 1)
            total, weights = total + weight * sum(speeds) / len(speeds), weights + weight
        return total / weights

    def _values(self, variable: str, names: Sequence[str]) -> list[float]:
        values = (self._picture.ask(name, f"get{variable}") for name in names)
        return [value for value in values if value != INVALID]

    def _lanes(self, edge: str) -> list[str]:
        return [f"{edge}_{index}" for index in range(self._api.edge.getLaneNumber(edge))]

    def _seen_on(self, lane: str) -> tuple[list[str], bool]:
        """The vehicles from the lane's start to its end, and whether that is the truth."""
        picture = self._picture
        really, known = self._api.lane.getLastStepVehicleIDs(lane), picture.vehicles
        current = [name for name in really if name in known and picture.is_current(known[name])]
        if not (stale := self._stale_lanes().get(lane)):
            return current, len(current) == len(really)
        places = [(self._api.vehicle.getLanePosition(name), name) for name in current]
        return [name for _, name in sorted(places + stale)], False

    def _stale_lanes(self) -> dict[str, list[tuple[float, str]]]:
        if self._stale is None:
            self._stale = defaultdict(list)
            for name, vehicle in () if self._picture.perfect else self._picture.listed().items():
                if not self._picture.is_current(vehicle):
                    lane = vehicle.columns["getLaneID",][vehicle.row]
                    self._stale[lane].append(
                        (vehicle.columns["getLanePosition",][vehicle.row], name)
                    )
        return self._stale
