"""The files that a scenario reads."""

import os
from collections.abc import Iterator
from pathlib import Path

from bridge import limits
from bridge.config.layers import FILE_KEYS
from bridge.config.plugins import app_file
from bridge.config.schema import Scenario
from bridge.config.sumocfg import (
    INPUTS,
    TRAFFIC_INPUTS,
    Options,
    full_name,
    join_paths,
    option_text,
    read_sumocfg,
    split_paths,
)
from bridge.config.sumoxml import Contents, contents
from bridge.errors import InputError


def declared_files(scenario: Scenario) -> Iterator[tuple[str, Path]]:
    """The files that the scenario's own keys name, each with its key."""
    for key in FILE_KEYS:
        value = getattr(scenario.sumo, key) or []
        for file in value if isinstance(value, list) else [value]:
            yield f"sumo.{key}", file
    if scenario.script:
        yield "script.file", scenario.script.file
    for name, app in scenario.apps.items():
        if source := app_file(app.use):
            yield f"apps.{name}.use", source


def require_file(key: str, file: Path) -> None:
    if not os.path.isfile(file):
        raise InputError(f"{key}: the file {file} does not exist. Check the path.")


def sumo_options(scenario: Scenario) -> Options:
    """All that the user tells SUMO: their configuration, and the `[sumo]` table on top."""
    sumo = scenario.sumo
    options = read_sumocfg(sumo.config) if sumo.config else {}
    options |= {full_name(name): option_text(value) for name, value in sumo.options.items()}
    if sumo.net or (sumo.nodes and sumo.edges):
        options["net-file"] = join_paths([sumo.net] if sumo.net else [])
    for name, more in (("route-files", sumo.routes), ("additional-files", sumo.additional)):
        options[name] = join_paths(dict.fromkeys(split_paths(options.get(name, "")) + more))
    for name in INPUTS:
        for file in split_paths(options.get(name, "")):
            require_file(name, file)
    return {name: value for name, value in options.items() if value}


def traffic_files(options: Options) -> dict[Path, Contents]:
    """The network, route, additional and state files, and all that they include."""
    found: dict[Path, Contents] = {}

    def add(file: Path, depth: int) -> None:
        if depth > limits.NESTING:
            raise InputError(
                f"{file}: is included more than {limits.NESTING} levels deep. Break the circle."
            )
        found[file] = contents(file)
        for named in (*found[file].inputs, *found[file].includes):
            require_file(str(file), named)
        for included in found[file].includes:
            add(included, depth + 1)

    for name in TRAFFIC_INPUTS:
        for file in split_paths(options.get(name, "")):
            add(file, 0)
    return found


def input_files(scenario: Scenario) -> list[Path]:
    """Every data file of a run, and users' app files."""
    options = sumo_options(scenario)
    files = [file for _, file in declared_files(scenario)]
    files += [file for name in INPUTS for file in split_paths(options.get(name, ""))]
    for file, content in traffic_files(options).items():
        files += [file, *content.inputs]
    return list(dict.fromkeys(files))
