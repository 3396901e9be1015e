"""The keys of `[channel]`."""

from typing import Literal, Self

from pydantic import BaseModel, Field, field_validator, model_validator

from messages.kinds import Kind
from netsim_adapters.errors import suggest
from netsim_adapters.settings.impairments import STRICT, DirectionLoss, Outage, Probability
from netsim_adapters.settings.remote import RemoteSettings

DATA_RATES_MBPS = (3.0, 4.5, 6.0, 9.0, 12.0, 18.0, 24.0, 27.0)


class ChannelSettings(BaseModel):
    """Which model carries the frames, its radio, and the impairments on top."""

    model_config = STRICT

    model: str = "80211p"
    horizon: float = Field(default=500.0, gt=0, le=1e6, description="metres; losses count within")
    range: float = Field(default=300.0, gt=0, le=1e6, description="metres, for `simple`")
    threaded: bool = Field(default=True, description="the radio works while SUMO steps")
    remote: RemoteSettings = RemoteSettings()

    # Impairments, on top of any model.
    loss: Probability = 0.0
    loss_by_type: dict[str, Probability] = Field(default_factory=dict)
    loss_by_direction: DirectionLoss = DirectionLoss()
    burst: float = Field(default=0.0, ge=0, le=1e6, description="mean seconds of a loss burst")
    latency: float = Field(default=0.0, ge=0, le=3600, description="added seconds")
    jitter: float = Field(default=0.0, ge=0, le=3600, description="up to so many seconds more")
    outages: dict[str, Outage] = Field(default_factory=dict)

    # The radio, after Sepulcre et al., IEEE TVT 2021, doi:10.1109/TVT.2021.3124708.
    tx_power_dbm: float = Field(default=23.0, ge=-30, le=50)
    data_rate_mbps: float = 6.0
    frequency_ghz: float = Field(default=5.89, ge=2, le=6)  # where WINNER+ B1 holds
    sensitivity_dbm: float = Field(default=-85.0, ge=-120, le=-30)
    carrier_sense_dbm: float = Field(default=-85.0, ge=-120, le=-30)
    noise_dbm: float = Field(default=-95.0, ge=-120, le=-30)
    interference_floor_dbm: float = Field(default=-110.0, ge=-160, le=-40)
    shadowing_db: float = Field(default=3.0, ge=0, le=12)
    nakagami_m: float = Field(default=0.0, ge=0, le=100, description="0: no fading")
    # Sommer, Eckhoff, German and Dressler, WONS 2011.
    wall_loss_db: float = Field(default=9.0, ge=0, le=100)
    building_loss_db_per_m: float = Field(default=0.4, ge=0, le=100)

    # The access and network layers.
    queue_length: int = Field(default=64, ge=1, le=10_000, description="per access category")
    retries: int = Field(default=7, ge=0, le=100, description="repetitions of a unicast")
    dcc: Literal["off", "reactive", "adaptive"] = "off"
    forwarding: bool = Field(default=True, description="stations relay geobroadcasts")

    @field_validator("loss_by_type")
    @classmethod
    def _known_types(cls, losses: dict[str, float]) -> dict[str, float]:
        for name in losses:
            if name not in Kind.__members__:
                raise ValueError(f"no message type {name!r}. {suggest(name, Kind.__members__)}")
        return losses

    @field_validator("data_rate_mbps")
    @classmethod
    def _known_rate(cls, rate: float) -> float:
        if rate not in DATA_RATES_MBPS:
            rates = ", ".join(f"{known:g}" for known in DATA_RATES_MBPS)
            raise ValueError(f"802.11p sends at one of {rates} Mbit/s")
        return rate

    @field_validator("nakagami_m")
    @classmethod
    def _valid_shape(cls, m: float) -> float:
        if 0 < m < 0.5:
            raise ValueError("use 0 for no fading, or at least 0.5 (1 is Rayleigh fading)")
        return m

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        highest = min(self.sensitivity_dbm, self.carrier_sense_dbm) - 10
        if self.interference_floor_dbm > highest:
            raise ValueError(
                f"set channel.interference_floor_dbm to {highest:g} or less: signals under it are "
                "ignored, so it must lie 10 dB below the sensitivity and the carrier sense"
            )
        if self.dcc != "off" and self.model in ("ideal", "simple"):
            raise ValueError(
                f"channel.dcc needs a busy ratio, which the {self.model} channel does not have. "
                "Use channel.model=80211p or channel.dcc=off"
            )
        return self
