"""The key of a run: a hash of all that can change its result, and of nothing else."""

import hashlib
import json
import os
from collections.abc import Iterator, Mapping
from functools import lru_cache
from importlib.metadata import entry_points, version
from importlib.util import find_spec
from pathlib import Path
from typing import Any

CORE = ("bridge", "messages", "netsim_adapters")
PLUG_INS = ("v2xbridge.apps", "v2xbridge.channels")
LIBRARIES = ("eclipse-sumo", "libsumo", "numpy", "numba", "simpy", "shapely")
AFTER_THE_RUN = ("bridge/cli/", "bridge/report/", "bridge/study/")
SOURCES = {".py", ".so", ".cc", ".cpp", ".h", ".proto", ".toml", ".json", ".csv", ".xml", ".npy"}


def digest_of(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


def file_digest(path: Path) -> str:
    stat = path.stat()
    return _file_digest(path, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns)


@lru_cache(maxsize=4096)
def _file_digest(path: Path, *_stamp: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def code_digest() -> str:
    """The source of the product and of all installed apps and channel models, by content."""
    plug_ins = {each.module for group in PLUG_INS for each in entry_points(group=group)}
    packages = {*CORE, *(module.partition(".")[0] for module in plug_ins)}
    sources = [
        (name, file_digest(path))
        for package in sorted(packages)
        for name, path in _package_files(package)
        if not name.startswith(AFTER_THE_RUN)
    ]
    return digest_of([sources, [version(library) for library in LIBRARIES]])


def simulator_digest(model: str) -> str:
    """The ns-3 federate as built, which settles the version of ns-3."""
    if model != "ns3":
        return ""
    from netsim_adapters.errors import ChannelError, ChannelInputError
    from netsim_adapters.ns3.build import ensure_federate

    try:
        return file_digest(ensure_federate())
    except (ChannelError, ChannelInputError):
        return ""  # A cluster's workers may have it; a local run says what is missing.


def _package_files(package: str) -> Iterator[tuple[str, Path]]:
    spec = find_spec(package)
    if spec is None:
        return
    if spec.submodule_search_locations is None and spec.origin:
        yield package, Path(spec.origin)
    for folder in map(Path, spec.submodule_search_locations or []):
        for path in sorted(folder.rglob("*")):
            if path.suffix in SOURCES and path.is_file():
                yield f"{package}/{path.relative_to(folder).as_posix()}", path


def named_files(value: object) -> Iterator[Path]:
    """The files that an app's parameters name, which it presumably reads."""
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from named_files(item)
    elif isinstance(value, str) and Path(value).suffix and os.path.isfile(value):
        yield Path(value).absolute()


def replace_paths(text: str, names: Mapping[str, str]) -> str:
    """JSON text with each path in it replaced. A path may be followed by `:ClassName`."""
    for path, name in names.items():
        old, new = json.dumps(path)[:-1], json.dumps(name)[:-1]
        text = text.replace(old + '"', new + '"').replace(old + ":", new + ":")
    return text


def point_digest(config: Mapping[str, Any], files: Mapping[str, str], software: object) -> str:
    """Files count by name and content, so a study can be moved and still resume."""
    names = {path: f"{Path(path).name}@{digest}" for path, digest in files.items()}
    channel = {key: value for key, value in config["channel"].items() if key != "threaded"}
    if script := config.get("script"):  # its inputs are among the files
        folder = os.path.relpath(script["folder"], os.path.dirname(script["file"]))
        config = {**config, "script": script | {"folder": folder, "inputs": []}}
    # Keys stay in their order, which can decide in which order apps and stations act.
    text = json.dumps({**config, "seed": None, "channel": channel})
    return digest_of([replace_paths(text, names), sorted(names.values()), software])


def run_key(point: str, seed: int) -> str:
    return f"{point[:16]}-seed{seed}"
