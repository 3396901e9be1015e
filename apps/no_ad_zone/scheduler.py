"""The traffic centre: it announces the zone, groups the vehicles and times their takeovers."""

from dataclasses import dataclass, field
from statistics import fmean

from pydantic import Field

from apps.common.reports import Report
from apps.no_ad_zone import schedule
from apps.no_ad_zone.announcement import announce
from bridge import CentreApp, Objects, RoadUser
from messages import Automation, TakeoverAdvice

_FORGET_AFTER = 600.0  # seconds without a report


@dataclass
class _Group:
    members: list[int] = field(default_factory=list)  # the leader first
    grown_at: float = 0.0


class TakeoverScheduler(CentreApp):
    """Spreads the takeovers ahead of a no-automation zone over the road before it."""

    class Params(schedule.Scheduling):
        zone_length: float | None = Field(default=None, gt=0)  # default: to the end of the road
        notice: float = Field(default=2.0, ge=0)  # advice leaves so many seconds before its point

    params: Params
    period = 0.5

    def start(self) -> None:
        self._road = self.road(self.params.road)
        self._known: dict[int, Report] = {}
        self._groups: dict[int, _Group] = {}  # the open one of each lane
        self._plans: dict[int, tuple[float, float]] = {}  # position when scheduled, and θ
        params = self.params
        self.env.process(announce(self, self._road, params.zone_start, params.zone_length))

    def step(self) -> None:
        traffic = self.ldm.objects().on(self._road, self.params.area_start, self.params.zone_start)
        now = self.now
        for user in traffic[traffic.station > 0][::-1]:
            is_new = user.station not in self._known
            if user.automation == Automation.AUTOMATED or not is_new:
                self._known[user.station] = Report(user, now)
                if is_new:
                    self._admit(user, traffic)
        for lane, group in list(self._groups.items()):
            leader = self._position(group.members[0])
            if schedule.group_is_closed(self.params, leader, now - group.grown_at):
                self._plan(self._groups.pop(lane), traffic)
        for station in list(self._plans):
            self._request_when_due(station)
        for station, (_, seen_at) in list(self._known.items()):
            if now - seen_at > _FORGET_AFTER and station not in self._plans:
                del self._known[station]

    def request_takeover(self, user: RoadUser, point: float, valid: float) -> None:
        """Send the advice. A service that builds on the schedule overrides this."""
        advice = TakeoverAdvice(at=self._road.place(point), lead_time=self.params.lead_time)
        self.advise(user.station, advice, valid=valid)

    def _admit(self, user: RoadUser, traffic: Objects) -> None:
        if group := self._groups.get(user.lane):
            tail = group.members[-1]
            gap = self._position(tail) - self._known[tail].user.length - user.position
            if gap < 0 or not schedule.joins_group(self.params, gap, user.speed):
                self._plan(self._groups.pop(user.lane), traffic)
        group = self._groups.setdefault(user.lane, _Group())
        group.members.append(user.station)
        group.grown_at = self.now

    def _plan(self, group: _Group, traffic: Objects) -> None:
        leader = self._known[group.members[0]].user
        positions = [self._position(station) for station in group.members]
        occupancy, last = self._occupancy(traffic), self._last_point(leader)
        thetas = schedule.coefficients(self.params, positions, leader.speed, occupancy, last)
        self._plans |= zip(group.members, zip(positions, thetas, strict=True), strict=True)
        self.record("group_size", len(group.members))

    def _request_when_due(self, station: int) -> None:
        report, now = self._known[station], self.now
        if report.handed_over or now - report.time > _FORGET_AFTER:
            del self._plans[station]
            return
        user = report.user
        position, last = report.position(now), self._last_point(user)
        point = schedule.takeover_point(*self._plans[station], last)
        if position + self.params.notice * user.speed >= point:
            del self._plans[station]
            # Past the last point the vehicle acts by itself, and the advice is of no more use.
            valid = max((last - position) / max(user.speed, 1.0), self.params.notice, self.period)
            self.request_takeover(user, point, valid)

    def _position(self, station: int) -> float:
        return self._known[station].position(self.now)

    def _last_point(self, user: RoadUser) -> float:
        limit = self._road.lanes_at(user.position)[0].speed_limit
        return schedule.last_point(self.params, user.speed, limit)

    def _occupancy(self, traffic: Objects) -> float:
        """From CAMs and CPMs, or from the detectors if they find more: messages miss vehicles."""
        start, end = self.params.area_start, self.params.zone_start
        lanes = len(self._road.lanes_at((start + end) / 2))
        reported = float(traffic.length.sum()) / (max(end - start, 1.0) * lanes)
        detected = [self.detector(name).occupancy for name in self.detectors]
        return max(reported, fmean(detected or [0.0]))
