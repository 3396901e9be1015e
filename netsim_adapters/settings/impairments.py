"""The tables under `[channel]` that describe injected loss and outages."""

from typing import Annotated, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from messages.kinds import Kind
from netsim_adapters.errors import suggest

STRICT = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def _probability(value: float) -> float:
    if 0 <= value <= 1:
        return value
    hint = f"{value:g}% is {value / 100:g}" if 1 < value <= 100 else "30% is 0.3"
    raise ValueError(f"it is a probability from 0 to 1, so {hint}")


def known_kind(name: str) -> str:
    if name not in Kind.__members__:
        raise ValueError(f"no message type {name!r}. {suggest(name, Kind.__members__)}")
    return name


Probability = Annotated[float, AfterValidator(_probability)]
KindName = Annotated[str, AfterValidator(known_kind)]


class DirectionLoss(BaseModel):
    """Loss by who sends and who receives: `v` is a vehicle, `i` an RSU."""

    model_config = STRICT

    v2v: Probability = 0.0
    v2i: Probability = 0.0
    i2v: Probability = 0.0
    i2i: Probability = 0.0


class Outage(BaseModel):
    """A time in which one RSU, or every station in a circle, neither sends nor receives."""

    model_config = STRICT

    start: float = Field(default=0.0, ge=0, le=1e9, description="seconds of simulation time")
    duration: float = Field(ge=0, le=1e9, description="seconds")
    radio: str | None = None  # of several; None: all
    rsu: str | None = None
    x: float | None = None
    y: float | None = None
    radius: float | None = Field(default=None, gt=0)

    @model_validator(mode="after")
    def _names_one_place(self) -> Self:
        given = sum(value is not None for value in (self.x, self.y, self.radius))
        if given != (3 if self.rsu is None else 0):
            raise ValueError("an outage needs either `rsu`, or all of `x`, `y` and `radius`")
        return self
