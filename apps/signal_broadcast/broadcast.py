"""The roadside app."""

from pydantic import Field

from apps.signal_broadcast.builders import build_mapems, build_spatem
from bridge import Parameters, RoadsideApp


class SignalBroadcast(RoadsideApp):
    """Publishes a MAPEM and a SPATEM for each signal that is wired to its RSU."""

    class Params(Parameters):
        mapem_interval: float = Field(default=1.0, ge=0.01)
        spatem_interval: float = Field(default=0.5, ge=0.01, le=2)  # a SPATEM holds for 3 s

    params: Params

    def start(self) -> None:
        self.period = self.params.spatem_interval
        self._parts = [
            (name, mapem)
            for name in self.signals
            for mapem in build_mapems(name, self.signal(name), self.map)
        ]
        for _, mapem in self._parts:
            self.publish(mapem, every=self.params.mapem_interval)

    def step(self) -> None:
        for name, mapem in self._parts:
            self.publish(build_spatem(name, self.signal(name), self.now, mapem), every=self.period)
