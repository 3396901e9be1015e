"""How long a frame is on the air in a 10 MHz OFDM channel (IEEE 802.11, clause 17)."""

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.kernels import kernel

PREAMBLE_NS = 40_000  # with the SIGNAL field
SYMBOL_NS = 8_000
SERVICE_AND_TAIL_BITS = 22


@kernel(nogil=True)
def airtime_ns(size: int, data_rate_mbps: float) -> int:
    """The duration of a frame of `size` bytes, MAC header and checksum included."""
    bits_per_symbol = int(data_rate_mbps * 8)
    symbols = (SERVICE_AND_TAIL_BITS + 8 * size + bits_per_symbol - 1) // bits_per_symbol
    return PREAMBLE_NS + SYMBOL_NS * symbols


@kernel(nogil=True)
def airtimes_ns(sizes: NDArray[np.int32], data_rate_mbps: float) -> NDArray[np.int64]:
    """`airtime_ns` of each size."""
    durations = np.empty(len(sizes), np.int64)
    for i in range(len(sizes)):
        durations[i] = airtime_ns(sizes[i], data_rate_mbps)
    return durations
