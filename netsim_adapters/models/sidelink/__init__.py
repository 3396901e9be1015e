"""The 3GPP sidelinks without a base station: LTE-V2X in mode 4, and NR-V2X in mode 2."""

from netsim_adapters.models.sidelink.channel import LteV2xChannel, NrV2xChannel

__all__ = ["LteV2xChannel", "NrV2xChannel"]
