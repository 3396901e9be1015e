"""The traffic centre, which knows only what vehicles report."""

from pydantic import Field

from apps.common.driving import STANDING
from apps.common.reports import Roster
from bridge import CentreApp, Parameters, RoadUser
from messages import Denm, Place, StationType

_MEMORY = 30.0  # seconds for which a standing vehicle may go unheard
_VALIDITY = 60.0
_CALLS_AT_STOPS = (StationType.BUS, StationType.TRAM, StationType.PEDESTRIAN)


class HazardCentre(CentreApp):
    """An edge is blocked while a vehicle on it has stood for longer than a red light lasts."""

    class Params(Parameters):
        patience: float = Field(default=90.0, gt=0)  # it should exceed the longest red
        repetition: float = Field(default=1.0, ge=0.1, le=30)

    params: Params

    def start(self) -> None:
        self._standing_since: Roster[float] = Roster(_MEMORY)
        self._blocking: Roster[tuple[str, RoadUser]] = Roster(_MEMORY)
        self._announced: dict[str, tuple[Denm, float]] = {}
        self.count("hazards_announced", 0)

    def step(self) -> None:
        self._note_reports()
        blocked = dict(self._blocking.values())
        for edge in sorted(self._announced.keys() - blocked.keys()):
            self.cancel(self._announced.pop(edge)[0], every=self.params.repetition)
        for edge, user in blocked.items():
            if edge not in self._announced:
                self.count("hazards_announced")
                place = Place(road=edge, position=user.position)
                cause = Denm.STATIONARY_VEHICLE
                self._announce(Denm(cause=cause, x=user.x, y=user.y, start=place))
            elif self.now - self._announced[edge][1] >= _VALIDITY / 2:
                self._announce(self._announced[edge][0])

    def _note_reports(self) -> None:
        heard = self.ldm.objects()
        for station in heard.station[heard.speed >= STANDING].tolist():
            self._standing_since.pop(station, None)
            self._blocking.pop(station, None)
        standing = heard[(heard.speed < STANDING) & (heard.station > 0)]
        for edge, users in standing.by_edge(self.map).items():
            for user in users:
                since = self._standing_since.get(user.station, self.now)
                self._standing_since.note(user.station, since, self.now)
                overdue = self.now - since >= self.params.patience
                if overdue and user.type not in _CALLS_AT_STOPS and not edge.startswith(":"):
                    self._blocking.note(user.station, (edge, user), self.now)
        self._standing_since.forget_old(self.now)
        self._blocking.forget_old(self.now)

    def _announce(self, denm: Denm) -> None:
        denm.validity = _VALIDITY
        self._announced[denm.start.road] = self.warn(denm, every=self.params.repetition), self.now
