"""The keys of a scenario. docs/reference/scenarios.md describes them for users."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from bridge import limits
from bridge.config.incidents import Incident
from bridge.config.roadside import MessageSign, Rsu
from bridge.config.script import Script
from bridge.config.validation import Table
from bridge.config.vehicles import ANTENNA_HEIGHT, Demand, Equipment, Group
from netsim_adapters.factory import takes_station_power
from netsim_adapters.settings import ChannelSettings
from netsim_adapters.settings.honoured import BUILT_IN, RADIOS
from netsim_adapters.settings.remote import RemoteSettings

MAX_DURATION = 366 * 86_400


class Sumo(Table):
    """SUMO's inputs: a configuration of the user's, a network, or plain XML for netconvert."""

    backend: Literal["libsumo", "traci"] = "libsumo"
    config: Path | None = None
    net: Path | None = None
    nodes: Path | None = None
    edges: Path | None = None
    connections: Path | None = None
    signals: Path | None = None
    routes: list[Path] = Field(default=[])
    additional: list[Path] = Field(default=[])
    options: dict[str, bool | int | float | str] = Field(default={})
    netconvert: dict[str, bool | int | float | str] = Field(default={})
    building_types: list[str] = Field(default=["building*"])  # of the polygons that are buildings


class Sensors(Table):
    """What a vehicle's sensors see. The noise holds for roadside cameras too."""

    range: float = Field(default=150.0, gt=0, le=2000)
    field_of_view: float = Field(default=360.0, gt=0, le=360)
    position_noise: float = Field(default=0.2, ge=0, le=100)  # standard deviations
    speed_noise: float = Field(default=0.1, ge=0, le=100)
    occlusion: bool | Literal["buildings"] = True  # true: vehicles hide what is behind them too


class Gnss(Table):
    """The error of the position that a connected vehicle knows and reports."""

    sigma: float = Field(default=0.0, ge=0, le=100)  # the standard deviation on each axis
    tau: float = Field(default=60.0, ge=0, le=MAX_DURATION)  # its correlation time


class Messages(Table):
    """What stations send by themselves, and how long they remember."""

    cam: bool = True
    cam_rate: float | None = Field(default=None, ge=0.1, le=100)  # Hz, in place of the triggers
    cam_size: int | None = Field(default=None, ge=50, le=1500)  # bytes on the air, with headers
    vam: bool | Literal["persons"] = "persons"  # true: cyclists too, in place of their CAMs
    vam_interval: float = Field(default=1.0, ge=0.1, le=5)  # the longest, T_GenVamMax
    cpm: bool | Literal["roadside"] = True  # "roadside": vehicles send none
    region_interval: float = Field(default=0.0, ge=0, le=1)  # of CPMs with the region seen; 0: none
    mcm: bool = True  # the periodic ones of automated vehicles
    advice_repetition: float = Field(default=0.5, ge=0, le=3600)  # 0 sends advice once
    max_age: float = Field(default=1.5, gt=0, le=60)  # of a road user in a local dynamic map

    @field_validator("advice_repetition")
    @classmethod
    def _not_too_often(cls, interval: float) -> float:
        if 0 < interval < limits.SHORTEST_INTERVAL:
            raise ValueError(f"use at least {limits.SHORTEST_INTERVAL} s, or 0 for once")
        return interval


class AppEntry(Table):
    """An app, where it runs, and its parameters."""

    use: str
    enabled: bool = True
    rsus: list[str] | None = None  # default: all that have a radio; for a traffic centre, all
    groups: list[str] | None = None  # default: every connected vehicle; "*" is any vehicle
    classes: list[str] = Field(default=[])  # of those, only these of SUMO's vehicle classes
    backhaul: float = Field(default=0.02, ge=0, le=60)  # one way, between a centre and its RSUs
    params: dict[str, Any] = Field(default={})
    remote: RemoteSettings = RemoteSettings()  # the peer that runs it; its time-out holds for zmq


class Headline(Table):
    """The indicator by which the scenario's service is judged."""

    kpi: str = "mean_speed_kmh"
    better: Literal["higher", "lower"] = "higher"


