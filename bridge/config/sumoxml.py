"""What a SUMO network, route or additional file defines, and which other files it names."""

import gzip
import re
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import IO, Literal
from xml.parsers import expat

from bridge import limits
from bridge.config.sumocfg import locate
from bridge.errors import InputError

Attributes = dict[str, str]
Role = Literal["output", "input", "include"]

_CHUNK_BYTES = 2**20
_DETECTORS = "inductionLoop e1Detector laneAreaDetector e2Detector entryExitDetector e3Detector"
_PROBES = "instantInductionLoop routeProbe vTypeProbe"
_ROLES: dict[str, dict[str, Role]] = {
    **{tag: {"file": "output"} for tag in f"{_DETECTORS} {_PROBES}".split()},
    **{tag: {"file": "output", "edgesFile": "input"} for tag in ("edgeData", "laneData")},
    "timedEvent": {"dest": "output"},
    "calibrator": {"output": "output", "file": "input"},
    "variableSpeedSign": {"file": "input"},
    "rerouter": {"file": "input"},
    "include": {"href": "include"},
}
_DEVICE_FILES = ("device.ssm.file", "device.toc.file")
_NO_FILE = re.compile(r"|-|nul|/dev/null|stdout|stderr|[\w.-]{2,}:\d+", re.IGNORECASE)


@dataclass
class Contents:
    types: set[str] = field(default_factory=set)
    distributions: dict[str, list[str]] = field(default_factory=dict)  # of types
    device_keys: set[str] = field(default_factory=set)  # of parameters, such as has.ssm.device
    inputs: list[Path] = field(default_factory=list)
    includes: list[Path] = field(default_factory=list)
    bound: bool = False  # to its place: it writes there, or reads from the working directory
    time: str | None = None  # of a saved state


def is_file_name(output: str) -> bool:
    """Not nowhere, the console or a socket."""
    return not _NO_FILE.fullmatch(output)


def references(tag: str, attributes: Attributes, parent: str) -> Iterator[tuple[str, Role]]:
    """The attributes of an element that name a file."""
    roles = _ROLES.get(tag, {})
    if tag == "param":
        key = attributes.get("key")
        if key in _DEVICE_FILES or (key == "file" and parent == "tlLogic"):
            roles = {"value": "output"}
    for name, role in roles.items():
        if is_file_name(attributes.get(name, "")):
            yield name, role


def find_input(name: str, file: Path) -> Path:
    """Beside the file that names it. SUMO looks for an edgesFile in the working directory."""
    places = [locate(name, folder) for folder in (file.parent, file.parent.parent, Path.cwd())]
    return next((place for place in places if place.is_file()), places[0])


def open_xml(path: Path) -> IO[bytes]:
    """A file that SUMO reads or writes, gzipped or not."""
    with path.open("rb") as file:
        zipped = file.read(2) == b"\x1f\x8b"
    return gzip.open(path) if zipped else path.open("rb")  # type: ignore[return-value]


def walk(
    path: Path, start: Callable[[str, Attributes, str], None], end: Callable[[str], object]
) -> None:
    """Call `start` with each element's tag, attributes and parent's tag, and then `end`."""
    parents = [""]

    def enter(tag: str, attributes: Attributes) -> None:
        start(tag, attributes, parents[-1])
        parents.append(tag)

    parser = expat.ParserCreate()
    parser.StartElementHandler = enter
    parser.EndElementHandler = lambda tag: end(parents.pop())
    parser.ExternalEntityRefHandler = lambda *_: 0  # an error; else its content would be skipped
    try:
        with open_xml(path) as file:
            while chunk := file.read(_CHUNK_BYTES):
                parser.Parse(chunk)
                # Expat reads an unfinished token again with each chunk.
                if file.tell() - parser.CurrentByteIndex > limits.XML_TOKEN_BYTES:
                    raise InputError(
                        f"{path}: line {parser.CurrentLineNumber} starts a tag or a comment of "
                        f"over {limits.XML_TOKEN_BYTES // 2**20} MiB. Remove it."
                    )
            parser.Parse(b"", True)
    except InputError:
        raise
    except (OSError, EOFError, zlib.error, expat.ExpatError, ValueError, LookupError) as error:
        remedy = "Use <include href=…/>" if "external entity" in str(error) else "Correct the file"
        raise InputError(f"{path}: cannot be read as XML ({error}). {remedy}.") from None


def contents(path: Path) -> Contents:
    stat = path.stat()
    return _contents(path, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns)


@lru_cache(maxsize=256)
def _contents(path: Path, *_stamp: int) -> Contents:
    found = Contents()
    members: list[str] = []

    def start(tag: str, attributes: Attributes, parent: str) -> None:
        nonlocal members
        if tag == "vType":
            found.types.add(name := attributes.get("id", ""))
            if parent == "vTypeDistribution":
                members.append(name)
        elif tag == "vTypeDistribution":
            members = attributes.get("vTypes", "").split()
            found.distributions[attributes.get("id", "")] = members
        elif tag == "snapshot":
            found.time = attributes.get("time")
        elif tag == "param" and attributes.get("key", "").startswith(("has.", "device.")):
            found.device_keys.add(attributes["key"])
        if tag == "param" or tag in _ROLES:
            for key, role in references(tag, attributes, parent):
                found.bound |= role == "output" or key == "edgesFile"
                if role == "input":
                    found.inputs.append(find_input(attributes[key], path))
                elif role == "include":
                    found.includes.append(locate(attributes[key], path.parent))

    walk(path, start, len)
    return found
