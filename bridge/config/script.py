"""The keys of a TraCI script that runs as a traffic centre."""

from pathlib import Path

from pydantic import Field, field_validator

from bridge.config.layers import Layer
from bridge.config.validation import Table

_SPACING = 400.0


class Script(Table):
    """docs/reference/scenarios.md describes these for users."""

    file: Path
    args: list[str] = Field(default=[])
    folder: Path  # its working directory
    truth: list[str] = Field(default=[])  # its functions, or TraCI calls, that bypass the radio
    inputs: list[Path] = Field(default=[])  # files and folders that a sweep cannot find itself
    control: bool = True  # false drops its control commands
    report_interval: float | None = Field(default=None, gt=0, le=3600)  # None: each traffic step
    max_age: float = Field(default=3.0, gt=0, le=86_400)  # of a silent vehicle in its lists
    backhaul: float | None = Field(default=None, ge=0, le=60)  # None: 0.02 s, but 0 if ideal

    @field_validator("truth", "inputs", mode="before")
    @classmethod
    def _one_needs_no_list(cls, given: object) -> object:
        return [given] if isinstance(given, str | Path) else given


def script_defaults(layer: Layer) -> Layer:
    """What a scenario with a script has unless it says otherwise.

    The reports take the place of the periodic messages. A mobile network needs no RSUs.
    """
    rsus = layer.get("rsus")
    channel = layer.get("channel")
    mobile = (
        isinstance(channel, dict)
        and channel.get("model") == "cellular"
        and not channel.get("radios")
    )
    covered = not (rsus or mobile) or (
        isinstance(rsus, dict) and _only_describes(rsus.get("cover"))
    )
    return {
        "sumo": {},
        "messages": {"cam": False, "cpm": False, "mcm": False},
        "rsus": {"cover": {"spacing": _SPACING}} if covered else {},
    }


def _only_describes(rsu: object) -> bool:
    """Such as `rsus.cover.height` alone, which leaves the placement as it is."""
    return isinstance(rsu, dict) and rsu.keys() <= {"height", "camera", "radio"}
