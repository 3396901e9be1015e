"""How kernels are compiled, and kept for the next run.

Numba's own cache notices only a change to a kernel's own file, though a kernel holds the code and
the constants of all that it imports. This one is keyed by all those sources.
"""

import hashlib
import logging
import os
import pickle
import re
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.environment import Environment
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from netsim_adapters.arrays.cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(
    rb"^from ((?:bridge|messages|netsim_adapters)[\w.]*) import (\([^)]*|.*)", re.M
)


def kernel(**options: Any) -> Callable[[Function], Function]:
    """Numba's `njit` with these options, compiled once for each version of its sources."""

    def decorate(function: Function) -> Function:
        dispatcher = numba.njit(**options)(function)
        if dispatcher is not function:  # as it is under NUMBA_DISABLE_JIT
            dispatcher._cache = _Store(function)
        return cast(Function, dispatcher)

    return decorate


def lean(function: Function) -> Function:
    """For a kernel that allocates nothing: Numba's reference counts would cost more than its work.

    A division by zero gives infinity, as in NumPy.
    """
    return kernel(nogil=True, error_model="numpy", _nrt=False)(function)


class _Store(NullCache):
    """A file for each signature, written whole or not at all, so that runs can share them."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            stored = pickle.loads(self._file(signature, context.codegen()).read_bytes())
        except (OSError, EOFError, pickle.UnpicklingError):
            logging.getLogger("bridge.kernels").info("Compiling %s", self._function.__name__)
            return None
        # Numba's own cache would load the whole compiler first, which only a miss needs.
        rtsys.initialize(context)
        return CompileResult._rebuild(context, *stored)

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:  # addresses that hold in this process only
            return
        file = self._file(signature, result.codegen)
        with suppress(OSError):  # on a full disk, the next run compiles it again
            file.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=file.parent) as scratch:
                Path(scratch, file.name).write_bytes(_serialised(result))
                os.replace(Path(scratch, file.name), file)

    def _file(self, signature: Any, codegen: Any) -> Path:
        function = self._function
        tools = sys.version, numba.__version__, np.__version__, numba.config.BOUNDSCHECK
        closure = [cell.cell_contents for cell in function.__closure__ or ()]
        what = function.__module__, function.__qualname__, closure, signature
        key = _sources_digest(Path(function.__code__.co_filename)), tools, codegen.magic_tuple()
        digest = hashlib.sha256(repr((key, what)).encode()).hexdigest()[:32]
        return _folder() / f"{function.__name__}-{digest}"


def _serialised(result: Any) -> bytes:
    """Loading would import each module of NumPy's functions in Numba, and with them SciPy.

    They are named only as the globals of interpreted code, and a kernel has none.
    """
    *code, referenced = result._reduce()
    environments = list(referenced)
    for n, full in enumerate(environments):
        if full.globals["__name__"].startswith("numba.np."):
            bare = environments[n] = Environment({"__name__": "builtins"})
            bare.env_name = full.env_name
            bare.consts.extend(full.consts)
    return bytes(dumps((*code, environments)))


@cache
def _folder() -> Path:
    return cache_folder() / "kernels"


@cache
def _sources_digest(file: Path) -> str:
    """Of a module, and of all in this project that it imports at its top, however indirectly."""
    found, waiting = {file}, [file]
    while waiting:
        new = _read(waiting.pop())[1] - found
        found |= new
        waiting += new
    return hashlib.sha256(b"".join(sorted(_read(path)[0] for path in found))).hexdigest()


@cache
def _read(file: Path) -> tuple[bytes, set[Path]]:
    """A module's digest, and the files that it imports."""
    source, imported = file.read_bytes(), set()
    for module, names in _IMPORT.findall(source):
        place = _ROOT.joinpath(*module.decode().split("."))
        if place.is_dir():
            members = (place / f"{name}.py" for name in re.findall(r"\w+", names.decode()))
            imported |= {place / "__init__.py", *filter(Path.is_file, members)}
        else:
            imported.add(place.with_suffix(".py"))
    return hashlib.sha256(source).digest(), imported
