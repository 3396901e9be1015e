"""Calls a kernel without the search for its signature, which can cost more than its work."""

from collections.abc import Callable
from typing import Any

import numba


class Pinned:
    """`call` takes the types of its first arguments for those of all later ones, unchecked."""

    def __init__(self, kernel: Any) -> None:
        self._kernel = kernel
        self.call: Callable[..., Any] = self._first if hasattr(kernel, "overloads") else kernel

    def _first(self, *arguments: Any) -> Any:
        self.call = self._kernel.compile(tuple(map(numba.typeof, arguments)))
        return self.call(*arguments)
