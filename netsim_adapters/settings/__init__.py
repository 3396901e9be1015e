"""The `[channel]` table of a scenario. It is read before a run starts, so it loads no Numba."""

from netsim_adapters.settings.channel import DATA_RATES_MBPS, ChannelSettings

__all__ = ["DATA_RATES_MBPS", "ChannelSettings"]
