"""Our own scheduler, not the paper's: takeovers are spread over place, lane and time."""

from collections import Counter

from pydantic import Field

from apps.common.reports import Roster
from apps.no_ad_zone import schedule
from apps.no_ad_zone.announcement import announce
from bridge import CentreApp, RoadUser
from messages import Automation, TakeoverAdvice

_FORGET_AFTER = 600.0  # seconds
_GOLDEN = (5**0.5 - 1) / 2  # its multiples, modulo 1, lie evenly and far from their neighbours


class BalancedScheduler(CentreApp):
    """Gives vehicles that follow each other in a lane takeover points far apart."""

    class Params(schedule.Zone):
        area_start: float = Field(default=200.0, ge=0)
        zone_length: float | None = Field(default=None, gt=0)  # default: to the end of the road

    params: Params
    period = 0.5

    def start(self) -> None:
        params = self.params
        self._road = self.road(params.road)
        self._advised: Roster[None] = Roster(_FORGET_AFTER)
        self._arrivals: Counter[int] = Counter()  # by lane
        self.env.process(announce(self, self._road, params.zone_start, params.zone_length))

    def step(self) -> None:
        traffic = self.ldm.objects().on(self._road, 0.0, self.params.zone_start)
        for user in traffic[traffic.automation == Automation.AUTOMATED][::-1]:
            if user.station not in self._advised:
                self._advised.note(user.station, None, self.now)
                self._request(user)
        self._advised.forget_old(self.now)

    def _request(self, user: RoadUser) -> None:
        """At first sight, since the point may lie where no RSU reaches."""
        params = self.params
        self._arrivals[user.lane] += 1
        share = (self._arrivals[user.lane] * _GOLDEN + user.lane / 2) % 1
        limit = self._road.lanes_at(user.position)[0].speed_limit
        last = schedule.last_point(params, limit, limit)
        point = schedule.takeover_point(max(params.area_start, user.position), share, last)
        advice = TakeoverAdvice(at=self._road.place(point), lead_time=params.lead_time)
        valid = (params.zone_start - user.position) / max(user.speed, 1.0)
        self.advise(user.station, advice, valid=max(valid, self.period))
