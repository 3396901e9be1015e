"""The road network: built by netconvert into a cache, and read into a map."""

import hashlib
import os
import re
import shutil
import subprocess
import tempfile
import zlib
from collections import defaultdict
from functools import cache
from importlib.metadata import version
from pathlib import Path
from xml.etree import ElementTree

from bridge.api.arguments import vehicle_classes
from bridge.api.road import Lane, Map
from bridge.config import Scenario
from bridge.config.inputs import sumo_options
from bridge.config.sumocfg import option_text, split_paths
from bridge.config.sumoxml import contents, open_xml
from bridge.errors import InputError, RunError
from bridge.traffic.install import binary, complaint
from netsim_adapters.arrays.cache import cache_folder

_PLAIN_OPTIONS = {
    "nodes": "--node-files",
    "edges": "--edge-files",
    "connections": "--connection-files",
    "signals": "--tllogic-files",
}
# Coordinates stay as the user wrote them, so that RSUs and buildings can be placed by them.
_NETCONVERT_DEFAULTS = {"offset.disable-normalization": True, "no-turnarounds": True}
_LANE_WITH_HEIGHT = re.compile(rb'<lane [^>]*\bshape="[^"]*,[-\d.]+,')


def network_file(scenario: Scenario) -> Path:
    sumo = scenario.sumo
    if sumo.net:
        return sumo.net
    if sumo.nodes and sumo.edges:
        return _build(scenario)
    files = split_paths(sumo_options(scenario).get("net-file", ""))
    if len(files) != 1:
        raise InputError(f"{sumo.config}: should name one network. Set its net-file.")
    return files[0]


def _build(scenario: Scenario) -> Path:
    files = {flag: getattr(scenario.sumo, key) for key, flag in _PLAIN_OPTIONS.items()}
    files = {flag: file for flag, file in files.items() if file}
    options = _NETCONVERT_DEFAULTS | scenario.sumo.netconvert
    flags = [f"--{name}={option_text(value)}" for name, value in options.items()]
    content = version("eclipse-sumo"), flags, [(f, file.read_bytes()) for f, file in files.items()]
    name = hashlib.sha256(repr(content).encode()).hexdigest()[:24]
    target = cache_folder() / "networks" / f"{name}.net.xml"
    if not _is_whole(target):
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
            built = Path(scratch, target.name)
            inputs = [f"{flag}={_plain_name(file, scratch)}" for flag, file in files.items()]
            command = [binary("netconvert"), *inputs, *flags, f"--output-file={built}"]
            done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
            if done.returncode:
                raise InputError(
                    f"{scenario.sumo.edges}: netconvert cannot build the network. "
                    + complaint(done.stderr)
                )
            if not _is_whole(built):
                raise RunError(
                    f"The network cannot be written to {target.parent}: the disk is full. "
                    "Make room, or name another folder in V2XBRIDGE_CACHE."
                )
            try:
                os.replace(built, target)
            except PermissionError:  # on Windows, if another run has built it and is reading it
                if not target.exists():
                    raise
    return target


def _is_whole(network: Path) -> bool:
    """netconvert ignores a failed write."""
    try:
        with network.open("rb") as file:
            file.seek(-16, os.SEEK_END)
            return b"</net>" in file.read()
    except OSError:
        return False


def _plain_name(file: Path, scratch: str) -> Path:
    """netconvert would split a path at a comma."""
    if "," not in str(file):
        return file
    return shutil.copyfile(file, Path(scratch, file.name.replace(",", "-")))


def has_projection(scenario: Scenario) -> bool:
    with open_xml(network_file(scenario)) as file:
        places = (e for _, e in ElementTree.iterparse(file) if e.tag in ("location", "edge"))
        return next(places).get("projParameter", "!") != "!"


def has_heights(path: Path) -> bool:
    """Whether a point of any lane lies off the plane. Parsing the file would take far longer."""
    with open_xml(path) as file:
        while lines := file.readlines(2**22):
            if _LANE_WITH_HEIGHT.search(b"".join(lines)):
                return True
    return False


def read_map(scenario: Scenario) -> Map:
    """The network with the scenario's roads, which are checked on the way."""
    path = network_file(scenario)
    contents(path)  # refuses what would take ElementTree hours
    lanes: list[Lane] = []
    successors: dict[str, list[str]] = defaultdict(list)
    superiors: dict[str, tuple[str, ...]] = {}
    heights: dict[str, list[float]] = {}
    classes: dict[str, frozenset[str]] = {}
    try:
        with open_xml(path) as file:
            for _, element in ElementTree.iterparse(file):
                if element.tag == "edge":
                    lanes += [_lane(lane, element.attrib["id"]) for lane in element.iter("lane")]
                    heights |= _heights(element)
                    for lane in element.iter("lane"):
                        if lane.get("allow") or lane.get("disallow"):
                            rule = lane.get("allow", ""), lane.get("disallow", "")
                            classes[lane.attrib["id"]] = _allowed(*rule)
                    element.clear()
                elif element.tag == "junction":
                    superiors |= _right_of_way(element)
                    element.clear()
                # Walking areas and crossings, whose names begin with a colon, lead in circles.
                elif element.tag == "connection" and not element.attrib["to"].startswith(":"):
                    link = element.attrib
                    following = link.get("via") or f"{link['to']}_{link['toLane']}"
                    successors[f"{link['from']}_{link['fromLane']}"].append(following)
    except (OSError, EOFError, zlib.error, SyntaxError, LookupError, ValueError) as error:
        raise InputError(f"{path}: cannot be read as a SUMO network ({error}).") from None
    if not lanes:
        raise InputError(f"{path}: has no lanes. Give a network that netconvert has built.")
    linked = {
        lane.id: lane._replace(
            successors=tuple(successors[lane.id]), yields_to=superiors.get(lane.id, ())
        )
        for lane in lanes
    }
    left_hand = element.get("lefthand") in ("true", "1")  # the root ends last
    network = Map(linked, scenario.roads, scenario.gnss.sigma, left_hand, heights, classes)
    network.roads  # noqa: B018
    return network


def _right_of_way(junction: ElementTree.Element) -> dict[str, tuple[str, ...]]:
    """A request has a bit for each of the junction's lanes, the first on the right."""
    inner = junction.get("intLanes", "").split()
    return {
        lane: tuple(foe for foe, bit in zip(inner, bits, strict=False) if bit == "1")
        for lane, request in zip(inner, junction.iter("request"), strict=False)
        for bits in [request.attrib["response"][::-1]]
    }


@cache
def _allowed(allow: str, disallow: str) -> frozenset[str]:
    every = vehicle_classes() - {"ignoring"}
    named = (
        every if "all" in (allow or disallow).split() else frozenset((allow or disallow).split())
    )
    return named if allow else every - named


def _heights(edge: ElementTree.Element) -> dict[str, list[float]]:
    """SUMO leaves out a z of 0."""
    shapes = {lane.attrib["id"]: lane.attrib["shape"] for lane in edge.iter("lane")}
    return {
        lane: [float(f"{point},0".split(",")[2]) for point in shape.split()]
        for lane, shape in shapes.items()
        if shape.count(",") > shape.count(" ") + 1
    }


def _lane(element: ElementTree.Element, edge: str) -> Lane:
    given = element.attrib
    points = (point.split(",") for point in given["shape"].split())
    return Lane(
        id=given["id"],
        edge=edge,
        number=int(given["index"]),
        length=float(given["length"]),
        width=float(given.get("width", 3.2)),
        speed_limit=float(given["speed"]),
        shape=tuple((float(point[0]), float(point[1])) for point in points),
    )
