"""Parts of a kernel, which is cached as a whole."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numba import njit

from netsim_adapters.arrays.kernels import Function

Record = Any
"""One element of a structured array. In Numba it is a reference, and its fields are attributes."""

wide: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""Widens a field that becomes an argument, since Numba compiles a function once per width."""

_INNER = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}


def compiled(function: Function) -> Function:
    """For a part that allocates nothing, and that Python does not call.

    It can do without Numba's reference counting, which would cost more than its work.
    """
    return cast(Function, njit(_nrt=False, **_INNER)(function))


def inlined(function: Function) -> Function:
    """Like `compiled`, for a part whose arguments would cost more to pass than to work on."""
    return cast(Function, njit(_nrt=False, forceinline=True, **_INNER)(function))


def allocating(function: Function) -> Function:
    """For a part that makes arrays."""
    return cast(Function, njit(**_INNER)(function))
