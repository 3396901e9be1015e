"""How the innermost loops are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])


def lean(function: Function) -> Function:
    """For a kernel that allocates nothing: Numba's reference counts would cost more than its work.

    A division by zero gives infinity, as in NumPy.
    """
    return cast(Function, njit(cache=True, nogil=True, error_model="numpy", _nrt=False)(function))
