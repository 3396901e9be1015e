"""The merging assistant: the roadside of strategies a to e of D4.2, 3.2.2.2.1."""

from dataclasses import dataclass

from pydantic import Field

from apps.common.reports import Roster
from apps.onramp_merge import gaps
from apps.onramp_merge.gaps import Car, Slot
from apps.onramp_merge.meter import Meter, operate
from apps.onramp_merge.site import Site
from apps.onramp_merge.tracking import Track, Tracker
from bridge import CentreApp, InputError, Objects, RoadUser
from messages import Automation, LaneAdvice, SpeedAdvice, TakeoverAdvice

_SPEED_HOLD = 2.0  # seconds for which speed advice holds, should no newer arrive
_FORGET_AFTER = 60.0  # seconds without a report
_CHOOSY_FOR = 10.0  # seconds for which the meter holds a vehicle back for a preferred gap
_CAMERA_MARGIN = 30.0  # metres into the camera's view, at which a vehicle not seen is not there


@dataclass
class _Merger:
    """An automated vehicle on the ramp."""

    top_speed: float = 0.0  # the most that it was seen to drive
    hopeful_at: float = 0.0  # when a gap last seemed possible
    partner: int = 0
    promised: bool = False
    given_up: bool = False


class MergingAssistant(CentreApp):
    """Finds each automated vehicle on the ramp a gap, or else asks for a takeover early."""

    class Params(gaps.Guidance):
        speed_advice: bool = True
        pairing: bool = True  # needs speed_advice
        left_lane_hold: bool = True
        meter: Meter | None = None
        guidance_distance: float = Field(default=980.0, gt=0)  # where a meter's stop line is, too
        hold_distance: float = Field(default=1580.0, gt=0)
        entry_loops: list[str] = Field(default=["entry_0", "entry_1"])  # on the main road
        camera_distance: float = Field(default=600.0, ge=0)
        speed_doubt: float = Field(default=1.0, ge=0)  # the error of a predicted speed
        patience: float = Field(default=2.0, ge=0)  # seconds without a gap before the request
        notice: float = Field(default=3.0, gt=0)  # the last word leaves so long before it is due

    params: Params
    period = 0.5

    def start(self) -> None:
        rules = self.params
        self._site = Site(rules, self.road(rules.main_road), self.road(rules.ramp_road))
        self._tracker = Tracker(rules.camera_distance - _CAMERA_MARGIN)
        self._loops = {name: self._place_of(name) for name in rules.entry_loops}
        self._mergers: Roster[_Merger] = Roster(_FORGET_AFTER)
        self._held: Roster[None] = Roster(_FORGET_AFTER)
        self._lane: list[Track] = []  # the right one, the foremost first
        self._taken: list[float] = []  # the arrivals of those on the ramp
        if rules.meter:
            self.env.process(operate(self, rules.meter, self._may_leave_meter))

    def step(self) -> None:
        objects = self.ldm.objects()
        self._track(objects)
        if self.params.left_lane_hold:
            self._hold_left_lanes()
        self._taken = []
        on_ramp = objects.on(self._site.ramp)
        for user in on_ramp[on_ramp.lane == 0][::-1]:
            self._attend(user, Car(self._site.ramp.length - user.position, user.speed))
        self._mergers.forget_old(self.now)

    def _place_of(self, name: str) -> tuple[float, int]:
        """An entry loop's distance and lane."""
        site, loop = self._site, self.detector(name)
        lane = self.map.lanes[loop.lane]
        if lane.edge not in site.main.edges:
            raise InputError(f"entry_loops: '{name}' is not on '{site.main.name}'. Leave it out.")
        return site.lane_drop - site.main.start_of(lane.edge) - loop.lane_position, lane.number

    def _track(self, objects: Objects) -> None:
        site, reports = self._site, []
        for user in objects.on(site.main, end=site.lane_drop):
            distance = site.lane_drop - user.position
            if (lane := site.through_lane(distance, user.lane)) >= 0:
                automated = user.automation == Automation.AUTOMATED
                reports.append(Track(distance, user.speed, lane, user.station, automated))
        detections = []
        for name, (distance, lane) in self._loops.items():
            loop = self.detector(name, self.period)
            if loop.passed and loop.speed:
                detections.append(Track(distance - loop.speed * self.period / 2, loop.speed, lane))
        self._tracker.update(self.period, reports, detections)
        self._lane = [track for track in self._tracker.tracks if track.lane == 0]

    def _hold_left_lanes(self) -> None:
        rules, site = self.params, self._site
        self._held.forget_old(self.now)
        for track in self._tracker.tracks:
            within = rules.last_merge_distance < track.distance <= rules.hold_distance
            if within and track.station and track.lane > 0 and track.station not in self._held:
                end = site.main.place(site.lane_drop - rules.last_merge_distance)
                self.advise(track.station, LaneAdvice(keep=True, end=end), valid=_FORGET_AFTER / 2)
                self._held.note(track.station, None, self.now)

    def _attend(self, user: RoadUser, car: Car) -> None:
        """Guide it if it can be guided, and note when it will arrive."""
        rules, arrival = self.params, None
        entered = car.distance <= rules.guidance_distance - user.length  # its rear left the loop
        if user.automation == Automation.AUTOMATED:
            merger = self._mergers.get(user.station) or _Merger(hopeful_at=self.now)
            merger.top_speed = max(merger.top_speed, user.speed)
            self._mergers.note(user.station, merger, self.now)
            if not entered:
                merger.hopeful_at = self.now
            elif car.distance > rules.decision_distance and not merger.given_up:
                arrival = self._guide(user.station, merger, car)
        if entered:
            self._taken.append(self._unguided_arrival(car) if arrival is None else arrival)

    def _unguided_arrival(self, car: Car) -> float:
        rules = self.params
        if rules.meter and car.distance > rules.decision_distance:  # it is still speeding up
            time = gaps.search_space(rules, car, rules.max_speed)[0]
        else:
            (time,) = gaps.arrivals(rules, [car], rules.decision_distance)
        return max(time, self._behind_ramp_leader()) if time > 0 else time

    def _guide(self, station: int, merger: _Merger, car: Car) -> float | None:
        """Returns the arrival that it is advised to."""
        rules, slot = self.params, None
        if rules.speed_advice:
            cruising = merger.top_speed >= rules.min_speed
            top_speed = min(merger.top_speed, rules.max_speed) if cruising else rules.max_speed
            if slot := self._find_slot(merger, self._search_space(car, top_speed)):
                speed = gaps.advised_speed(rules, car, slot.time, top_speed)
                self._advise_speed(station, speed if speed < top_speed else rules.max_speed)
        if not merger.promised:
            self._decide(station, merger, car, slot is not None)
        return slot.time if slot else None

    def _find_slot(self, merger: _Merger, space: tuple[float, float]) -> Slot | None:
        """A regular gap, or else one that a partner opens. A pair stays one while it can."""
        free = [i for i, track in enumerate(self._lane) if track.automated and self.params.pairing]
        present = [i for i in free if self._lane[i].station == merger.partner]
        merger.partner = 0
        return (
            self._pair(merger, present, space)
            or self._regular_slot(space)
            or self._pair(merger, free, space)
        )

    def _pair(self, merger: _Merger, among: list[int], space: tuple[float, float]) -> Slot | None:
        lane = [track.car for track in self._lane]
        for index in among:
            if slot := gaps.paired_slot(self.params, lane, index, self._taken, space):
                merger.partner = self._lane[index].station
                self._make_room(self._lane[index], slot)
                return slot
        return None

    def _regular_slot(self, space: tuple[float, float]) -> Slot | None:
        rules = self.params
        times = gaps.arrivals(rules, [track.car for track in self._lane], rules.decision_distance)
        slot = gaps.best_slot(rules, times + self._taken, *space)
        return slot if gaps.is_acceptable(rules, slot.clearance) else None

    def _make_room(self, partner: Track, slot: Slot) -> None:
        rules = self.params
        speed = (partner.distance - rules.decision_distance) / (slot.time + rules.preferred_gap / 2)
        if speed < rules.max_speed:
            self._advise_speed(partner.station, max(speed, rules.min_speed))
            partner.speed = min(partner.speed, max(speed, rules.min_speed))
        partner.automated = False  # one vehicle makes room for one

    def _decide(self, station: int, merger: _Merger, car: Car, has_slot: bool) -> None:
        """Promise a gap shortly before the decision point, or ask for a takeover at any time."""
        rules, ramp, first = self.params, self._site.ramp, self._site.first_merge_distance
        lane = [track.car for track in self._lane]
        time_left = (car.distance - rules.decision_distance) / max(car.speed, gaps.CRAWL)
        if time_left <= rules.notice and (
            has_slot or gaps.gap_comes_by(rules, car, lane, first, 0)
        ):
            merger.promised = True
            start, end = (ramp.place(ramp.length - d) for d in (first, rules.last_merge_distance))
            self.advise(station, LaneAdvice(lane=1, start=start, end=end), valid=time_left)
        elif has_slot or gaps.gap_comes_by(rules, car, lane, first, rules.speed_doubt):
            merger.hopeful_at = self.now
        elif self.now - merger.hopeful_at > rules.patience:
            merger.given_up = True
            self.advise(station, TakeoverAdvice(lead_time=rules.lead_time), valid=time_left)

    def _advise_speed(self, station: int, speed: float) -> None:
        site = self._site
        end = site.main.place(site.lane_drop - self.params.decision_distance)
        advice = SpeedAdvice(speed=speed, duration=_SPEED_HOLD, end=end)
        self.advise(station, advice, valid=_SPEED_HOLD)

    def _search_space(self, car: Car, top_speed: float) -> tuple[float, float]:
        earliest, latest = gaps.search_space(self.params, car, top_speed)
        earliest = max(earliest, self._behind_ramp_leader())
        return earliest, max(earliest, latest)

    def _behind_ramp_leader(self) -> float:
        return self._taken[-1] + self.params.ramp_following_time if self._taken else 0.0

    def _may_leave_meter(self, wait: float, since_green: float) -> bool:
        rules = self.params
        earliest, latest = self._search_space(Car(rules.guidance_distance, 0.0), rules.max_speed)
        # The later half of the search space is kept for corrections on the way.
        slot = self._regular_slot((earliest, (earliest + latest) / 2))
        return slot is not None and (
            wait >= _CHOOSY_FOR or slot.clearance >= rules.preferred_gap / 2 - 1e-9
        )
