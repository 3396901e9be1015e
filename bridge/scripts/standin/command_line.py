"""From the command with which a script would start SUMO, to the scenario of an episode."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from bridge.config import Scenario
from bridge.config.inputs import require_file, sumo_options
from bridge.config.plugins import is_observer
from bridge.config.sumocfg import (
    IGNORED,
    Options,
    anchored,
    expand,
    full_name,
    is_output,
    locate,
    read_sumocfg,
)
from bridge.config.sumoxml import is_file_name
from bridge.errors import InputError
from bridge.scripts.centre.timing import is_instant
from bridge.traffic.setup import parse_time

_OPTION = re.compile(r"--?[A-Za-z?]")
_CONFIG = "configuration-file"
_OF_THE_WINDOW = {"start", "S", "quit-on-end", "Q"}


def words_of(command: Sequence[Any]) -> list[str]:
    return [os.fspath(word) if isinstance(word, os.PathLike) else str(word) for word in command]


def parse(arguments: Sequence[str]) -> Options:
    """SUMO's options by their full names, with paths made absolute from the working directory."""
    words, options = list(arguments), {}
    if len(words) == 1 and not _OPTION.match(words[0]):
        words.insert(0, "-c")
    while words:
        word = words.pop(0)
        if not _OPTION.match(word):
            raise InputError(f"SUMO's command line: '{word}' follows no option. Correct it.")
        option, has_value, value = word.partition("=")
        if not has_value:
            value = words.pop(0) if words and not _OPTION.match(words[0]) else "true"
        *switches, last = [option] if option[1] == "-" else list(option[1:])  # as in -SQc FILE
        for name, text in (*((switch, "true") for switch in switches), (last, value)):
            options[full_name(name)] = _absolute(full_name(name), text)
    return {name: value for name, value in options.items() if name not in _OF_THE_WINDOW}


def port_of(command: Sequence[str]) -> int | None:
    """Where the program would wait for a client, if it is SUMO."""
    if not (command and re.fullmatch(r"sumo(-gui)?D?(\.exe)?", Path(command[0]).name)):
        return None
    try:
        options = parse(command[1:])
        if config := options.get(_CONFIG):
            options = read_sumocfg(Path(config)) | options
        return int(options["remote-port"])
    except (KeyError, ValueError):
        return None


def episode_of(scenario: Scenario, options: Options, seed: int | None, alone: bool) -> Scenario:
    """The user's keys win over the script's command line, and that over its configuration.

    libsumo holds one simulation, so one that is not `alone` gets a process of its own.
    """
    replaced = {*IGNORED, *("seed", "random") * (seed is not None)}
    replaced |= {"end"} if scenario.duration else set()
    options = {name: value for name, value in options.items() if name not in replaced - {_CONFIG}}
    named = options.pop(_CONFIG, None)
    if config := scenario.sumo.config or (named and Path(named)) or None:
        require_file("SUMO's configuration", config)
    overrides = {full_name(name): value for name, value in scenario.sumo.options.items()}
    backend = scenario.sumo.backend if alone else "traci"
    changes = {"config": config, "options": options | overrides, "backend": backend}
    sumo = scenario.sumo.model_copy(update=changes)
    episode = scenario.model_copy(update={"sumo": sumo, "seed": seed})
    given = sumo_options(episode)
    if "net-file" not in given and not sumo.nodes:
        raise InputError("SUMO's command line names no network. Give it -c or -n.")
    has_apps = any(app.enabled and not is_observer(app.use) for app in scenario.apps.values())
    instant = scenario.script and is_instant(scenario, scenario.script)
    if has_apps or scenario.exchange_step or not instant:
        return episode
    try:  # nothing happens between two traffic steps
        step = round(parse_time(given.get("step-length", "1")), 3)
    except ValueError:
        return episode  # SUMO will name it
    return episode.model_copy(update={"exchange_step": step})


def _absolute(name: str, value: str) -> str:
    here = Path.cwd()
    if name == _CONFIG:
        return str(locate(value, here))
    if is_output(name):
        files = value.split(",")
        return ",".join(str(locate(expand(f), here)) if is_file_name(f) else f for f in files)
    return anchored(name, value, here)
