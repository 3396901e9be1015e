"""Reads a user's SUMO configuration. A test holds these tables against SUMO's own."""

import os
import re
import time
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

from bridge.config.text import read_bytes
from bridge.errors import InputError

Options = dict[str, str]

TRAFFIC_INPUTS = ("net-file", "route-files", "additional-files", "load-state")
GUI_INPUTS = ("gui-settings-file", "edgedata-files", "alternative-net-file", "selection-file")
INPUTS = (
    *TRAFFIC_INPUTS,
    "weight-files",
    "fcd-output.filter-edges.input-file",
    "device.ssm.filter-edges.input-file",
    "device.fcd-replay.files",
    "astar.all-distances",
    "astar.landmark-distances",
)
IGNORED = {
    *("remote-port", "num-clients", "language", "print-options", "help", "version"),
    *("configuration-file", "save-configuration", "save-template", "save-schema"),
    *("osg-view", "game", "demo"),
}
"""With these SUMO would wait for another client, do something else than simulate, or refuse."""
_OUTPUT = re.compile(
    r".*[-.]output|netstate-dump|(message-|error-)?log|device\.(ssm|toc)\.file"
    r"|save-state\.(prefix|files)|pedestrian\.jupedsim\.(wkt|py)"
)

# Those of the options that the bridge reads or sets.
_SYNONYMS = {
    "net-file": "n net",
    "route-files": "r routes",
    "additional-files": "a additional",
    "weight-files": "w weights",
    "device.fcd-replay.files": "device.fcd-replay.file",
    "netstate-dump": "ndump netstate netstate-output",
    "person-fcd-output": "person-fcd",
    "summary-output": "summary",
    "tripinfo-output": "tripinfo",
    "personinfo-output": "personinfo",
    "vehroute-output": "vehroutes",
    "personroute-output": "personroutes",
    "statistic-output": "statistics-output",
    "log": "l log-file",
    "begin": "b",
    "end": "e",
    "route-steps": "s",
    "random": "abs-rand",
    "seed": "srand",
    "gui-settings-file": "g",
    "edgedata-files": "data-files m",
    "alternative-net-file": "N",
    "game": "G",
    "demo": "D",
    "configuration-file": "c configuration",
    "save-configuration": "C save-config",
    "help": "?",
    "version": "V",
    **{f"device.{d}.explicit": f"device.{d}.knownveh" for d in ("ssm", "emissions", "tripinfo")},
}
_NAMES = {synonym: name for name, synonyms in _SYNONYMS.items() for synonym in synonyms.split()}


def full_name(option: str) -> str:
    option = option.removeprefix("--")
    return _NAMES.get(option, option)


def is_output(option: str) -> bool:
    return bool(_OUTPUT.fullmatch(option))


def read_sumocfg(path: Path) -> Options:
    """Its options by their full names, with the paths of its inputs made absolute."""
    content = read_bytes(path)
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise InputError(f"{path}: is not valid XML ({error}). Correct it.") from None
    options = {}
    for element in root.iter():
        if value := (element.get("value") or element.get("v") or element.text or "").strip():
            name = full_name(element.tag)
            if name in options:
                raise InputError(f"{path}: sets {name} twice. Remove one.")
            options[name] = anchored(name, value, path.parent)
    return options


def anchored(option: str, value: str, folder: Path) -> str:
    """An option's value, with the inputs that it names made absolute from `folder`."""
    if option == "phemlight-path":
        return join_paths([locate(expand(value), folder)]) + "/"
    if option in INPUTS or option in GUI_INPUTS:
        return join_paths(locate(str(file), folder) for file in split_paths(expand(value)))
    return value


def expand(value: str) -> str:
    """SUMO's ${VARIABLE}s."""
    stamp = "%Y-%m-%d-%H-%M-%S"
    own = {"LOCALTIME": time.strftime(stamp), "UTC": time.strftime(stamp, time.gmtime())}
    known = own | {"PID": str(os.getpid())} | dict(os.environ)
    return re.sub(r"\$\{(\w+)\}", lambda found: known.get(found[1], ""), value)


def locate(name: str, folder: Path) -> Path:
    """A path as it is written on any system."""
    return Path(os.path.realpath(folder / os.path.expanduser(name.replace("\\", "/"))))


def split_paths(value: str) -> list[Path]:
    return [Path(unquote(name.strip())) for name in value.split(",") if name.strip()]


def join_paths(paths: Iterable[Path | str]) -> str:
    """SUMO reads a list of files as URL-encoded."""
    return ",".join(str(path).replace("%", "%25").replace(",", "%2C") for path in paths)


def option_text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def is_true(value: str) -> bool:
    return value.lower() in ("1", "yes", "true", "on", "x", "t")
