"""The measures of table 16 in TransAID D4.2, and their roll-back."""

from pydantic import Field

from apps.common.reports import Roster
from apps.intersection_incident import topology
from apps.intersection_incident.warning import IncidentWarning
from apps.signal_broadcast import build_mapem, build_spatem
from bridge import InputError
from messages import Automation, Denm, LaneAdvice

_NOTICE = 100.0  # metres before the lane-change zone from which advice is sent
_ADVICE_VALIDITY = 30.0
_FORGET_AFTER = 900.0


class IncidentManager(IncidentWarning):
    """Closes the lane, lowers the limit, moves the turn to the next lane and retimes the signal."""

    class Params(IncidentWarning.Params):
        signal: str = "junction"
        normal_programme: str = "normal"
        incident_programme: str = "incident"
        closure_edge: str = "safe_spot_zone"  # the lane is closed from here to the stop line
        lane_change_length: float = Field(default=300.0, ge=0)  # of the zone before the closure
        speed_limit_kmh: float = Field(default=30.0, gt=0)
        last_limited_edge: str | None = None  # default: the limit holds up to the stop line

    params: Params
    period = 0.5

    def start(self) -> None:
        super().start()
        params, road = self.params, self._road
        self._lane("closure_edge", params.closure_edge)
        edges = road.edges[road.edges.index(params.closure_edge) :]
        if params.incident_edge not in edges:
            raise InputError("closure_edge lies beyond incident_edge. Name that or an earlier one.")
        self._closed = [self._lane("road", edge) for edge in edges]
        last = params.last_limited_edge or edges[-1]
        if last not in edges:
            raise InputError(f"last_limited_edge: '{last}' is not closed. Use {', '.join(edges)}.")
        limited = edges[: edges.index(last) + 1]
        self._limited = [lane.id for edge in limited for lane in self.map.edges[edge]]
        self._closure = road.start_of(params.closure_edge)
        blocked = self._closed[-1]
        self._other = self.map.edges[blocked.edge][abs(blocked.number - 1)]
        signal = self.signal(params.signal)
        ways = topology.borrowed_ways(signal, self.map, blocked, self._other)
        self._turns = sorted(filter(None, (topology.entrance(self.map, way) for way in ways)))
        if not self._turns:
            raise InputError(
                f"signal '{params.signal}' has no link from lane '{self._other.id}' to where "
                f"'{blocked.id}' leads. Add that connection, and allow only 'authority' on it."
            )
        whole = build_mapem(params.signal, signal, self.map)
        self._limit = params.speed_limit_kmh / 3.6
        self._usual_map = topology.without(whole, ways)
        at_line = self._limit if self._other.id in self._limited else self._other.speed_limit
        self._incident_map = topology.during_incident(whole, blocked, self._other, at_line)
        self._active = self._retimed = False
        self._advised: Roster[None] = Roster(_FORGET_AFTER)

    def step(self) -> None:
        params = self.params
        signal = self.signal(params.signal)
        self.publish(self._incident_map if self._active else self._usual_map)
        self.publish(build_spatem(params.signal, signal, self.now), every=self.period)
        # Only as a cycle begins, when both programmes show the same: no amber is skipped.
        begins = signal.phase == 0 and signal.remaining > signal.phases[0][0] - 2 * self.period
        if self._retimed != self._active and begins:
            self._retimed = self._active
            programme = params.incident_programme if self._active else params.normal_programme
            self.set_signal_programme(params.signal, programme)
            self.set_signal_phase(params.signal, 0)
        if self._active:
            self._advise_lane()

    def _advise_lane(self) -> None:
        road, start = self._road, self._closure - self.params.lane_change_length
        advice = LaneAdvice(
            lane=self._other.number, start=road.place(start), end=road.place(self._closure)
        )
        traffic = self.ldm.objects().on(road, start - _NOTICE, self._closure)
        for station in traffic.station[traffic.automation == Automation.AUTOMATED].tolist():
            if station not in self._advised:
                self._advised.note(station, None, self.now)
                self.advise(station, advice, valid=_ADVICE_VALIDITY)
        self._advised.forget_old(self.now)

    def _describe(self) -> Denm:
        denm = super()._describe()
        denm.start.position, denm.length = self._closure, self._road.length - self._closure
        denm.speed_limit = self._limit
        return denm

    def _impose(self) -> None:
        self._switch(True)

    def _lift(self) -> None:
        self._switch(False)

    def _switch(self, active: bool) -> None:
        self._active = active
        for turn in self._turns:
            (self.open_lane if active else self.close_lane)(turn)
        for closed in self._closed:
            (self.close_lane if active else self.open_lane)(closed.id)
        for lane in self._limited:
            self.set_speed_limit(lane, self._limit if active else None)
