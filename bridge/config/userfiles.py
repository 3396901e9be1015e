"""Imports a user's app file, with the modules beside it, whatever their folder is called."""

import hashlib
import importlib.util
import os
import sys
import traceback
from pathlib import Path
from types import ModuleType

from bridge.errors import InputError

_lent: list[str] = []  # the folder that is on sys.path for the latest app's sake


def import_file(file: Path) -> ModuleType:
    try:
        source = file.read_bytes()
    except OSError as error:
        raise InputError(f"{file} cannot be read ({error.strerror}). Check the path.") from None
    # Named by place and content: it cannot shadow a package, and an edited file is read anew.
    package = _package_for(file.parent)
    name = f"{package}.app_{hashlib.sha256(bytes(file) + source).hexdigest()[:16]}"
    _lend(file.parent)
    if name not in sys.modules:
        spec = importlib.util.spec_from_file_location(name, file)
        assert spec is not None
        module = sys.modules[name] = importlib.util.module_from_spec(spec)
        usual, sys.dont_write_bytecode = sys.dont_write_bytecode, True  # their folder stays as is
        try:
            importlib.invalidate_caches()
            exec(compile(source, file, "exec"), vars(module))
        except BaseException as error:
            del sys.modules[name]
            if isinstance(error, KeyboardInterrupt):
                raise
            assert error.__traceback__ is not None
            lines = traceback.format_exception(type(error), error, error.__traceback__.tb_next)
            raise InputError(f"{file} cannot be imported:\n{''.join(lines).rstrip()}") from None
        finally:
            sys.dont_write_bytecode = usual
    return sys.modules[name]


def _package_for(folder: Path) -> str:
    """What `from .helper import …` is relative to."""
    name = "v2xbridge_user_" + hashlib.sha256(bytes(folder)).hexdigest()[:16]
    sys.modules.setdefault(name, ModuleType(name)).__path__ = [str(folder)]
    return name


def _lend(folder: Path) -> None:
    """Let `import helper` find this folder's module, and not that of an earlier scenario."""
    if _lent == [str(folder)]:
        return
    while _lent:
        if (earlier := _lent.pop()) in sys.path:
            sys.path.remove(earlier)
        for name, module in list(sys.modules.items()):
            origin = getattr(module, "__dict__", {}).get("__file__") or ""
            place = os.path.join(earlier, name.split(".")[0])
            if origin.startswith((f"{place}.", place + os.sep)):
                del sys.modules[name]
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
        _lent.append(str(folder))
