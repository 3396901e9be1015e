"""How many resource blocks (RBs) a frame takes, and the SINR that it needs."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.interface import Rows
from netsim_adapters.models.sidelink.state import DRAWS, FORMAT

SUBCARRIERS = 12
_LTE_CONTROL_RBS = 2
_LTE_DATA_SYMBOLS = 8  # of 14, less reference signals, gain control and the guard
_NR_CONTROL_RBS, _NR_CONTROL_ELEMENTS, _NR_ELEMENTS_PER_RB = 10, 360, 120
_NR_SECOND_STAGE_BITS = (35 + 24) * 1.125  # format 2-A, its checksum, and the least offset
_SHANNON_SHARE = 0.4  # WiLabV2Xsim's, for the losses of a real receiver

# TS 36.213 table 7.1.7.2.1-1, in bytes, by MCS.
_LTE_RBS = (8, 18, 27, 36, 48)
_LTE_BYTES = (
    *((26, 61, 93, 125, 165), (32, 79, 121, 161, 217), (41, 97, 149, 201, 269)),
    *((55, 129, 193, 261, 349), (69, 161, 241, 325, 437), (85, 193, 293, 389, 533)),
    *((101, 233, 349, 469, 621), (121, 277, 421, 549, 749), (137, 317, 469, 621, 839)),
    *((157, 357, 533, 717, 935), (173, 389, 597, 775, 1063), (173, 389, 597, 775, 1063)),
    *((201, 453, 693, 903, 1191), (225, 517, 775, 1031, 1383), (253, 573, 871, 1143, 1527)),
    *((285, 645, 967, 1287, 1692), (309, 693, 1031, 1383, 1836), (325, 749, 1095, 1479, 1980)),
    *((357, 807, 1239, 1620, 2196), (389, 903, 1335, 1764, 2385), (437, 967, 1431, 1908, 2577)),
)
# TS 38.214 table 5.1.3.1-1: the code rate in 1024ths, by MCS.
_NR_RATES = (
    *(120, 157, 193, 251, 308, 379, 449, 526, 602, 679, 340, 378, 434, 490, 553, 616, 658),
    *(438, 466, 517, 567, 616, 666, 719, 772, 822, 873, 910, 948),
)
# Table 5.1.3.2-1, in bytes.
_NR_SMALL_BLOCKS = (
    *range(3, 25),
    *range(26, 50, 2),
    *(51, 54, 57, 60, 63, 66, 69, 72, 76, 80, 84, 88, 92, 96, 101, 106, 111, 116, 123, 129),
    *(133, 141, 145, 149, 153, 157, 161, 165, 169, 177, 185, 193, 201, 209, 217, 225, 233),
    *(241, 253, 261, 269, 277, 285, 301, 309, 317, 325, 333, 341, 349, 357, 372, 388, 405),
    *(421, 437, 453, 469, 478),
)
# 3GPP R1-160284, as Gonzalez-Martín et al. read it: the share of blocks lost, by SINR in dB.
_BLOCK_ERRORS = {
    "qpsk-0.5": {-2: 1, 0: 0.9, 2: 0.7, 4: 0.3, 6: 0.09, 8: 0.02, 10: 0.002, 12: 0.001},
    "qpsk-0.7": {0: 1, 2: 0.9, 4: 0.7, 6: 0.4, 8: 0.13, 10: 0.045, 12: 0.017, 14: 0.007, 16: 0.001},
}


def bits_per_symbol(lte: bool, mcs: int) -> int:
    if lte:
        return 2 if mcs <= 10 else 4
    return 2 if mcs <= 9 else 4 if mcs <= 16 else 6


def lte_block(mcs: int, rbs: int) -> tuple[int, int]:
    """The bytes that fit, and the resource elements that carry them. Interpolated by RBs."""
    known = _LTE_BYTES[mcs]
    beyond = max(rbs / _LTE_RBS[-1], 1)
    size = int(np.interp(rbs, (0, *_LTE_RBS), (0, *known)) * beyond + 1e-9)
    return size, rbs * SUBCARRIERS * _LTE_DATA_SYMBOLS


def nr_block(mcs: int, rbs: int) -> tuple[int, int]:
    """The same by TS 38.214 §8.1.3.2, without a feedback channel."""
    rate = _NR_RATES[mcs] / 1024
    per_element = rate * bits_per_symbol(False, mcs)
    control = _NR_CONTROL_ELEMENTS + math.ceil(_NR_SECOND_STAGE_BITS / (2 * rate))  # in QPSK
    elements = _NR_ELEMENTS_PER_RB * rbs - control
    bits = elements * per_element
    if bits <= 3824:
        grain = 2 ** max(3, int(math.log2(bits)) - 6)
        return next(b for b in _NR_SMALL_BLOCKS if 8 * b >= bits // grain * grain), elements
    grain = 2 ** (int(math.log2(bits - 24)) - 5)
    checked = max(3840, grain * int((bits - 24) / grain + 0.5)) + 24
    blocks = math.ceil(checked / (3816 if rate <= 0.25 else 8424))
    return blocks * math.ceil(checked / (8 * blocks)) - 3, elements


def formats(keys: Any) -> Rows:
    """Every way to send a block in the pool, by rising size."""
    lte, rows = keys.model == "lte-v2x", []
    control = _LTE_CONTROL_RBS if lte else 0
    rb_mhz = SUBCARRIERS * (keys.subcarrier_khz or 15) / 1000
    pool_rbs = keys.subchannels * keys.subchannel_rbs
    for rbs in range(1 if lte else _NR_CONTROL_RBS, pool_rbs - control + 1):
        if lte and 30**7 % rbs:  # its transform needs a product of 2, 3 and 5
            continue
        size, elements = (lte_block if lte else nr_block)(keys.mcs, rbs)
        efficiency = 8 * size / elements * 14 / 15  # bit/s/Hz, with the cyclic prefix
        sinr = 2 ** (efficiency / _SHANNON_SHARE) - 1 if keys.block_errors == "threshold" else 1
        width = max(math.ceil((rbs + control) / keys.subchannel_rbs), keys.min_subchannels)
        rows.append((size, width, rbs * SUBCARRIERS, rbs * rb_mhz / 10, sinr))
    return np.array(rows, FORMAT)


def needs(block_errors: str, seed: int) -> NDArray[np.float32]:
    """Factors on a format's SINR, of which each reception draws one.

    They are evenly spaced quantiles of the error curve, so a block is lost as often as it says.
    """
    if block_errors == "threshold":
        return np.ones(DRAWS, np.float32)
    decibels, lost = map(np.array, zip(*_BLOCK_ERRORS[block_errors].items(), strict=True))
    shares = (np.arange(DRAWS) + 0.5) / DRAWS
    needed = np.interp(shares, lost[::-1], decibels[::-1], left=20)
    needed[shares < 1e-4] = np.inf
    return np.random.default_rng(seed).permutation(10 ** (needed / 10)).astype(np.float32)
