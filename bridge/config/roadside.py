"""The keys that say what stands at the roadside."""

from typing import Self

from pydantic import Field, model_validator

from bridge.config.validation import Table

_PLACEMENTS = (
    {"x", "y"},
    {"lon", "lat"},
    {"road", "position"},
    {"lane", "position"},
    {"road", "spacing"},
    {"road", "spacing", "position"},
    {"spacing"},
    {"at_signals"},
)
PLACEMENT_KEYS = frozenset().union(*_PLACEMENTS)


class Camera(Table):
    """A sensor on the RSU's mast. It looks over vehicles, but not through buildings."""

    range: float = Field(default=150.0, gt=0, le=2000)
    field_of_view: float = Field(default=360.0, gt=0, le=360)
    direction: float = 0.0  # degrees clockwise from north


class Rsu(Table):
    """A roadside unit, and the equipment that is wired to it."""

    x: float | None = None
    y: float | None = None
    lon: float | None = Field(default=None, ge=-180, le=180)
    lat: float | None = Field(default=None, ge=-90, le=90)
    road: str | None = None
    lane: str | None = None
    position: float | None = None  # along the road or the lane
    spacing: float | None = Field(default=None, ge=1)  # of RSUs along the road, or all roads
    at_signals: list[str] | None = Field(default=None, min_length=1)  # one at each; with * and ?
    height: float = Field(default=6.0, gt=0.5, le=200)
    tx_power_dbm: float | None = Field(default=None, ge=-30, le=50)  # else the channel's
    radios: list[str] | None = Field(default=None, min_length=1)  # of the channel's; else all
    radio: bool = True  # false for a camera or a cabinet that only a traffic centre reaches
    camera: Camera | None = None
    detectors: list[str] = Field(default=[])  # SUMO's induction loops and lane-area detectors
    signals: list[str] = Field(default=[])  # SUMO's traffic lights, ramp meters among them
    signs: list[str] = Field(default=[])
    edges: list[str] = Field(default=[])  # whose lanes it may open, close and limit

    @model_validator(mode="after")
    def _placed_once(self) -> Self:
        given = {key for key in PLACEMENT_KEYS if getattr(self, key) is not None}
        if given not in _PLACEMENTS:
            raise ValueError(
                "place it in one way: by x and y, lon and lat, road and position, "
                "lane and position, road and spacing, spacing alone, or at_signals"
            )
        return self

    @property
    def is_series(self) -> bool:
        """The entry NAME stands for several RSUs: NAME-1, NAME-2 …, or NAME-SIGNAL."""
        return self.spacing is not None or self.at_signals is not None


class MessageSign(Table):
    """A variable message sign, which drivers and cameras see from `view` metres upstream."""

    road: str
    position: float
    view: float = Field(default=150.0, gt=0)
