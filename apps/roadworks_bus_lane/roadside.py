"""The traffic centre: it gives the path, and has gaps opened where the lanes merge."""

from pydantic import Field

from apps.common.reports import Roster
from apps.common.warning import denm_on, keep_warning
from apps.roadworks_bus_lane.rules import Works, is_beside
from bridge import CentreApp, InputError
from messages import Automation, Denm, GapAdvice, Mapem, MapLane

_ADVICE_VALIDITY = 3.0  # seconds: by then the neighbour is elsewhere
_FORGET_AFTER = 600.0


class PathProvider(CentreApp):
    """Announces roadworks and the open bus lane, and advises gaps to the vehicles on it."""

    class Params(Works):
        bus_lane: int = Field(default=0, ge=0)
        open_start: float = 650.0  # the stretch on which all may use the bus lane
        open_end: float = 1450.0
        merge_start: float = 850.0
        merge_end: float = 1025.0
        neighbour_reach: float = Field(default=15.0, ge=0)
        # Table 1
        time_headway: float = Field(default=4.0, gt=0)
        space_headway: float = Field(default=5.0, ge=0)
        gap_duration: float = Field(default=5.0, gt=0)
        change_rate: float = Field(default=0.5, gt=0)
        max_deceleration: float = Field(default=1.0, gt=0)

    params: Params
    period = 0.5

    def start(self) -> None:
        params = self.params
        self._road = self.road(params.road)
        lanes = self._road.lanes_at(params.works_start)
        if params.bus_lane not in (0, len(lanes) - 1) or len(lanes) < 2:
            raise InputError(
                f"bus_lane = {params.bus_lane}: road '{params.road}' has {len(lanes)} lanes at "
                "works_start. Name the outermost on either side, of at least two."
            )
        self._merging_lane = params.bus_lane - 1 if params.bus_lane else 1
        self._advised: Roster[None] = Roster(_FORGET_AFTER)
        self.publish(self._mapem())
        self.env.process(keep_warning(self, self._denm()))

    def step(self) -> None:
        params = self.params
        traffic = list(self.ldm.objects().on(self._road))
        for user in traffic:
            if user.station in self._advised:
                if user.position > params.merge_end:
                    del self._advised[user.station]
                    self.advise(user.station, GapAdvice(duration=0), valid=params.gap_duration)
            elif (
                user.automation == Automation.AUTOMATED
                and user.lane == params.bus_lane
                and params.merge_start <= user.position <= params.merge_end
                and is_beside(user, traffic, self._merging_lane, params.neighbour_reach)
            ):
                self._advised.note(user.station, None, self.now)
                self.advise(user.station, self._gap(), valid=_ADVICE_VALIDITY)
        self._advised.forget_old(self.now)

    def _gap(self) -> GapAdvice:
        params = self.params
        return GapAdvice(
            time_headway=params.time_headway,
            space_headway=params.space_headway,
            duration=params.gap_duration,
            change_rate=params.change_rate,
            max_deceleration=params.max_deceleration,
        )

    def _mapem(self) -> Mapem:
        params, mapem = self.params, Mapem(id=self.station)
        for number in range(len(self._road.lanes_at(params.works_start))):
            opened = number == params.bus_lane
            start = params.open_start if opened else params.works_start
            end = params.open_end if opened else params.works_end
            lane = MapLane(index=number, start=self._road.place(start), length=end - start)
            lane.opened, lane.closed = opened, not opened
            mapem.lanes.append(lane)
        return mapem

    def _denm(self) -> Denm:
        start, end = self.params.works_start, self.params.works_end
        closed = [lane.index for lane in self._mapem().lanes if lane.closed]
        return denm_on(
            self._road, start, end - start, cause=Denm.ROADWORKS, radius=start, closed_lanes=closed
        )
