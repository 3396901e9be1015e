"""The roadside app."""

from itertools import count

from pydantic import Field

from apps.signal_broadcast.builders import build_mapems, build_spatem
from apps.signal_broadcast.queues import queue_lengths
from bridge import Parameters, Process, RoadsideApp
from messages import Mapem

_QUEUE_INTERVAL = 1.0


class SignalBroadcast(RoadsideApp):
    """Publishes a MAPEM and a SPATEM for each signal that is wired to its RSU."""

    class Params(Parameters):
        mapem_interval: float = Field(default=1.0, ge=0.01)
        spatem_interval: float = Field(default=0.5, ge=0.01, le=2)  # a SPATEM holds for 3 s
        queues: bool = False  # tell the queue lengths that the RSU sees and hears of

    params: Params

    def start(self) -> None:
        self._parts = [
            (name, mapem)
            for name in self.signals
            for mapem in build_mapems(name, self.signal(name), self.map)
        ]
        # Each at a moment of its own: RSUs that all sent in step would collide in every round.
        for name, mapem in self._parts:
            self.env.process(self._send_map(mapem))
            self.env.process(self._send_times(name, mapem))

    def _send_map(self, mapem: Mapem) -> Process:
        yield self.env.timeout(self.random.uniform(0, self.params.mapem_interval))
        self.publish(mapem, every=self.params.mapem_interval)

    def _send_times(self, name: str, mapem: Mapem) -> Process:
        interval = self.params.spatem_interval
        yield self.env.timeout(self.random.uniform(0, interval))
        told, queues = None, dict[int, int]()
        for turn in count():
            if self.params.queues and turn % max(round(_QUEUE_INTERVAL / interval), 1) == 0:
                queues = queue_lengths(mapem, self.ldm.objects(), self.map)
            signal = self.signal(name)
            news = signal.state, signal.phase, round(self.now + signal.remaining, 3), queues
            if news != told:
                spatem = build_spatem(name, signal, self.now, mapem, queues)
                self.publish(spatem, every=interval)
                phases = (phase for group in spatem.groups for phase in group.phases)
                # Exact times hold for the whole phase, so such a SPATEM only needs repeating.
                told = news if all(p.min_end_ns == p.max_end_ns for p in phases) else None
            yield self.env.timeout(interval)
