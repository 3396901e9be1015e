"""SUMO as its wheels install it, whatever other SUMO the machine has."""

import os
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from importlib.metadata import distribution
from pathlib import Path
from types import ModuleType
from typing import Any

from bridge.errors import RunError, suggest

_SYSTEM_LIBRARIES = "libgl1 libx11-6 libxext6 libxrender1 libatomic1"
_displaced: dict[str, ModuleType] = {}


def use_own_sumo() -> Path:
    """Point SUMO_HOME at the wheel, so that a stale one cannot mix two versions."""
    home = Path(str(distribution("eclipse-sumo").locate_file("sumo")))
    os.environ["SUMO_HOME"] = str(home)
    projections = os.environ.get("PROJ_DATA") or os.environ.get("PROJ_LIB")
    if not projections or not os.path.isdir(projections.partition(os.pathsep)[0]):
        os.environ["PROJ_LIB"] = os.environ["PROJ_DATA"] = str(home / "data" / "proj")
    if os.environ.get("LC_ALL") in ("C", "POSIX"):  # SUMO could open no path with an accent
        os.environ["LC_ALL"] = "C.UTF-8"
    return home


def binary(name: str) -> str:
    return str(use_own_sumo() / "bin" / name)


def import_backend(name: str) -> Any:
    """The module `libsumo` or `traci`."""
    use_own_sumo()
    try:
        return _displaced.get(name) or import_module(name)
    except ImportError as error:
        raise missing_libraries(str(error)) from None


@contextmanager
def displaced_by(modules: Mapping[str, ModuleType]) -> Iterator[None]:
    """Within it, whoever imports one of these names gets the given module. The bridge does not."""
    _displaced.update({name: import_backend(name) for name in modules})
    sys.modules.update(modules)
    try:
        yield
    finally:
        sys.modules.update(_displaced)
        _displaced.clear()


def missing_libraries(detail: str) -> RunError:
    return RunError(
        f"SUMO cannot be loaded: {detail.strip()}\n"
        f"It needs system libraries. On Debian or Ubuntu: apt-get install {_SYSTEM_LIBRARIES}"
    )


def complaint(output: str) -> str:
    """The errors in what a SUMO program printed."""
    if "error while loading shared libraries" in output:
        raise missing_libraries(output)
    if "unable to open display" in output:
        return "sumo-gui finds no display. Set DISPLAY, or leave out --gui."
    if unknown := re.search(r"No option with the name '(.*?)' exists\.", output):
        return f"{unknown[0]} {suggest(unknown[1], _option_names())}"[:300]
    _, found, errors = output.partition("Error:")
    lines = (errors if found else "").replace("Error: ", "").splitlines()
    kept = [line.strip() for line in lines if not line.startswith(("Quitting", "Warning"))]
    return " ".join(kept[:6]).strip()


def _option_names() -> set[str]:
    schemas = use_own_sumo() / "data" / "xsd" / "types"
    files = (schemas / f"{program}ConfigurationType.xsd" for program in ("sumo", "netconvert"))
    text = "".join(file.read_text(encoding="utf-8") for file in files)
    return set(re.findall(r'name="([^"]+)" type="\w+OptionType"', text))
