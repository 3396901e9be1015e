"""Random numbers as a function of a key, so that no draw depends on any other draw."""

import hashlib

import numpy as np

from netsim_adapters.arrays.kernels import kernel


def stream_seed(seed: int, *names: str | int) -> int:
    """The 63-bit seed of a named stream within a run."""
    digest = hashlib.blake2b(repr((seed, *names)).encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") >> 1


@kernel(nogil=True)
def mix(key: int, value: int) -> int:
    """Fold `value` into `key` with the SplitMix64 finaliser (Steele, Lea and Flood, 2014)."""
    z = np.uint64(key) + (np.uint64(value) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((z ^ (z >> np.uint64(31))) >> np.uint64(1))  # type: ignore[return-value]


@kernel(nogil=True)
def uniform(key: int) -> float:
    """The number in [0, 1) that belongs to a key from `mix`."""
    return (key >> 10) / 2.0**53
