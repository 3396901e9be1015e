"""From SINR to frame errors on a 10 MHz OFDM channel.

A curve is a table of *hazards*: a frame survives with probability 2^−(hazard × exposure). Its
exposure is its number of bits, or 1 under a curve that knows nothing of lengths.
"""

import math

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.lanes import Lanes, gather, least, most, view
from netsim_adapters.arrays.parts import inlined

BANDWIDTH_MHZ = 10.0
HAZARDS = 20 * 128
_FIRST = 0x3D80  # the upper half of 1/16 as a float32
_CERTAIN = 1e-30

# Goubet et al. (IEEE TVT 2015), as Sepulcre et al. (IEEE TVT 2021) use it for every modulation.
_EB_N0_DB = (5, 10, 15, 20, 25, 30, 35)
_FRAME_ERRORS = (1, 0.4, 0.015, 0.004, 0.003, 0.002, 0.001)

# The NIST model of ns-3 and Veins. Raw bit errors are a·erfc(√(SINR / b)) / 2.
_BPSK, _QPSK, _QAM16, _QAM64 = (1, 1), (1, 2), (3 / 4, 10), (7 / 12, 42)
# Of each convolutional code: bits per puncturing period, free distance, and the weights from it on.
_HALF = 1, 10, (36, 0, 211, 0, 1404, 0, 11633, 0, 77433, 0, 502690, 0, 3322763, 0, 21292910)
_TWO_THIRDS = 2, 6, (3, 70, 285, 1276, 6160, 27128, 117019, 498860, 2103891, 8784123)
_THREE_QUARTERS = (
    3,
    5,
    (42, 201, 1492, 10469, 62935, 379644, 2253373, 13073811, 75152755, 428005675),
)
_SCHEMES = {
    3.0: (_BPSK, _HALF),
    4.5: (_BPSK, _THREE_QUARTERS),
    6.0: (_QPSK, _HALF),
    9.0: (_QPSK, _THREE_QUARTERS),
    12.0: (_QAM16, _HALF),
    18.0: (_QAM16, _THREE_QUARTERS),
    24.0: (_QAM64, _TWO_THIRDS),
    27.0: (_QAM64, _THREE_QUARTERS),
}


def hazards(curve: str, rate_mbps: float) -> NDArray[np.float64]:
    """The table of `channel.error_curve` at one data rate."""
    bits = (np.arange(HAZARDS, dtype=np.int32) + _FIRST) << 16 | 0x8000
    sinr = bits.view(np.float32).astype(np.float64)
    errors = _bit_errors(sinr, rate_mbps) if curve == "nist" else _frame_errors(sinr, rate_mbps)
    return -np.log2(np.maximum(1 - errors, _CERTAIN))


def _frame_errors(sinr: NDArray[np.float64], rate_mbps: float) -> NDArray[np.float64]:
    return np.interp(10 * np.log10(sinr * BANDWIDTH_MHZ / rate_mbps), _EB_N0_DB, _FRAME_ERRORS)


def _bit_errors(sinr: NDArray[np.float64], rate_mbps: float) -> NDArray[np.float64]:
    """After decoding, by the Chernoff bound."""
    (share, spread), (period, free, weights) = _SCHEMES[rate_mbps]
    raw = share / 2 * np.array([math.erfc(root) for root in np.sqrt(sinr / spread).tolist()])
    d = np.sqrt(4 * raw * (1 - raw))
    return d**free * np.polyval(weights[::-1], d) / (2 * period)


@inlined
def hazard_at(table: NDArray[np.float32], sinr: Lanes) -> Lanes:
    """Looked up by the upper bits of the SINR, which are its logarithm to within 0.02 dB."""
    return gather(table, least(most((view(sinr, np.int32) >> 16) - _FIRST, 0), HAZARDS - 1))
