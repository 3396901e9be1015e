"""Parts of a kernel, which is cached as a whole."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, cast

import numpy as np
from numba import njit
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

from netsim_adapters.arrays.kernels import Function

Record = Any
"""One element of a structured array. In Numba it is a reference, and its fields are attributes."""

wide: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""Widens a field that becomes an argument, since Numba compiles a function once per width."""


class _Unbuilt(JITCodeLibrary):
    """Code that waits for its kernel.

    Numba would optimise and assemble each part with all that it calls, and again in each caller.
    """

    codegen = SimpleNamespace(set_env=lambda name, environment: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class _PartCompiler(Compiler):
    def __init__(self, typing: Any, target: Any, _: Any, *rest: Any) -> None:
        super().__init__(typing, target, _Unbuilt(target.codegen(), "part"), *rest)


_INNER = {
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
    "error_model": "numpy",
    "pipeline_class": _PartCompiler,
}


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
