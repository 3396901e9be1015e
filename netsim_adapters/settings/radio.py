"""The keys of one radio: its model, and what that model reads."""

from functools import cache
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from netsim_adapters.settings.cellular import CellularKeys, check_cellular
from netsim_adapters.settings.honoured import (
    BUILT_IN,
    FIRST_KEYS,
    FIRST_MODELS,
    RADIOS,
    SIDELINKS,
    Only,
    refuse,
)
from netsim_adapters.settings.impairments import STRICT, KindName
from netsim_adapters.settings.profiles import default_profile, with_profile
from netsim_adapters.settings.remote import RemoteSettings
from netsim_adapters.settings.sidelink import SidelinkKeys, check_sidelink

DATA_RATES_MBPS = (3.0, 4.5, 6.0, 9.0, 12.0, 18.0, 24.0, 27.0)

PathLoss = Literal[
    "winner-b1", "tr37885-highway", "tr37885-urban", "winner-b1-corner", "virtual-source"
]
RadioFloat = Annotated[float, Only(*RADIOS)]


class RadioSettings(SidelinkKeys, CellularKeys):
    """`[channel]` has these keys for the first radio, and `[channel.radios.NAME]` for others."""

    model_config = STRICT

    model: str = "80211p"
    profile: str | None = Field(default=None, description="a named set of defaults")
    range: Annotated[float, Only("simple")] = Field(default=300.0, gt=0, le=1e6)  # metres
    remote: RemoteSettings = RemoteSettings()
    carries: list[KindName] | None = None  # among several radios; None: every type

    # The radio, after Sepulcre et al., IEEE TVT 2021, doi:10.1109/TVT.2021.3124708.
    tx_power_dbm: RadioFloat = Field(default=23.0, ge=-30, le=50)
    data_rate_mbps: Annotated[float, Only("simple", "80211p")] = 6.0
    frequency_ghz: RadioFloat = Field(default=5.89, ge=2, le=6)  # where WINNER+ B1 holds
    sensitivity_dbm: RadioFloat = Field(default=-85.0, ge=-120, le=-30)
    carrier_sense_dbm: Annotated[float, Only("80211p")] = Field(default=-65.0, ge=-120, le=-30)
    error_curve: Annotated[Literal["goubet", "nist"] | None, Only("80211p")] = None  # its own
    noise_dbm: RadioFloat = Field(default=-95.0, ge=-120, le=-30)
    interference_floor_dbm: RadioFloat = Field(default=-110.0, ge=-160, le=-40)
    shadowing_db: RadioFloat = Field(default=3.0, ge=0, le=12)
    nakagami_m: RadioFloat = Field(default=0.0, ge=0, le=100, description="0: no fading")
    shadowing_distance: RadioFloat = Field(default=0.0, ge=0, le=1e4)  # metres; 0: per frame
    path_loss: Annotated[PathLoss, Only(*RADIOS)] = "winner-b1"
    environment_height: RadioFloat = Field(default=0.5, ge=0, le=10)  # antennas count from here
    free_space_floor: Annotated[bool, Only(*RADIOS)] = True
    vehicle_loss: Annotated[Literal["off", "tr37885", "knife-edge"], Only(*RADIOS)] = "off"
    # Sommer, Eckhoff, German and Dressler, WONS 2011.
    wall_loss_db: RadioFloat = Field(default=9.0, ge=0, le=100)
    building_loss_db_per_m: RadioFloat = Field(default=0.4, ge=0, le=100)

    # The access and network layers.
    queue_length: Annotated[int, Only(*RADIOS)] = Field(default=64, ge=1, le=10_000)  # per class
    retries: Annotated[int, Only("80211p")] = Field(default=7, ge=0, le=100)  # of a unicast
    dcc: Literal["off", "reactive", "adaptive"] = "off"
    dcc_queue_length: int = Field(default=2, ge=1, le=10_000, description="per traffic class")
    forwarding: bool = Field(default=True, description="stations relay geobroadcasts")

    def changes(self) -> dict[str, Any]:
        """The keys that differ from the defaults of this model and profile, as JSON values."""
        return self.without_defaults(self.model_dump(mode="json"))

    @classmethod
    def without_defaults(cls, table: dict[str, Any]) -> dict[str, Any]:
        """What is needed of a table of JSON values to build the same settings again.

        A stored table lists every key. With those alone, it can take another model or profile.
        """
        chosen: dict[str, Any] = {key: table[key] for key in ("model", "profile") if key in table}
        model = str(chosen.get("model", "80211p"))
        try:
            defaults = _defaults(cls) | with_profile(chosen, model)
        except ValueError:  # which validation names
            return table
        defaults |= {"model": "80211p", "profile": default_profile(model)}
        return {k: value for k, value in table.items() if k not in defaults or value != defaults[k]}

    def ignored_by(self, model: str) -> set[str]:
        """The changed keys that a built-in model would not read."""
        fields = type(self).model_fields
        marks = ((key, mark) for key in self.changes() for mark in fields[key].metadata)
        return {key for key, mark in marks if isinstance(mark, Only) and model not in mark.models}

    @model_validator(mode="before")
    @classmethod
    def _profile_fills_in(cls, given: Any) -> Any:
        if isinstance(given, dict) and isinstance(model := given.get("model", "80211p"), str):
            return with_profile(given, model)
        return given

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
        if self.model in BUILT_IN:
            tolerated = FIRST_KEYS if self.model in FIRST_MODELS else frozenset()
            refuse(self.model, self.ignored_by(self.model) - tolerated)
        if self.model in SIDELINKS:
            check_sidelink(self)
        if self.model == "cellular":
            check_cellular(self)
        highest = min(self.sensitivity_dbm, self.carrier_sense_dbm) - 10
        if self.interference_floor_dbm > highest:
            raise ValueError(
                f"set channel.interference_floor_dbm to {highest:g} or less: signals under it are "
                "ignored, so it must lie 10 dB below the sensitivity and the carrier sense"
            )
        if self.dcc != "off" and self.model in SIDELINKS:
            raise ValueError(
                f"channel.dcc is the congestion control of 802.11p, and {self.model} has its own, "
                "channel.occupancy_limit. Set channel.dcc=off"
            )
        if self.dcc != "off" and self.model in ("ideal", "simple", "cellular"):
            raise ValueError(
                f"channel.dcc needs a busy ratio, which the {self.model} channel does not have. "
                "Use channel.model=80211p or channel.dcc=off"
            )
        return self


@cache
def _defaults(table: Any) -> dict[str, Any]:
    return dict(table.model_construct().model_dump(mode="json"))
