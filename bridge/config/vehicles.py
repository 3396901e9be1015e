"""The keys that say which vehicles drive and what they carry."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, NonNegativeFloat, model_validator

from bridge.config.validation import Table

ANTENNA_HEIGHT = 1.5


def _share(value: float) -> float:
    if 0 <= value <= 1:
        return value
    hint = f"{value:g}% is {value / 100:g}" if 1 < value <= 100 else "30% is 0.3"
    raise ValueError(f"it is a share from 0 to 1, so {hint}")


Share = Annotated[float, AfterValidator(_share)]


def _upper(value: object) -> object:
    return value.strip().upper() if isinstance(value, str) else value


def _whole(value: object) -> object:
    return int(value) if isinstance(value, str) and value.strip() in ("1", "2", "3") else value


Mix = Annotated[Literal[1, 2, 3], BeforeValidator(_whole)]
Los = Annotated[Literal["A", "B", "C", "D"], BeforeValidator(_upper)]


class Normal(Table):
    """A normal distribution, drawn again until the value lies within its bounds."""

    mean: float
    sd: float = Field(gt=0)
    min: float
    max: float

    @model_validator(mode="after")
    def _bounded(self) -> Self:
        if self.min >= self.max:
            raise ValueError("min should be below max")
        return self


Attributes = dict[str, Normal | bool | int | float | str]


class Group(Table):
    """Vehicles that are alike. Each stays in the first group that takes it."""

    types: list[str] = Field(default=[])  # SUMO type ids, with * and ?
    classes: list[str] = Field(default=[])  # SUMO vehicle classes
    share: Share = 1.0  # of the vehicles that match
    connected: bool | Literal["always"] = True  # "always": whatever [equipment] says
    sensors: bool = False
    automated: bool = False  # starts in automated mode and sends MCMs
    tx_power_dbm: float | None = Field(default=None, ge=-30, le=50)  # else the channel's
    radios: list[str] | None = Field(default=None, min_length=1)  # of the channel's; else all
    antenna_height: float = Field(default=ANTENNA_HEIGHT, gt=0.5, le=10)  # above the road
    # For generated demand, which names its groups itself:
    vtype: Attributes | None = None  # attributes of SUMO's vType
    takeover: Attributes | None = None  # parameters of SUMO's ToC device
    manual: str = "lv"  # the group whose vtype drives after a takeover


class Equipment(Table):
    """Who gets a radio. These limits hold on top of a group's own `connected`."""

    connected: Share = 1.0
    persons: bool = False  # they count too, as they do if `classes` names "pedestrian"
    sensors: Share = 0.0  # of the connected vehicles that are in no group
    types: list[str] = Field(default=[])
    classes: list[str] = Field(default=[])


class Flow(Table):
    """Poisson arrivals on one route."""

    route: list[str] = Field(min_length=1)
    lanes: NonNegativeFloat = Field(default=1.0, le=100)  # how many lanes' worth of the LOS
    road_type: Literal["urban", "motorway"] | None = None  # else the demand's
    rate_vph: NonNegativeFloat | None = Field(default=None, le=100_000)  # instead of the LOS
    shares: dict[str, NonNegativeFloat] | None = None  # by group, instead of the demand's
    begin: NonNegativeFloat = 0.0  # after the scenario's begin
    end: NonNegativeFloat | None = None
    depart: dict[str, int | float | str] = Field(default={})  # attributes of SUMO's vehicle


class Demand(Table):
    """Generated traffic, by TransAID's levels of service and vehicle mixes."""

    los: Los = "B"
    mix: Mix = 2
    road_type: Literal["urban", "motorway"] = "motorway"
    scale: NonNegativeFloat = Field(default=1.0, le=100)
    shares: dict[str, NonNegativeFloat] | None = None  # by group, instead of the mix
    cav: Share | None = None  # the automated groups' share; the others keep their proportions
    flows: dict[str, Flow] = Field(min_length=1)
