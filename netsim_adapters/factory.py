"""Finds a channel model by name and stacks the layers that the settings ask for on it."""

import zlib
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import replace
from importlib.metadata import entry_points
from typing import TYPE_CHECKING

from netsim_adapters.errors import ChannelInputError, suggest
from netsim_adapters.interface import NetworkSimulator, Surroundings
from netsim_adapters.settings import ChannelSettings
from netsim_adapters.settings.channel import MAIN
from netsim_adapters.settings.honoured import BUILT_IN, FIRST_KEYS, RADIOS, refuse, tolerate

if TYPE_CHECKING:
    from netsim_adapters.remote.child import Child

_GROUP = "v2xbridge.channels"
_PEERS = ("ns3", "remote")  # they name the keys that they honour in the handshake


def available_models() -> list[str]:
    """The names that `channel.model` can take, those of other packages included."""
    return sorted(entry_points(group=_GROUP).names)


def takes_station_power(model: str) -> bool:
    """Whether it heeds `Step.tx_power_dbm`. A peer, or an unknown name, is refused on starting."""
    if model in BUILT_IN:
        return model in RADIOS
    if model in _PEERS or model not in available_models():
        return True
    return "station_power" in getattr(entry_points(group=_GROUP)[model].load(), "honours", ())


def create_model(settings: ChannelSettings, surroundings: Surroundings) -> NetworkSimulator:
    """The bare model that `settings.model` names."""
    models = entry_points(group=_GROUP)
    if settings.model not in models.names:
        remedy = suggest(settings.model, models.names)
        raise ChannelInputError(f"channel.model: no model {settings.model!r}. {remedy}")
    build = models[settings.model].load()
    if settings.model in BUILT_IN:
        tolerate(settings.model, settings.ignored_by(settings.model))
    elif settings.model not in _PEERS:
        honoured = {"horizon", *getattr(build, "honours", FIRST_KEYS)}
        refuse(settings.model, settings.for_simulator().keys() - honoured)
    model: NetworkSimulator = build(settings, surroundings)
    return model


def create_network(
    settings: ChannelSettings,
    surroundings: Surroundings,
    model: NetworkSimulator | None = None,
    servers: Mapping[str, "Child"] | None = None,
) -> NetworkSimulator:
    """The whole network of a run.

    `model` stands in for the first radio's. `servers` are the processes of radios, by name.
    """
    networks = []
    with ExitStack() as on_failure:
        for name, radio in settings.each_radio().items():
            # Each radio has its own luck, and all have the same injected losses.
            seed = surroundings.seed if name == MAIN else _own_seed(surroundings.seed, name)
            own = replace(surroundings, seed=seed)
            if name == MAIN and model is not None:
                bare = model
            elif servers and name in servers:
                from netsim_adapters.remote import RemoteChannel

                bare = RemoteChannel(radio, own, servers[name])
            else:
                bare = create_model(radio, own)
            on_failure.callback(bare.close)
            networks.append(_with_layers(bare, radio, surroundings))
        on_failure.pop_all()
    if not settings.radios:
        return networks[0]
    from netsim_adapters.layers.radios import SeveralRadios

    return SeveralRadios(networks, settings)


def _own_seed(seed: int, radio: str) -> int:
    return zlib.crc32(f"{seed} {radio}".encode()) >> 1


def _with_layers(
    network: NetworkSimulator, settings: ChannelSettings, surroundings: Surroundings
) -> NetworkSimulator:
    # Imported here, so that listing the models does not load Numba.
    from netsim_adapters.layers.dcc import CongestionControl
    from netsim_adapters.layers.geobroadcast import Geobroadcast
    from netsim_adapters.layers.impairments import Impairments, is_impaired

    if settings.dcc != "off":
        network = CongestionControl(network, settings)
    impaired = is_impaired(settings)
    if impaired:
        network = Impairments(network, settings, surroundings)
    # On top, so that every hop is impaired and congestion controlled like any other frame.
    reaches_all = settings.model == "cellular" or (settings.model == "ideal" and not impaired)
    if settings.forwarding and not reaches_all:
        network = Geobroadcast(network, settings)
    return network
