"""Writes `run.sumocfg`: the scenario's inputs, and the devices and outputs behind the KPIs."""

import gzip
import math
import secrets
import shutil
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from bridge.config import Scenario
from bridge.config.inputs import sumo_options, traffic_files
from bridge.config.sumocfg import (
    GUI_INPUTS,
    IGNORED,
    INPUTS,
    Options,
    anchored,
    is_output,
    is_true,
    join_paths,
    split_paths,
)
from bridge.config.sumoxml import Contents, is_file_name
from bridge.errors import InputError, warn
from bridge.traffic import devices
from bridge.traffic.demand import write_demand
from bridge.traffic.network import has_heights, network_file
from bridge.traffic.relocation import NAMING_OPTIONS, Relocation

_SUMO_DEFAULT_SEED = 23423
_TRIPS, _LANE_CHANGES, _CONFLICTS = "tripinfo.xml", "lanechanges.xml", "conflicts.xml"
_DROPPED = {*IGNORED, "random", *NAMING_OPTIONS}


@dataclass(frozen=True)
class Setup:
    """A SUMO run that is ready to start."""

    config: Path
    seed: int
    network: Path
    has_heights: bool
    trips: Path
    all_trips: bool  # false if the user gives only some vehicles the tripinfo device
    lane_changes: Path
    conflicts: Path | None
    files: Mapping[Path, Contents]
    copies: Mapping[Path, Path]  # the user's name for an output that the bridge reads too

    def copy_outputs(self) -> None:
        """Once SUMO has closed them."""
        for copy, source in self.copies.items():
            if source.exists():
                opener = gzip.open if copy.suffix == ".gz" else open
                with source.open("rb") as content, opener(copy, "wb") as target:
                    shutil.copyfileobj(content, target)


def prepare(scenario: Scenario, folder: Path) -> Setup:
    folder.mkdir(parents=True, exist_ok=True)
    given = sumo_options(scenario)
    if is_true(given.get("mesosim", "")):
        raise InputError(
            "SUMO's mesosim gives vehicles no exact position, which a radio needs. "
            "Set sumo.options.mesosim=false."
        )
    files, seed = traffic_files(given), _seed(scenario, given)
    home = scenario.sumo.config.parent if scenario.sumo.config else Path.cwd()
    relocation = Relocation(folder, home, given, files, in_place=scenario.script is not None)
    parameters = {key for content in files.values() for key in content.device_keys}

    options = {name: value for name, value in given.items() if name not in _DROPPED}
    if scenario.output.conflicts == "ssm":
        options |= devices.conflict_options(options, parameters)
    own = {"tripinfo-output": _TRIPS, "lanechange-output": _LANE_CHANGES}
    if devices.uses_ssm(options, parameters):
        own["device.ssm.file"] = _CONFLICTS
    copies = _share(options, own, relocation)
    options = {"error-log": "warnings.log"} | _relocate(options, relocation, home) | own

    begin = _begin(given, files)
    options["seed"] = str(seed)
    if scenario.duration is not None:
        options["end"] = f"{begin + scenario.duration:.3f}"
    if "net-file" not in options:  # a copy, so that the folder outlives the cache
        shutil.copyfile(network_file(scenario), folder / "road.net.xml")
        options["net-file"] = "road.net.xml"
    if scenario.demand:
        write_demand(scenario, seed, begin, folder / "demand.rou.xml")
        routes = options.get("route-files"), "demand.rou.xml"
        options["route-files"] = ",".join(filter(None, routes))
    _write(options, folder / "run.sumocfg")

    real = folder.resolve()
    return Setup(
        config=folder / "run.sumocfg",
        seed=seed,
        network=(network := network_file(scenario)),
        has_heights=has_heights(network),
        trips=real / _TRIPS,
        all_trips=_has_all_trips(options, parameters),
        lane_changes=real / _LANE_CHANGES,
        conflicts=real / _CONFLICTS if _has_conflicts(scenario, options, parameters) else None,
        files=files,
        copies={real / copy: real / source for copy, source in copies.items()},
    )


def parse_time(time: str) -> float:
    """SUMO's times are seconds, or [D:]H:M:S."""
    parts = reversed(time.split(":"))
    return sum(float(part) * unit for part, unit in zip(parts, (1, 60, 3600, 86_400), strict=False))


def _seed(scenario: Scenario, options: Options) -> int:
    if scenario.seed is not None:
        return scenario.seed
    if is_true(options.get("random", "")):
        return secrets.randbelow(2**31)  # the summary keeps it, so that the run can be repeated
    seed = options.get("seed", str(_SUMO_DEFAULT_SEED))
    if not (seed.isdecimal() and len(seed) <= 10 and int(seed) < 2**31):
        raise InputError(f"SUMO's seed = {seed}: it should be a whole number below 2147483648.")
    return int(seed)


def _begin(options: Options, files: Mapping[Path, Contents]) -> float:
    saved = next((content.time for content in files.values() if content.time), "0")
    text = options.get("begin", saved)
    try:
        if math.isfinite(begin := parse_time(text)):
            return begin
    except ValueError:
        pass
    raise InputError(f"SUMO's begin = {text}: it should be seconds, or a time such as 15:00:00.")


def _share(options: Options, own: Options, relocation: Relocation) -> dict[str, str]:
    """Take the outputs that both want out of `options`. Returns the copies to make."""
    copies = {}
    for option, name in own.items():
        if is_file_name(theirs := options.pop(option, "")):
            if not relocation.is_xml(theirs):
                warn(f"{option} is written as XML, to sumo/{name}: the KPIs need it.")
            elif (copy := relocation.share(theirs, name)) != name:
                copies[copy] = name
    return copies


def _relocate(options: Options, relocation: Relocation, home: Path) -> Options:
    moved = dict(options)
    if options.keys() & {"save-state.times", "save-state.period"}:
        moved.setdefault("save-state.prefix", "state")
    if (home / "PHEMlight").is_dir():  # where SUMO looks by default
        moved.setdefault("phemlight-path", anchored("phemlight-path", "PHEMlight", home))
    for name, value in list(moved.items()):
        if name in INPUTS:
            moved[name] = join_paths(map(relocation.input, split_paths(value)))
        elif name in GUI_INPUTS:
            moved[name] = join_paths(file for file in split_paths(value) if file.is_file())
        elif is_output(name):
            moved[name] = ",".join(relocation.output(file.strip()) for file in value.split(","))
    return {name: value for name, value in moved.items() if value}


def _has_all_trips(options: Options, parameters: Collection[str]) -> bool:
    if not (complete := devices.records_all_trips(options, parameters)):
        warn(
            "delay_h is left out, as is stops_per_km: the scenario chooses who has the tripinfo "
            "device. A vehicle without it counts as arrived even if SUMO removed it."
        )
    return complete


def _has_conflicts(scenario: Scenario, options: Options, parameters: Collection[str]) -> bool:
    if scenario.output.conflicts != "ssm":
        return False
    if not (complete := devices.finds_all_conflicts(options, parameters)):
        warn(
            "critical_events is left out: the scenario's own SSM settings may not record "
            f"every TTC below {devices.CONFLICT_TTC:g} s. Set output.conflicts=true."
        )
    return complete


def _write(options: Options, path: Path) -> None:
    root = ElementTree.Element("configuration")
    for name, value in options.items():
        ElementTree.SubElement(root, name, value=value)
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)
