"""The keys of `[channel]`."""

from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from netsim_adapters.errors import suggest
from netsim_adapters.settings.honoured import LOCAL_KEYS
from netsim_adapters.settings.impairments import DirectionLoss, Outage, Probability, known_kind
from netsim_adapters.settings.radio import RadioSettings

MAIN = "main"
"""The name of the radio that `[channel]` itself describes."""


class ChannelSettings(RadioSettings):
    """Which model carries the frames, its radio, any further radios, and the impairments on top."""

    horizon: float = Field(default=500.0, gt=0, le=1e6, description="metres; losses count within")
    threaded: bool = Field(default=True, description="the radio works while SUMO steps")
    radios: dict[str, RadioSettings] = Field(default_factory=dict, max_length=7)  # a bit each

    # Impairments, on top of any model.
    loss: Probability = 0.0
    loss_by_type: dict[str, Probability] = Field(default_factory=dict)
    loss_by_direction: DirectionLoss = DirectionLoss()
    burst: float = Field(default=0.0, ge=0, le=1e6, description="mean seconds of a loss burst")
    latency: float = Field(default=0.0, ge=0, le=3600, description="added seconds")
    jitter: float = Field(default=0.0, ge=0, le=3600, description="up to so many seconds more")
    outages: dict[str, Outage] = Field(default_factory=dict)

    def with_model(self, model: str) -> Self:
        """For a built-in model that runs under another name, and needs its profile."""
        if model == self.model:
            return self
        return self.model_validate(self.changes() | {"model": model})

    def for_simulator(self) -> dict[str, Any]:
        """The changed keys that are the model's business, and not the bridge's."""
        return {key: value for key, value in self.changes().items() if key not in LOCAL_KEYS}

    def each_radio(self) -> dict[str, Self]:
        """By name, the settings of a channel that has this radio alone."""
        if not self.radios:
            return {MAIN: self}
        alone = {}
        for name, radio in ({MAIN: self} | self.radios).items():
            own = {key: getattr(radio, key) for key in RadioSettings.model_fields}
            outages = {
                key: outage.model_copy(update={"radio": None})
                for key, outage in self.outages.items()
                if outage.radio in (None, name)
            }
            rest = {"radios": {}, "carries": None, "outages": outages}
            alone[name] = self.model_copy(update=own | rest)
        return alone

    def longest_delay(self) -> float:
        """Seconds that a model may keep a frame on top of its lifetime and its airtime."""
        return 2 * max(radio.delay_max or 0.0 for radio in (self, *self.radios.values()))

    def needs_bodies(self) -> bool:
        """Whether vehicles block any radio's signals."""
        return any(radio.vehicle_loss != "off" for radio in (self, *self.radios.values()))

    @classmethod
    def without_defaults(cls, table: dict[str, Any]) -> dict[str, Any]:
        needed = super().without_defaults(table)
        if isinstance(radios := needed.get("radios"), dict):
            trim = RadioSettings.without_defaults
            radios = {k: trim(one) if isinstance(one, dict) else one for k, one in radios.items()}
            return needed | {"radios": radios}
        return needed

    @field_validator("loss_by_type")
    @classmethod
    def _known_types(cls, losses: dict[str, float]) -> dict[str, float]:
        return {known_kind(name): loss for name, loss in losses.items()}

    @model_validator(mode="after")
    def _radios_fit(self) -> Self:
        if MAIN in self.radios:
            raise ValueError(f"channel.radios.{MAIN}: [channel] itself is that radio. Rename it")
        if self.carries is not None and not self.radios:
            raise ValueError(
                "channel.carries shares the message types among several radios. Add a "
                "[channel.radios.NAME] table, or drop a type with channel.loss_by_type"
            )
        for name, outage in self.outages.items():
            if outage.radio not in (None, MAIN, *self.radios):
                remedy = suggest(str(outage.radio), [MAIN, *self.radios])
                raise ValueError(
                    f"channel.outages.{name}.radio: no radio {outage.radio!r}. {remedy}"
                )
        return self
