"""A script's control commands: sent to a vehicle, passed down a wire, or dropped in a baseline."""

import re
from typing import Any

from bridge.scripts.centre.orders import Orders
from bridge.scripts.centre.picture import Picture
from bridge.scripts.centre.tally import BY_TYPE, TRUE_TIMES, Tally
from bridge.traffic.dialect import Call, positional
from bridge.traffic.simulation import Traffic

_CHANGES_A_LIMIT = re.compile(r"(lane|edge|vehicle|vehicletype)\.set(MaxSpeed|SpeedFactor|Type)")
_CHANGES_A_STOP = re.compile(r"vehicle\.((set|insert|replace).*Stop.*|rerouteParkingArea)")


class Control:
    def __init__(
        self, traffic: Traffic, picture: Picture, orders: Orders, tally: Tally, enabled: bool
    ) -> None:
        self._traffic, self._picture, self._orders, self._tally = traffic, picture, orders, tally
        self._enabled = enabled
        self.dropped = 0

    def to_vehicle(self, name: str, true: Call) -> Call:
        picture, later = self._picture, self._accounted(f"vehicle.{name}", true)

        def command(*args: Any, **keywords: Any) -> None:
            if keywords or not (args and picture.perfect):  # a mistake shows at the call
                args = positional("vehicle", name, args, keywords)
            vehicle = picture.vehicles.get(str(args[0]))
            if vehicle is None:  # before its departure, this is setting it up
                true(*args)
            elif self._allows():
                if name == "rerouteTraveltime" and all(args[1:]) and not picture.complete:
                    self._tally.truth(f"vehicle.{name}", TRUE_TIMES)
                self._orders.issue(vehicle, name, later, args[1:])

        return command

    def by_wire(self, call: str, true: Call) -> Call:
        accounted = self._accounted(call, true)
        return lambda *args, **keywords: accounted(*args, **keywords) if self._allows() else None

    def to_type(self, name: str, true: Call) -> Call:
        """Changing a type is set-up, unless vehicles of it are on the road."""
        call, vehicles = f"vehicletype.{name}", self._traffic.backend.api.vehicle
        accounted = self._accounted(call, true)

        def change(*args: Any, **keywords: Any) -> None:
            args = positional("vehicletype", name, args, keywords)
            if str(args[0]) not in map(vehicles.getTypeID, vehicles.getIDList()):
                true(*args)
            elif self._allows():
                if not self._picture.complete:
                    self._tally.truth(call, BY_TYPE)
                accounted(*args)

        return change

    def _allows(self) -> bool:
        self.dropped += not self._enabled
        return self._enabled

    def _accounted(self, call: str, true: Call) -> Call:
        """SUMO takes a lower limit or a stop for no loss of time. The KPIs must not."""
        traffic = self._traffic

        def limit(*args: Any, **keywords: Any) -> None:
            traffic.limits.watch()
            true(*args, **keywords)

        def stop(vehicle: str, *args: Any) -> None:
            with traffic.stops.commanding(vehicle):
                true(vehicle, *args)

        if _CHANGES_A_LIMIT.fullmatch(call):
            return limit
        return stop if _CHANGES_A_STOP.fullmatch(call) else true
