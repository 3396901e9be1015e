"""`channel.profile`: named sets of defaults for a model, which other keys override."""

from typing import Any

from netsim_adapters.errors import suggest
from netsim_adapters.settings.cellular import CELLULAR_PROFILES
from netsim_adapters.settings.honoured import BUILT_IN
from netsim_adapters.settings.sidelink import LTE_PROFILES, NR_PROFILES

PROFILES: dict[str, dict[str, dict[str, Any]]] = {
    "lte-v2x": LTE_PROFILES,
    "nr-v2x": NR_PROFILES,
    "cellular": CELLULAR_PROFILES,
}
"""By model and name. A model's first is its default."""


def default_profile(model: str) -> str | None:
    return next(iter(PROFILES.get(model, ())), None)


def with_profile(given: dict[str, Any], model: str) -> dict[str, Any]:
    """The keys of a table, over those of its profile. One that is None is not given."""
    name = given.get("profile")
    name = default_profile(model) if name is None else name
    if model not in BUILT_IN or not isinstance(name, str):
        return given
    if model not in PROFILES:
        raise ValueError(f"{model} has no profiles. Remove channel.profile, or change the model")
    if name not in PROFILES[model]:
        remedy = suggest(name, PROFILES[model])
        raise ValueError(f"channel.profile: {model} has no profile {name!r}. {remedy}")
    defaults = PROFILES[model][name]
    unset = {key: value for key, value in defaults.items() if given.get(key) is None}
    return given | unset | {"profile": name}
