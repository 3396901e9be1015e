"""The keys and profiles of `cellular`. A key that is None takes its profile's value."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field

from netsim_adapters.settings.honoured import Only
from netsim_adapters.settings.impairments import STRICT, Probability

SERVER = "server"
"""The RSU of this name stands for the geocast server: it hears and reaches every vehicle."""

_ONLY = Only("cellular")
_Number = Annotated[float | None, _ONLY]


class Hole(BaseModel):
    """A circle without coverage."""

    model_config = STRICT

    x: float
    y: float
    radius: float = Field(gt=0)


class CellularKeys(BaseModel):
    # One leg, between a vehicle and the server. Times are in seconds.
    delay_min: _Number = Field(default=None, ge=0, le=60)
    delay_median: _Number = Field(default=None, ge=0, le=60)
    delay_max: _Number = Field(default=None, ge=0.001, le=60)
    delay_sigma: _Number = Field(default=None, ge=0, le=5)  # of the logarithm, above the minimum
    delay_coherence: _Number = Field(default=None, ge=0.001, le=3600)
    stall_interval: _Number = Field(default=None, ge=0, le=1e6)  # on average; 0: no stalls
    stall_median: _Number = Field(default=None, gt=0, le=60)
    stall_sigma: _Number = Field(default=None, ge=0, le=5)
    leg_loss: Annotated[Probability | None, _ONLY] = None

    # The cells and the server.
    cell_size: _Number = Field(default=None, ge=10, le=1e6)  # metres
    uplink_mbps: _Number = Field(default=None, ge=0.001, le=1e6)
    downlink_mbps: _Number = Field(default=None, ge=0.001, le=1e6)
    downlink: Annotated[Literal["multicast", "unicast"] | None, _ONLY] = None
    geocast_radius: _Number = Field(default=None, ge=0, le=1e6)  # metres
    holes: Annotated[dict[str, Hole], _ONLY] = Field(default_factory=dict)


def check_cellular(keys: Any) -> None:
    if not keys.delay_min <= keys.delay_median <= keys.delay_max:
        raise ValueError(
            f"channel.delay_median is {keys.delay_median:g}. It must lie between "
            f"channel.delay_min and channel.delay_max, which are {keys.delay_min:g} and "
            f"{keys.delay_max:g}"
        )
    if not keys.forwarding:
        raise ValueError(
            "cellular cannot honour channel.forwarding: its server, and no relay, reaches a "
            "geobroadcast's area. Remove the key"
        )
    if 0 < keys.stall_interval < keys.delay_max / 100:
        raise ValueError(
            f"channel.stall_interval: use 0 for no stalls, or at least {keys.delay_max / 100:g}, "
            "a hundredth of channel.delay_max"
        )


# The capacities are those of the example in Eclipse MOSAIC's documentation. No study counted loss.
_NETWORK = {
    "leg_loss": 0.0,
    "cell_size": 1000.0,
    "uplink_mbps": 28.0,
    "downlink_mbps": 42.2,
    "downlink": "multicast",
    "geocast_radius": 500.0,
}
_DELAYS = (
    *("delay_min", "delay_median", "delay_max", "delay_sigma", "delay_coherence"),
    *("stall_interval", "stall_median", "stall_sigma"),
)
# Fitted to the round trips that docs/validation.md lists.
CELLULAR_PROFILES = {
    name: _NETWORK | dict(zip(_DELAYS, values, strict=True))
    for name, values in {
        "5g-urban": (0.006, 0.0083, 0.7, 0.6, 0.037, 100.0, 0.24, 0.5),
        "5g-weak": (0.007, 0.0116, 35.0, 1.33, 0.6, 21.0, 2.9, 1.18),
        "lte-highway": (0.012, 0.0304, 3.0, 0.96, 0.48, 75.0, 0.52, 1.03),
    }.items()
}
