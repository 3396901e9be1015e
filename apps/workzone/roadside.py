"""The traffic centre: it warns of the works, reserves safe spots and advises lanes."""

import math
from dataclasses import dataclass

from pydantic import Field

from apps.common.reports import Roster
from apps.common.warning import denm_on, keep_warning
from apps.safe_spots.reservations import Reservations
from apps.workzone import rules
from bridge import CentreApp, RoadUser
from messages import Automation, Denm, LaneAdvice, Mapem, MapLane, SafeSpotAdvice

_DENM_INTERVAL = 0.5
_ADVICE_VALIDITY = 60.0
_SETTLING = 2.0  # seconds in the area: whoever is still automated has no need of a driver
_FORGET_AFTER = 120.0  # seconds without a report


class WorksWarning(CentreApp):
    """The day-one service: a DENM of the road works, and nothing else."""

    class Params(rules.Closure):
        area_length: float = Field(default=600.0, gt=0)  # the DENM's relevance radius

    params: Params

    def start(self) -> None:
        works, road = self.params, self.road(self.params.road)
        works.check(road)
        denm = denm_on(
            road,
            works.closure_start,
            works.closure_length,
            works.closed_lane,
            cause=Denm.ROADWORKS,
            radius=works.area_length,
            closed_lanes=[works.closed_lane],
        )
        self.env.process(keep_warning(self, denm, _DENM_INTERVAL))


@dataclass
class _Track:
    first_seen: float
    has_lane_advice: bool = False
    mrm_due: float | None = None  # set at its takeover: when to order an early MRM, or infinity


class WorksManager(CentreApp):
    """Publishes the safe spots, guides failing takeovers to them, and advises lanes."""

    class Params(rules.Guidance):
        """The works as the road operator knows them."""

    params: Params
    period = 0.2

    def start(self) -> None:
        self._road = self.road(self.params.road)
        self.params.check(self._road)
        self._spots = rules.safe_spots(self.params, self._road)
        self._reservations = Reservations()
        self._tracks: Roster[_Track] = Roster(_FORGET_AFTER)
        self._published: list[bool] | None = None

    def step(self) -> None:
        end = self.params.closure_start
        traffic = self.ldm.objects().on(self._road, end - self.params.area_length)
        self._reservations.update(traffic, self.now)
        approaching = [user for user in traffic if user.position <= end]
        for spot in self._spots:
            spot.occupied = rules.is_blocked(spot, approaching)
        reporting = (user for user in approaching if user.automation)
        # Whoever is in an MRM already chooses first, then those nearest to the works.
        for user in sorted(reporting, key=lambda u: (u.automation != Automation.MRM, -u.position)):
            track = self._tracks.get(user.station) or _Track(self.now)
            self._tracks.note(user.station, track, self.now)
            self._advise_lane(user, track)
            self._guide(user, track)
        self._publish()
        self._tracks.forget_old(self.now)

    def _advise_lane(self, user: RoadUser, track: _Track) -> None:
        works, automated = self.params, user.automation == Automation.AUTOMATED
        settled = self.now - track.first_seen >= _SETTLING
        if track.has_lane_advice and not automated:
            track.has_lane_advice = False
            self.advise(user.station, LaneAdvice(keep=True))  # for no time: it ends the earlier one
        elif works.lane_advice and automated and settled and not track.has_lane_advice:
            track.has_lane_advice = True
            keep = user.lane != works.closed_lane
            lane = user.lane if keep else works.open_lane
            advice = LaneAdvice(lane=lane, keep=keep, end=self._road.place(works.closure_start))
            self.advise(user.station, advice, valid=_ADVICE_VALIDITY)

    def _guide(self, user: RoadUser, track: _Track) -> None:
        works = self.params
        if user.automation not in (Automation.PREPARING, Automation.MRM):
            track.mrm_due = None
            return
        if track.mrm_due is None:
            early = rules.needs_early_mrm(works, user.position)
            track.mrm_due = self.now + works.critical_response_time if early else math.inf
        early = user.automation == Automation.PREPARING and math.isfinite(track.mrm_due)
        if user.station in self._reservations or (early and self.now < track.mrm_due):
            return
        reserved = [spot.id for spot in self._spots if self._reservations.count(spot.id)]
        motion = user.speed, works.mrm_deceleration
        if spot := rules.choose_spot(self._spots, reserved, user.position, *motion):
            self._reservations.reserve(user.station, spot, self.now)
            start = user.position if early else rules.last_mrm_point(spot, *motion)
            advice = SafeSpotAdvice(spot=spot, start_mrm=self._road.place(start))
            self.advise(user.station, advice, valid=_ADVICE_VALIDITY)

    def _publish(self) -> None:
        if (occupied := [spot.occupied for spot in self._spots]) == self._published:
            return
        self._published, works = occupied, self.params
        # A map in which the closed lane ends has no id for it.
        lanes = self._road.lanes_at(works.closure_start + works.closure_length / 2)
        closed = MapLane(
            id=next((lane.id for lane in lanes if lane.number == works.closed_lane), ""),
            index=works.closed_lane,
            start=self._road.place(works.closure_start),
            length=works.closure_length,
            closed=True,
        )
        self.publish(Mapem(id=self.station, lanes=[closed], safe_spots=self._spots))
