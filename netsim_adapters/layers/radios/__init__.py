"""Several radios at once, as one network."""

from netsim_adapters.layers.radios.layer import SeveralRadios

__all__ = ["SeveralRadios"]
