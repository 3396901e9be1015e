"""Decentralized congestion control (ETSI TS 102 687) above any model that has a busy ratio."""

from netsim_adapters.layers.dcc.layer import CongestionControl

__all__ = ["CongestionControl"]
