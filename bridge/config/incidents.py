"""The keys of a scripted incident."""

from typing import Literal, Self

from pydantic import Field, model_validator

from bridge.config.validation import Table


class Incident(Table):
    """It befalls the first vehicle that fits, at or after `time`."""

    kind: Literal["breakdown", "braking"] = "breakdown"
    time: float = Field(default=0.0, ge=0)  # on SUMO's clock
    vehicle: str | None = None
    edge: str | None = None
    lane: int | None = Field(default=None, ge=0)  # of the edge; None: any
    position: float | None = Field(default=None, ge=0)  # along the edge; None: its middle
    duration: float = Field(default=600.0, gt=0, le=1e9)  # for which it stands
    deceleration: float = Field(default=8.0, gt=0, le=20)  # of `braking`

    @model_validator(mode="after")
    def _has_a_victim(self) -> Self:
        if self.edge is None and self.vehicle is None:
            raise ValueError("say where it happens, by edge, or to whom, by vehicle")
        if self.edge is None and (self.lane, self.position) != (None, None):
            raise ValueError("lane and position are those of an edge. Give the edge too")
        if self.kind == "breakdown" and self.deceleration != 8.0:
            raise ValueError('a vehicle that breaks down brakes as usual. Set kind = "braking"')
        return self
