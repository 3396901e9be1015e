"""In-band emission: what a sender leaks into the subchannels beside its own.

The mask is that of TS 36.101 §6.5.2.3 and TS 38.101-1, with LTE's allowances of TR 36.885.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.models.sidelink.formats import bits_per_symbol
from netsim_adapters.settings.pool import MOST_SUBCHANNELS

_ERROR_VECTOR = {2: 0.175, 4: 0.125, 6: 0.08}  # by bits per symbol


def power_shares(keys: Any) -> NDArray[np.float32]:
    """By width less one, first subchannel and subchannel: the share of the power that is there."""
    shares = np.zeros((MOST_SUBCHANNELS,) * 3, np.float32)
    count, size = keys.subchannels, keys.subchannel_rbs
    for width in range(1, count + 1):
        for first in range(count - width + 1):
            density = np.zeros(count * size)
            if keys.in_band_emission:
                density = _mask(keys, count * size, first * size, width * size)
            density[first * size : (first + width) * size] = 1
            shares[width - 1, first, :count] = density.reshape(count, size).mean(axis=1) / width
    return shares


def _mask(keys: Any, pool_rbs: int, first_rb: int, rbs: int) -> NDArray[np.float64]:
    """For each resource block of the pool, against one that the sender uses."""
    lte, block = keys.model == "lte-v2x", np.arange(pool_rbs)
    allowance_db = 3 if lte else 0
    apart = np.maximum(first_rb - block, block - (first_rb + rbs - 1))
    floor_db = -25 - 10 * np.log10(pool_rbs / rbs) - 2 * allowance_db
    near_db = 20 * np.log10(_ERROR_VECTOR[bits_per_symbol(lte, keys.mcs)]) - 3 - allowance_db
    general = 10 ** (np.maximum(floor_db, near_db - 5 * (apart - 1) / rbs) / 10)
    image, carrier = apart[::-1] <= 0, np.abs(block - (pool_rbs - 1) / 2) < 1
    return general + (1.0 * image + carrier) * 10 ** ((-25 - allowance_db) / 10)
