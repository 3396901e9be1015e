"""The `[channel]` table of a scenario. It is read before a run starts, so it loads no Numba."""

from netsim_adapters.settings.channel import ChannelSettings
from netsim_adapters.settings.radio import DATA_RATES_MBPS

__all__ = ["DATA_RATES_MBPS", "ChannelSettings"]
