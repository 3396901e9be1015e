"""Compiles the federate into the user's cache folder."""

import hashlib
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec
from pathlib import Path

from netsim_adapters.arrays.cache import cache_folder, usual_folder
from netsim_adapters.errors import ChannelError, ChannelInputError
from netsim_adapters.system.files import locked

_SOURCE = Path(__file__).resolve().parent
_PROGRAM = "v2xbridge-ns3"
_PACKAGES = "g++ make cmake libns3-dev libzmq3-dev libprotobuf-dev protobuf-compiler"


def federate_path() -> Path:
    """Where the federate of these very sources belongs, so an upgrade never runs a stale one."""
    proto = _SOURCE.parents[1] / "messages" / "netsim.proto"
    digest = hashlib.sha256()
    for path in (proto, _SOURCE / "CMakeLists.txt", *sorted(_SOURCE.glob("src/*"))):
        digest.update(path.read_bytes())
    place = Path("ns3", digest.hexdigest()[:16], _PROGRAM)
    prebuilt = usual_folder() / place  # perhaps in a read-only image
    return prebuilt if os.path.exists(prebuilt) else cache_folder() / place


def build_federate(prefix: Path | None = None) -> Path:
    """Build anew, against the ns-3 below `prefix` if one is given."""
    with _lock(program := federate_path()):
        _compile(program, prefix)
    return program


def ensure_federate() -> Path:
    """The federate, built now if it is not there yet."""
    if not (program := federate_path()).exists():
        with _lock(program):
            if not program.exists():
                print("Building the ns-3 federate, once. This takes a minute.", file=sys.stderr)
                _compile(program, None)
    return program


@contextmanager
def _lock(program: Path) -> Iterator[None]:
    """The runs of a sweep may all find the federate missing at once."""
    with ExitStack() as holding:
        try:
            program.parent.mkdir(parents=True, exist_ok=True)
            holding.enter_context(locked(program.parent / "lock", math.inf))
        except OSError as error:
            raise ChannelInputError(
                f"Cannot write to {program.parent}: {error.strerror}. "
                "Set V2XBRIDGE_CACHE to a folder of your own."
            ) from None
        yield


def _compile(program: Path, prefix: Path | None) -> None:
    if not shutil.which("cmake"):
        raise _missing("CMake")
    prefix = prefix.expanduser().resolve() if prefix else _wheel_prefix()
    with tempfile.TemporaryDirectory(dir=program.parent) as folder:
        choice = [f"-DNS3_PREFIX={prefix or ''}", "-DCMAKE_BUILD_TYPE=Release"]
        _cmake(["-S", str(_SOURCE), "-B", folder, *choice], program.parent, prefix)
        _cmake(["--build", folder], program.parent, prefix)
        (Path(folder) / _PROGRAM).replace(program)


def _wheel_prefix() -> Path | None:
    """The ns-3 that `pip install ns3` put into this environment."""
    spec = find_spec("ns3")
    folders = map(Path, spec.submodule_search_locations or ()) if spec else ()
    return next((folder for folder in folders if (folder / "include" / "ns3").is_dir()), None)


def _cmake(arguments: list[str], log_folder: Path, prefix: Path | None) -> None:
    done = subprocess.run(
        ["cmake", *arguments], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False
    )
    if done.returncode == 0:
        return
    output = done.stdout.decode(errors="replace")
    if "missing: ns-3" in output and prefix:
        raise ChannelInputError(
            f"No ns-3 below {prefix}. Give --prefix the folder that holds include/ns3 and lib."
        )
    if lacking := re.search(r"missing: (ns-3|protobuf|ZeroMQ)", output):
        raise _missing(lacking[1])
    if re.search("No CMAKE_CXX_COMPILER|CMAKE_MAKE_PROGRAM is not set", output):
        raise _missing("A C++ compiler with make")
    (log := log_folder / "build.log").write_text(output, encoding="utf-8")
    first = next((line for line in output.splitlines() if "error" in line.lower()), "")
    raise ChannelError(
        f"The ns-3 federate did not compile; it is known to with ns-3.37 and 3.44. "
        f"See {log}.\n{first}"
    )


def _missing(what: str) -> ChannelInputError:
    return ChannelInputError(
        f"{what} is missing, so the ns-3 federate cannot be built. On Debian or Ubuntu:\n"
        f"  sudo apt-get install {_PACKAGES}\n"
        "For an ns-3 elsewhere: v2xbridge netsim build --prefix DIR"
    )
