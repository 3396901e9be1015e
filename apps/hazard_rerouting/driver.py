"""The driver who hears of a blocked road."""

from pydantic import Field

from apps.common.drivers import Driver
from bridge import Received
from messages import Denm

_ON_A_LINE = ("bus", "tram", "rail", "rail_urban", "rail_electric", "rail_fast", "subway")


class Rerouter(Driver):
    """Looks for another route when a DENM names an edge that lies ahead."""

    class Params(Driver.Params):
        expected_delay: float = Field(default=600.0, gt=0, le=1e6)  # on a blocked edge

    params: Params

    def start(self) -> None:
        self._weighed: set[str] = set()

    def on_denm(self, message: Received[Denm]) -> None:
        edge = message.content.start.road
        if edge not in self._weighed and edge in self._blocked() and edge in self.route()[1:]:
            self._weighed.add(edge)
            if self.vehicle_class not in _ON_A_LINE:
                self.react(self._reroute)

    def _reroute(self) -> None:
        self.count("route_searches")
        times = dict.fromkeys(self._blocked(), self.params.expected_delay)
        self.vehicle.reroute(travel_times=times)

    def _blocked(self) -> list[str]:
        stalled = (denm for denm in self.ldm.denms() if denm.cause == Denm.STATIONARY_VEHICLE)
        return [denm.start.road for denm in stalled if denm.start.road in self.map.edges]
