"""The incident itself, and the Day-1 service that only warns of it."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from apps.common.warning import denm_on, keep_warning
from bridge import CentreApp, InputError, Lane, Parameters, Process
from messages import Denm, Sign

_CANCELLATION = 60.0  # seconds for which the end is announced


class Incident(Parameters):
    road: str = "main"  # ends at the stop line
    incident_edge: str = "incident"  # a short one, as long as the wreck
    blocked_lane: int = Field(default=0, ge=0)
    # "vehicle": the scenario stops one there. "lane": a closed lane stands for it, which SUMO's
    # drivers know of from afar.
    wreck: Literal["lane", "vehicle"] = "lane"
    sign: str = "incident"  # stands for what drivers and sensors see of it
    begin: float = Field(default=0.0, ge=0)  # seconds after the run's begin
    end: float | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.end is not None and self.end <= self.begin:
            raise ValueError("end should come after begin")
        return self


class IncidentWarning(CentreApp):
    """Announces by DENM that a wreck blocks a lane."""

    class Params(Incident):
        pass

    params: Params

    def start(self) -> None:
        self._road = self.road(self.params.road)
        self._wreck = self._lane("incident_edge", self.params.incident_edge)
        self.env.process(self._run())

    def _lane(self, key: str, edge: str) -> Lane:
        """The blocked lane on an edge that a parameter names."""
        if edge not in self._road.edges:
            edges = ", ".join(self._road.edges)
            raise InputError(f"{key}: '{edge}' is not on road '{self._road.name}'. Use {edges}.")
        lanes = self.map.edges[edge]
        if len(lanes) < 2 or self.params.blocked_lane >= len(lanes):
            raise InputError(
                f"blocked_lane = {self.params.blocked_lane}: edge '{edge}' has {len(lanes)} lanes. "
                "Count from 0 on the right, and leave one to pass on."
            )
        return lanes[self.params.blocked_lane]

    def _run(self) -> Process:
        params = self.params
        yield self.env.timeout(params.begin)
        duration = math.inf if params.end is None else params.end - params.begin
        denm = self._describe()
        self._impose()
        sign = Sign(id=params.sign, start=denm.start, length=denm.length, lane_closed=True)
        sign.lanes.extend(denm.closed_lanes)
        self.show(sign)
        denm = yield from keep_warning(self, denm, during=duration)
        self.cancel(denm, every=1.0, during=_CANCELLATION)
        self.show(Sign(id=params.sign))
        self._lift()

    def _describe(self) -> Denm:
        road, wreck = self._road, self._wreck
        place = road.start_of(wreck.edge), wreck.length, wreck.number
        return denm_on(
            road, *place, cause=Denm.ACCIDENT, radius=road.length, closed_lanes=[wreck.number]
        )

    def _impose(self) -> None:
        if self.params.wreck == "lane":
            self.close_lane(self._wreck.id)

    def _lift(self) -> None:
        if self.params.wreck == "lane":
            self.open_lane(self._wreck.id)
