"""Multi-hop geobroadcast (ETSI EN 302 636-4-1) above any channel model."""

from netsim_adapters.layers.geobroadcast.layer import Geobroadcast

__all__ = ["Geobroadcast"]