class Output(Table):
    sample: float = Field(default=1.0, ge=0, le=MAX_DURATION)  # of trajectories; 0 for none
    conflicts: bool | Literal["ssm"] = True  # `critical_events`; "ssm": by SUMO's device
    emissions: bool = True  # `co2_g_per_km`
    safety: bool = False  # TTC, PET and the others, for vehicles, cyclists and pedestrians
    time_loss: bool = False  # for each class of road user
    # By flow and class: the seconds of a trip alone in the network, against which time is lost.
    free_flow_times: dict[str, dict[str, Annotated[float, Field(gt=0)]]] = Field(default={})
    fundamental_diagram: bool = False  # as a table
    pcap: list[str] = Field(default=[])  # the stations to capture: names, with * and ?
    messages: list[str] = Field(default=[])  # likewise, for the table `messages`

    @field_validator("pcap", "messages", mode="before")
    @classmethod
    def _station_names(cls, given: object) -> object:
        """`true` is every station, and one name needs no list. SUMO's ids may look like numbers."""
        if isinstance(given, bool):
            return ["*"] * given
        names = given if isinstance(given, list) else [given]
        return [str(name) if type(name) in (int, float) else name for name in names]

    @model_validator(mode="after")
    def _has_trajectories(self) -> Self:
        if self.fundamental_diagram and not self.sample:
            raise ValueError("fundamental_diagram needs trajectories. Set output.sample above 0")
        return self


class Scenario(Table):
    """Everything that decides a run, with the variant applied and all paths absolute."""

    format: Literal[1] = 1
    name: str
    description: str = ""
    headline: Headline = Headline()
    variant: str = "managed"
    seed: int | None = Field(default=None, ge=0, lt=2**31)  # None: the SUMO configuration's own
    duration: float | None = Field(default=None, gt=0, le=MAX_DURATION)
    warmup: float = Field(default=0.0, ge=0, le=MAX_DURATION)
    exchange_step: float | None = Field(default=None, ge=0.001, le=60)
    transport: Literal["inprocess", "zmq"] = "inprocess"
    services: list[str] = Field(default=[])  # the ready ones, whose keys are among those below
    script: Script | None = None
    sumo: Sumo
    demand: Demand | None = None
    groups: dict[str, Group] = Field(default={})
    equipment: Equipment = Equipment()
    sensors: Sensors = Sensors()
    gnss: Gnss = Gnss()
    messages: Messages = Messages()
    channel: ChannelSettings = ChannelSettings()
    roads: dict[str, list[str]] = Field(default={})
    rsus: dict[str, Rsu] = Field(default={})
    signs: dict[str, MessageSign] = Field(default={})
    incidents: dict[str, Incident] = Field(default={})
    apps: dict[str, AppEntry] = Field(default={}, max_length=255)
    output: Output = Output()

    @field_validator("sumo")
    @classmethod
    def _has_network(cls, sumo: Sumo, info: ValidationInfo) -> Sumo:
        scripted = info.data.get("script", True)  # a script names its network when it starts SUMO
        if not (scripted or sumo.config or sumo.net or (sumo.nodes and sumo.edges)):
            raise ValueError("give sumo.config, or sumo.net, or sumo.nodes and sumo.edges")
        return sumo

    @model_validator(mode="after")
    def _times_fit(self) -> Self:
        if self.duration is None and self.demand is not None:
            raise ValueError("generated demand needs an end. Set duration, in seconds")
        if self.duration is not None and self.warmup >= self.duration:
            raise ValueError(
                f"warmup = {self.warmup:g} leaves nothing of duration = {self.duration:g}, "
                "which includes it. Shorten warmup or lengthen duration"
            )
        return self

    @model_validator(mode="after")
    def _antennas_count(self) -> Self:
        model, groups = self.channel.model, {f"groups.{n}": g for n, g in self.groups.items()}
        owners: dict[str, Rsu | Group] = {f"rsus.{n}": r for n, r in self.rsus.items()} | groups
        keys = [f"{key}.tx_power_dbm" for key, it in owners.items() if it.tx_power_dbm is not None]
        if keys and takes_station_power(model):
            keys = []
        models = {radio.model for radio in self.channel.each_radio().values()}
        if models <= set(BUILT_IN) - set(RADIOS):
            raised = (key for key, it in groups.items() if it.antenna_height != ANTENNA_HEIGHT)
            keys += [f"{key}.antenna_height" for key in raised]
        if keys:
            raise ValueError(
                f"{model} cannot honour {', '.join(keys)}. "
                "Leave it at its default, or choose another channel.model"
            )
        return self
