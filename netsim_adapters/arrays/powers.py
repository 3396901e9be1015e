"""Logarithms and powers of float32 lanes, good to a part in a million, and a hash of integers."""

import math

import numpy as np

from netsim_adapters.arrays.lanes import Lanes, convert, least, most, view
from netsim_adapters.arrays.parts import inlined

DB_PER_DOUBLING = 10 * math.log10(2)
_ROOT_OF_HALF = 0x3F3504F3  # as a float32
_LN2 = math.log(2)


@inlined
def log2(value: Lanes) -> Lanes:
    """Of positive numbers: the exponent, and the series of artanh for the rest."""
    bits = view(value, np.int32)
    exponent = (bits - _ROOT_OF_HALF) >> 23
    rest = view(bits - (exponent << 23), np.float32)
    s = (rest - 1) / (rest + 1)
    q = s * s
    series = s * (2 / _LN2 + q * (2 / 3 / _LN2 + q * (2 / 5 / _LN2 + q * (2 / 7 / _LN2))))
    return convert(exponent, np.float32) + series


@inlined
def exp2(value: Lanes) -> Lanes:
    """The nearest whole power, times Taylor's series for the rest. It stops at 2⁻¹⁰⁰ and 2¹⁰⁰."""
    value = most(least(value, 100), -100)
    whole = convert(value + 127.5, np.int32)
    t = (value - convert(whole - 127, np.float32)) * _LN2
    series = 1 + t * (1 + t * (1 / 2 + t * (1 / 6 + t * (1 / 24 + t * (1 / 120 + t * (1 / 720))))))
    return series * view(whole << 23, np.float32)


@inlined
def from_db(decibels: Lanes) -> Lanes:
    return exp2(decibels * (1 / DB_PER_DOUBLING))


@inlined
def to_db(ratio: Lanes) -> Lanes:
    return log2(ratio) * DB_PER_DOUBLING


@inlined
def scramble(value: Lanes) -> Lanes:
    """The finaliser of MurmurHash3."""
    value = (value ^ value >> 16 & 0xFFFF) * 0x85EBCA6B
    value = (value ^ value >> 13 & 0x7FFFF) * 0xC2B2AE35
    return value ^ value >> 16 & 0xFFFF
