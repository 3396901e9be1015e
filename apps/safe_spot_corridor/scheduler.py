"""The traffic centre: it holds each scheduled takeover back until a safe spot is in reach."""

import numpy as np

from apps.common.reports import Report
from apps.no_ad_zone import TakeoverScheduler
from apps.no_ad_zone.schedule import last_point
from apps.safe_spot_corridor import assignment
from apps.safe_spot_corridor.assignment import ParkingArea, Situation
from apps.safe_spots.reservations import Reservations
from bridge import Objects, RoadUser
from messages import SafeSpot, SafeSpotAdvice, TakeoverAdvice

_FORGET_AFTER = 120.0  # seconds without a report
_BESIDE = 6.0  # metres from the right lane's middle, within which a vehicle counts as parked
_NOISE = 1.0  # metres


class SafeSpotScheduler(TakeoverScheduler):
    """Schedules takeovers, and gives each a parking area and a lead time that ends there."""

    class Params(assignment.Assignment, TakeoverScheduler.Params):
        """The schedule's parameters, and the assignment's."""

    params: Params

    def start(self) -> None:
        super().start()
        self._reservations = Reservations()
        self._due: dict[int, tuple[Report, float]] = {}  # with its x_1

    def request_takeover(self, user: RoadUser, point: float, valid: float) -> None:
        if self.params.parking_areas:
            self._due[user.station] = Report(user, self.now), point
        else:
            super().request_takeover(user, point, valid)

    def step(self) -> None:
        super().step()
        if not self.params.parking_areas:
            return
        everyone = self.ldm.objects()
        traffic = everyone.on(self._road)
        self._reservations.update(traffic, self.now)
        for station, (known, point) in list(self._due.items()):
            heard = traffic.find(station)
            report = Report(heard, self.now) if heard else known
            self._due[station] = report, point
            user = report.user._replace(position=report.position(self.now))
            lost = self.now - known.time > _FORGET_AFTER
            if report.handed_over or lost or self._assign(user, point, traffic, everyone):
                del self._due[station]

    def _assign(self, user: RoadUser, point: float, traffic: Objects, everyone: Objects) -> bool:
        """Steps A to D. Returns whether the takeover has been requested."""
        rules = self.params
        limit = self._road.lanes_at(user.position)[0].speed_limit
        last = last_point(rules, user.speed, limit)
        soonest = user.position + rules.notice * user.speed
        now = _situation(user, max(min(max(point, soonest), last), user.position), traffic)
        options = []
        for area in rules.parking_areas:
            lead = assignment.tailored_lead_time(rules, now, area.start)
            if lead is not None and (free := self._free_places(area, everyone)) > 0:
                between = (traffic.position > user.position) & (traffic.position < area.start)
                worth = assignment.score(rules, area.start - now.position, int(between.sum()), free)
                options.append((worth, lead, area))
        if options:
            _, lead, area = max(options, key=lambda option: option[0])
            self._advise(user, now.position, lead, area)
        elif soonest >= last:
            super().request_takeover(user, now.position, max(rules.notice, self.period))
        return bool(options) or soonest >= last

    def _advise(self, user: RoadUser, point: float, lead: float, area: ParkingArea) -> None:
        start = self._road.place(area.start)
        spot = SafeSpot(id=area.id, start=start, length=area.length, parking_area=area.id)
        self._reservations.reserve(user.station, spot, self.now)
        # Any later, and this lead time would carry the vehicle into the zone.
        spare = assignment.time_to_spare(self.params, user.position, user.speed) - lead
        valid = min(max(spare, self.period), _FORGET_AFTER)
        takeover = TakeoverAdvice(at=self._road.place(point), lead_time=lead)
        self.advise(user.station, takeover, valid=valid)
        self.advise(user.station, SafeSpotAdvice(spot=spot), valid=valid + lead)
        self.record("lead_time", lead)

    def _free_places(self, area: ParkingArea, everyone: Objects) -> int:
        """A parked vehicle is off the air, so only cameras and CPMs tell of it."""
        position, lane = self._road.locate(everyone.x, everyone.y)
        along = (position >= area.start - _NOISE) & (position <= area.start + area.length + _NOISE)
        parked = 0
        for i in np.flatnonzero(along & (lane < 0)):
            x, y = self._road.point(float(position[i]))
            parked += bool(np.hypot(everyone.x[i] - x, everyone.y[i] - y) < _BESIDE)
        return area.capacity - parked - self._reservations.count(area.id)


def _situation(user: RoadUser, point: float, traffic: Objects) -> Situation:
    ahead = traffic[(traffic.lane == user.lane) & (traffic.position > user.position + user.length)]
    if not len(ahead):
        return Situation(point, user.speed)
    gap = ahead[0].position - ahead[0].length - user.position
    return Situation(point, user.speed, gap, ahead[0].speed)
