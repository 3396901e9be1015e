"""The app of a bus or an emergency vehicle."""

from pydantic import Field

from apps.common.signals import SignalFinder
from apps.signal_broadcast import Approach
from bridge import Parameters, Received
from messages import Mapem, Srem, Ssem

_COUNTED = {Ssem.GRANTED: "priority_grants", Ssem.REJECTED: "priority_rejections"}
_STANDING = 1.0  # m/s
_RENEWAL = 2.0  # seconds after which an answered request is sent again
_DRIFT_NS = 10**9  # of the arrival, from which it is updated


class PriorityRequester(SignalFinder):
    """Asks the next junction for green until it has answered, and cancels behind the stop line."""

    class Params(Parameters):
        range: float = Field(default=250.0, gt=0)  # metres before the stop line

    params: Params

    def start(self) -> None:
        super().start()
        self._open: Srem | None = None
        self._edge, self._number, self._answers = "", 0, set[int]()
        self._sent_at = self._quiet_until = 0.0
        for name in ("priority_requests", *_COUNTED.values()):
            self.count(name, 0)

    def step(self) -> None:
        ahead = self.next_signal(self.params.range)
        edge = self.map.lanes[ahead[1].lane].edge if ahead else ""
        if self._open and edge != self._edge:
            self._open.type, self._open.sequence = Srem.CANCELLATION, self._next_sequence()
            self.send(self._open)
            self._open = None
        if ahead:
            self._edge = edge
            self._ask(*ahead)

    def on_ssem(self, message: Received[Ssem]) -> None:
        if not (srem := self._open) or message.content.junction != srem.junction:
            return
        for answer in message.content.answers:
            if (answer.station, answer.request) == (self.station, srem.request):
                if answer.sequence == srem.sequence:
                    self._quiet_until = self._sent_at + _RENEWAL
                if answer.status in _COUNTED and answer.status not in self._answers:
                    self._answers.add(answer.status)
                    self.count(_COUNTED[answer.status])

    def _ask(self, mapem: Mapem, approach: Approach) -> None:
        places = {lane.id: place for place, lane in enumerate(mapem.lanes, 1)}
        ways = mapem.lanes[places[approach.lane] - 1].connections
        to = next(way.to_lane for way in ways if way.signal_group == approach.signal_group)
        role = Srem.EMERGENCY if self.vehicle_class == "emergency" else Srem.PUBLIC_TRANSPORT
        srem = Srem(junction=mapem.id, role=role)
        srem.from_lane, srem.to_lane, ego = places[approach.lane], places.get(to, 0), self.ego
        if ego.speed > _STANDING:  # in a queue or at its stop, it cannot tell
            pace = (ego.speed + max(ego.desired_speed, ego.speed)) / 2
            srem.arrival_ns = round((self.now + approach.distance / pace) * 1e9)
        if not (last := self._open):
            self._number, self._answers = (self._number + 1) % 256, set()
            srem.request, srem.type = self._number, Srem.REQUEST
            self.count("priority_requests")
        elif abs(srem.arrival_ns - last.arrival_ns) > _DRIFT_NS or srem.from_lane != last.from_lane:
            srem.request, srem.type, srem.sequence = (
                last.request,
                Srem.UPDATE,
                self._next_sequence(),
            )
        elif self.now < self._quiet_until:
            return
        else:
            srem = last
        self._open, self._sent_at, self._quiet_until = srem, self.now, 0.0
        self.send(srem)

    def _next_sequence(self) -> int:
        return (self._open.sequence + 1) % 128 if self._open else 0
