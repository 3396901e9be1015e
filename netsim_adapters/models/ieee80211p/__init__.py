"""A frame-level model of IEEE 802.11p, compiled with Numba."""

from netsim_adapters.models.ieee80211p.channel import Ieee80211pChannel

__all__ = ["Ieee80211pChannel"]
