"""The keys and profiles of `lte-v2x` and `nr-v2x`. A key that is None takes its profile's value."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field

from netsim_adapters.settings.honoured import SIDELINKS, Only
from netsim_adapters.settings.pool import MOST_COPIES, MOST_SUBCHANNELS

_BOTH, _NR = Only(*SIDELINKS), Only("nr-v2x")
_WIDEST_MHZ = {"lte-v2x": 20, "nr-v2x": 40}


class SidelinkKeys(BaseModel):
    # The resource pool.
    subcarrier_khz: Annotated[Literal[15, 30, 60] | None, _NR] = None
    subchannels: Annotated[int | None, _BOTH] = Field(default=None, ge=1, le=MOST_SUBCHANNELS)
    subchannel_rbs: Annotated[int | None, _BOTH] = Field(default=None, ge=5, le=100)
    min_subchannels: Annotated[int | None, _BOTH] = Field(default=None, ge=1)  # of a frame
    aligned: Annotated[bool | None, _BOTH] = None  # frames of one width never partly overlap

    # The link.
    mcs: Annotated[int | None, _BOTH] = Field(default=None, ge=0, le=28)
    block_errors: Annotated[Literal["threshold", "qpsk-0.5", "qpsk-0.7"] | None, _BOTH] = None
    transmissions: Annotated[int | None, _BOTH] = Field(default=None, ge=1, le=MOST_COPIES)
    antenna_gain_dbi: Annotated[float | None, _BOTH] = Field(default=None, ge=-20, le=20)
    in_band_emission: Annotated[bool | None, _BOTH] = None

    # Access.
    scheduling: Annotated[Literal["semi-persistent", "dynamic", "mixed"] | None, _BOTH] = None
    delay_budget: Annotated[float | None, _BOTH] = Field(default=None, ge=0.003, le=0.1)  # seconds
    keep_probability: Annotated[float | None, _BOTH] = Field(default=None, ge=0, le=0.8)
    rsrp_threshold_dbm: Annotated[float | None, _BOTH] = Field(default=None, ge=-128, le=0)
    candidate_share: Annotated[float | None, _NR] = Field(default=None, ge=0.2, le=0.5)
    reevaluation: Annotated[bool | None, _NR] = None
    occupancy_limit: Annotated[Literal["off", "etsi", "sae"] | None, _BOTH] = None


def check_sidelink(keys: Any) -> None:
    """What depends on the technology, or on several keys."""
    lte = keys.model == "lte-v2x"
    megahertz = keys.subchannels * keys.subchannel_rbs * 0.012 * (keys.subcarrier_khz or 15)
    rules = {
        "channel.mcs: LTE-V2X has 0 to 20": lte and keys.mcs > 20,
        "channel.transmissions: LTE-V2X sends 1 or 2": lte and keys.transmissions > 2,
        "channel.delay_budget: LTE-V2X needs at least 0.02 s": lte and keys.delay_budget < 0.02,
        "channel.subchannel_rbs: NR-V2X needs at least 10": not lte and keys.subchannel_rbs < 10,
        f"channel.min_subchannels: use at most channel.subchannels, which is {keys.subchannels}": (
            keys.min_subchannels > keys.subchannels
        ),
        f"the pool takes {megahertz:g} MHz, and {keys.model} has {_WIDEST_MHZ[keys.model]}. Lower "
        "channel.subchannels or channel.subchannel_rbs": megahertz > _WIDEST_MHZ[keys.model],
    }
    for remedy, broken in rules.items():
        if broken:
            raise ValueError(remedy)


# The pools of EN 303 613 and EN 303 798. The control message, not a sensitivity, ends the range.
_ETSI: dict[str, Any] = {
    "subchannels": 5,
    "subchannel_rbs": 10,
    "min_subchannels": 1,
    "aligned": False,
    "mcs": 7,
    "block_errors": "threshold",
    "transmissions": 1,
    "antenna_gain_dbi": 0.0,
    "in_band_emission": True,
    "scheduling": "semi-persistent",
    "delay_budget": 0.1,
    "keep_probability": 0.0,
    "rsrp_threshold_dbm": -110.0,
    "occupancy_limit": "etsi",
    "sensitivity_dbm": -100.0,
}
_SAE = _ETSI | {  # J3161/1
    "subchannels": 10,
    "min_subchannels": 2,
    "transmissions": 2,
    "keep_probability": 0.8,
    "occupancy_limit": "sae",
}
_STUDY = _ETSI | {"occupancy_limit": "off", "aligned": True, "interference_floor_dbm": -120.0}
_GONZALEZ = _STUDY | {  # Gonzalez-Martín et al., IEEE TVT 2019, doi:10.1109/TVT.2018.2888704
    "in_band_emission": False,
    "frequency_ghz": 5.91,
    "environment_height": 0.0,
    "sensitivity_dbm": -90.5,
    "noise_dbm": -94.54,  # their −95 dBm is that of 50 resource blocks, or 9 MHz
}
_WILAB = (
    _STUDY
    | {  # WiLabV2Xsim: Todisco et al., IEEE Access 2021, doi:10.1109/ACCESS.2021.3121151
        "antenna_gain_dbi": 3.0,
        "frequency_ghz": 5.9,
        "environment_height": 1.0,
        "free_space_floor": False,
        "shadowing_distance": 25.0,
        "sensitivity_dbm": -110.0,
    }
)
LTE_PROFILES = {
    "etsi": _ETSI,
    "sae": _SAE,
    "gonzalez-2": _GONZALEZ
    | {"subchannels": 2, "subchannel_rbs": 25, "mcs": 8, "block_errors": "qpsk-0.5"},
    "gonzalez-4": _GONZALEZ
    | {"subchannels": 4, "subchannel_rbs": 12, "mcs": 9, "block_errors": "qpsk-0.7"},
    "wilab": _WILAB,
}
_MODE_2 = {
    "subcarrier_khz": 15,
    "scheduling": "mixed",
    "candidate_share": 0.2,
    "reevaluation": True,
}
_NR_ONLY: dict[str, dict[str, Any]] = {"etsi": {"subcarrier_khz": 30}, "wilab": {"mcs": 13}}
NR_PROFILES = {name: lte | _MODE_2 | _NR_ONLY.get(name, {}) for name, lte in LTE_PROFILES.items()}
