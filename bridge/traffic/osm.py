"""A SUMO scenario from an OpenStreetMap extract, by netconvert, polyconvert and randomTrips."""

import math
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from bridge.config.sumoxml import open_xml, walk
from bridge.errors import InputError, warn
from bridge.traffic.install import binary, complaint, use_own_sumo

CONFIG, NET, BUILDINGS, ROUTES = FILES = (
    "map.sumocfg",
    "map.net.xml",
    "buildings.add.xml",
    "cars.rou.xml",
)
DURATION_S = 900
TRIPS_PER_LANE_KM_H = 30

# What SUMO's manual recommends for OpenStreetMap, with the roads of cars and buses alone.
_NETCONVERT = """--geometry.remove --ramps.guess --junctions.join --tls.guess-signals
    --tls.discard-simple --tls.join --tls.default-type=actuated --output.street-names
    --keep-edges.by-vclass=passenger,bus --no-turnarounds.except-deadend"""
_BUILDING_TYPES = '<polygonTypes><polygonType id="building" name="building"/></polygonTypes>'
_CONFIG = f"""<configuration>
    <net-file value="{NET}"/>
    <route-files value="{ROUTES}"/>
    <additional-files value="{BUILDINGS}"/>
    <end value="{DURATION_S}"/>
    <step-length value="0.5"/>
</configuration>
"""


class Imported(NamedTuple):
    lane_km: float
    signals: int
    buildings: int
    trips: int


def import_osm(extract: Path, folder: Path, left_hand: bool) -> Imported:
    """Writes FILES, and others that can be dropped, to an empty folder."""
    _check(extract)
    with open_xml(extract) as source, (folder / "map.osm").open("wb") as copy:
        shutil.copyfileobj(source, copy)  # SUMO's tools would split a path at a comma

    def tool(name: str, *command: str) -> None:
        done = subprocess.run(
            command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace"
        )
        if "No edges loaded" in done.stderr:
            raise _no_roads(extract)
        if done.returncode:
            reason = complaint(done.stderr) or done.stderr.strip().rpartition("\n")[2]
            raise InputError(f"{extract}: SUMO's {name} cannot use it. {reason}")

    types = use_own_sumo() / "data" / "typemap"
    for name in ("osmNetconvert", "osmNetconvertUrbanDe"):  # 50 km/h where no limit is mapped
        shutil.copyfile(types / f"{name}.typ.xml", folder / f"{name}.xml")
    options = [*_NETCONVERT.split(), "--type-files=osmNetconvert.xml,osmNetconvertUrbanDe.xml"]
    options += ["--lefthand"] * left_hand
    tool("netconvert", binary("netconvert"), "--osm-files=map.osm", "-o", NET, *options)
    lane_km, span, signals = _measure(folder / NET)
    if not lane_km:
        raise _no_roads(extract)

    (folder / "types.xml").write_text(_BUILDING_TYPES, "utf-8")
    options = ["--osm-files=map.osm", "--type-file=types.xml", "--discard", "-n", NET]
    tool("polyconvert", binary("polyconvert"), *options, "-o", BUILDINGS)
    if not (buildings := _count(folder / BUILDINGS)["poly"]):
        warn(f"{extract} has no buildings, so nothing will block radio or sight.")

    options = ["-n", NET, "-r", ROUTES, "--validate", "--seed=1", f"--end={DURATION_S}"]
    options += [f"--period={3600 / (TRIPS_PER_LANE_KM_H * max(lane_km, 4))}", "--random-depart"]
    options += ["--fringe-factor=5", "--lanes", f"--min-distance={min(300, span / 4)}"]
    options += [f"--allow-fringe.min-length={span / 2}"]  # a road right across the map
    options += ['--trip-attributes=departLane="best" departSpeed="max"']
    tool("randomTrips", sys.executable, str(use_own_sumo() / "tools" / "randomTrips.py"), *options)
    if not (trips := _count(folder / ROUTES)["vehicle"]):
        raise InputError(f"{extract}: no route leads through its roads. Export a larger area.")
    (folder / CONFIG).write_text(_CONFIG, "utf-8")
    return Imported(lane_km, signals, buildings, trips)


def _check(extract: Path) -> None:
    if not extract.is_file():
        raise InputError(f"{extract}: there is no such file. Check the path.")
    if extract.suffix.lower() in (".pbf", ".bz2"):
        raise InputError(f"{extract}: SUMO reads only XML. Convert it: osmium cat FILE -o map.osm")
    found: Counter[str] = Counter()
    walk(extract, lambda tag, given, _: found.update([given.get("k", tag)]), lambda _: None)
    if not found["osm"]:
        raise InputError(f"{extract}: is no OpenStreetMap extract. Export one as .osm.")
    if not found["highway"]:
        raise _no_roads(extract)


def _no_roads(extract: Path) -> InputError:
    return InputError(f"{extract}: has no roads for cars. Export an area that has streets.")


def _count(file: Path) -> Counter[str]:
    tags: Counter[str] = Counter()
    walk(file, lambda tag, *_: tags.update([tag]), lambda _: None)
    return tags


def _measure(network: Path) -> tuple[float, float, int]:
    """The kilometres of lane for cars, the diagonal in metres, and the number of signals."""
    from sumolib.net import readNet

    net = readNet(str(network))
    lanes = [lane for edge in net.getEdges() for lane in edge.getLanes()]
    metres = sum(lane.getLength() for lane in lanes if lane.allows("passenger"))
    return metres / 1000, math.dist(*net.getBBoxXY()), len(net.getTrafficLights())
