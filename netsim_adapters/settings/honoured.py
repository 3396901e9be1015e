"""Which model honours which key. A key that a model cannot honour is never ignored in silence."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from netsim_adapters.errors import ChannelInputError
from netsim_adapters.notices import warn

SIDELINKS = ("lte-v2x", "nr-v2x")
RADIOS = ("80211p", *SIDELINKS)
BUILT_IN = ("ideal", "simple", *RADIOS, "cellular")
"""Their keys are marked with `Only`. Any other model names its own when it starts."""

LAYER_KEYS = frozenset(
    {"loss", "loss_by_type", "loss_by_direction", "burst", "latency", "jitter", "outages"}
    | {"dcc", "dcc_queue_length", "forwarding", "radios", "carries"}
)
"""What the bridge applies on top of any model. It never reaches a simulator."""

LOCAL_KEYS = LAYER_KEYS | {"model", "remote", "threaded"}

FIRST_KEYS = frozenset(
    {"horizon", "range", "tx_power_dbm", "data_rate_mbps", "frequency_ghz", "sensitivity_dbm"}
    | {"carrier_sense_dbm", "noise_dbm", "interference_floor_dbm", "shadowing_db", "nakagami_m"}
    | {"wall_loss_db", "building_loss_db_per_m", "queue_length", "retries"}
)
FIRST_MODELS = ("ideal", "simple", "80211p")
"""The first release ran any of those keys with any of these models, so that only warns."""

FIRST_CARRIER_SENSE_DBM = -85.0
"""The default of the first release, which the configurations that it stored name."""


@dataclass(frozen=True, init=False)
class Only:
    """In a key's `Annotated` type: the built-in models that honour it."""

    models: tuple[str, ...]

    def __init__(self, *models: str) -> None:
        object.__setattr__(self, "models", models)


def refuse(model: str, ignored: Collection[str]) -> None:
    """Raise if there are keys that the user has set and the model would ignore."""
    if ignored:
        raise ChannelInputError(
            f"{model} cannot honour {_named(ignored)}. "
            "Leave it at its default, or choose another model."
        )


def tolerate(model: str, ignored: Collection[str]) -> None:
    """As `refuse`, for what has to keep running."""
    if ignored:
        warn(f"{model} ignores {_named(ignored)}. Remove it, or choose another model.")


def _named(keys: Iterable[str]) -> str:
    return ", ".join(f"channel.{key}" for key in sorted(keys))
