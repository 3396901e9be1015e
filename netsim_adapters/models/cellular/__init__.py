"""A mobile network: an uplink, a geocast server and a downlink."""

from netsim_adapters.models.cellular.channel import CellularChannel

__all__ = ["CellularChannel"]
