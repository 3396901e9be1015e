"""Draw a scenario's layout, without running it: python docs/tools/layout.py SCENARIO OUT.png"""

import argparse
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from fnmatch import fnmatchcase
from itertools import cycle
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import shapely
import sumolib
from canvas import Canvas
from matplotlib.patches import Wedge
from shapely.ops import substring

from bridge import InputError, Lane, Map, Road
from bridge.config import Scenario, load_scenario, parse_settings
from bridge.config.inputs import sumo_options
from bridge.config.sumocfg import split_paths
from bridge.report.style import BLUE, GREEN, INK, ORANGE, PINK, RED, SKY, styled
from bridge.runtime.opening import open_traffic
from bridge.traffic.network import network_file, open_xml, read_map

LANES = {
    "": ("passenger", "#b9bfc8"),
    "bus lane": ("bus", "#7fb8d8"),
    "cycle lane": ("bicycle", "#a9d8b8"),
    "footway": ("pedestrian", "#dfe2e6"),
    "emergency lane": ("emergency", "#f0dc82"),
    "reserved lane": ("hov custom1 custom2 taxi truck tram", "#b9a3d0"),
    "closed lane": ("", "#59606b"),
}
"""A lane is of the first kind one of whose vehicle classes it admits."""
DETECTORS = ("inductionLoop", "e1Detector", "laneAreaDetector", "e2Detector")
KERB: dict[str, Any] = {"edgecolor": "white", "linewidth": 0.4, "gid": "lane"}


class Picture(Canvas):
    def __init__(self, scenario: Scenario) -> None:
        super().__init__()
        self.scenario, self.map = scenario, read_map(scenario)
        self._colours = cycle([GREEN, PINK, ORANGE, RED, BLUE, SKY])

    def lanes(self) -> None:
        net = sumolib.net.readNet(str(network_file(self.scenario)), withInternal=True)
        for lane in sorted(self.map.lanes.values(), key=lambda lane: not lane.internal):
            admitted = net.getLane(lane.id).getPermissions()
            kinds = (k for k, (classes, _) in LANES.items() if admitted & set(classes.split()))
            kind = next(kinds, "closed lane")
            if not lane.internal:
                self.area(kind, strip(lane), LANES[kind][1], **KERB)
            elif not kind:
                self.area("", strip(lane), LANES[""][1], linewidth=0)
        for node in net.getNodes():
            if len(node.getShape()) > 2:
                self.area("", shapely.Polygon(node.getShape()), LANES[""][1], zorder=0.5)
            if node.getType().startswith("traffic_light"):
                self.symbol("signal", node.getCoord(), "o", RED)

    def additions(self) -> None:
        types = self.scenario.sumo.building_types
        for element in additional_elements(self.scenario):
            given = element.attrib
            if element.tag == "poly" and any(fnmatchcase(given.get("type", ""), t) for t in types):
                points = [point.split(",")[:2] for point in given["shape"].split()]
                if len(points) > 2:
                    self.area("building", shapely.Polygon(np.array(points, float)), "#e3d7c3")
            elif element.tag == "closingLaneReroute":
                closed = strip(self.map.lanes[given["id"]])
                self.area("closed lane", closed, LANES["closed lane"][1])
            elif element.tag == "parkingArea":
                lane = self.map.lanes[given["lane"]]
                ends = float(given.get("startPos", 0)), float(given.get("endPos", lane.length))
                beside = given.get("onRoad", "false") in ("false", "0")
                shape = strip(lane, *ends, shift=-lane.width * beside)
                self.area("parking area", shape, BLUE, edgecolor=BLUE, linewidth=0.8, zorder=4)
            elif element.tag in DETECTORS:
                lane = self.map.lanes[given.get("lane") or given["lanes"].split()[0]]
                share = float(given.get("pos", 0)) / lane.length
                place = shapely.LineString(lane.shape).interpolate(share, normalized=True)
                self.symbol("detector", place.coords[0], "s", INK, 3.5)

    def roadside(self) -> None:
        with tempfile.TemporaryDirectory() as folder, ExitStack() as cleanup:
            opened = open_traffic(self.scenario, self.map, Path(folder), False, cleanup)
        for name, place in opened.places.items():
            rsu = opened.scenario.rsus[name]
            if rsu.radio:
                self.symbol("RSU", place, "^", INK, 9)
            else:
                self.symbol("post without a radio", place, "v", "#59606b")
            if camera := rsu.camera:
                ends = 90 - camera.direction + np.array([-0.5, 0.5]) * camera.field_of_view
                view = Wedge(place, camera.range, *ends, color="#e4f2fb", linewidth=0, zorder=0)
                self.legend["camera's view"] = self.ax.add_artist(view)  # Does not widen the map.
        for sign in self.scenario.signs.values():
            road = self.map.roads[sign.road]
            place = road.point(sign.position, len(road.lanes_at(sign.position)) + 0.2)
            self.symbol("sign", place, "D", ORANGE, 5.5)

    def marks(self, options: list[str]) -> None:
        """Marks with the same label share a colour."""
        colours: dict[str, str] = defaultdict(lambda: next(self._colours))
        for option in options:
            label, road, start, end, lane = parse_mark(option, self.map)
            if end is None:
                sides = (
                    (-1, len(road.lanes_at(start))) if lane is None else (lane - 0.5, lane + 0.5)
                )
                x, y = zip(*(road.point(start, side) for side in sides), strict=True)
                self.legend[label] = self.ax.plot(x, y, color=colours[label], lw=2, zorder=5)[0]
            else:
                zone = shapely.union_all(list(stretch_of(road, start, end, lane, self.map)))
                self.area(label, zone, colours[label], alpha=0.55, linewidth=0, zorder=3)


def strip(lane: Lane, start: float = 0, end: float = np.inf, shift: float = 0) -> Any:
    """The surface of a stretch of lane, `shift` metres to its left. Below 0 is from its end."""
    shares = (min(position / (lane.length or 1), 1) for position in (start, end))
    line = substring(shapely.LineString(lane.shape), *shares, normalized=True)
    return (line.offset_curve(shift) if shift else line).buffer(lane.width / 2, cap_style="flat")


def stretch_of(road: Road, start: float, end: float, number: int | None, net: Map) -> Iterator[Any]:
    for edge in road.edges:
        offset = road.start_of(edge)
        for lane in net.edges[edge]:
            if number in (None, lane.number) and start < offset + lane.length and end > offset:
                yield strip(lane, max(start - offset, 0), end - offset).buffer(0.01)


def additional_elements(scenario: Scenario) -> Iterator[ElementTree.Element]:
    for path in split_paths(sumo_options(scenario).get("additional-files", "")):
        with open_xml(path) as file:
            yield from ElementTree.parse(file).iter()


def parse_mark(option: str, network: Map) -> tuple[str, Road, float, float | None, int | None]:
    label, _, place = option.rpartition("=")
    try:
        road, start, end, lane = [*place.split(":"), "", ""][:4]
        limits = float(start), float(end) if end else None
        return label, network.roads[road], *limits, int(lane) if lane else None
    except (KeyError, ValueError):
        raise InputError(
            f"--mark {option}: write LABEL=ROAD:FROM[:TO[:LANE]], with one of the roads "
            f"{', '.join(network.roads)}."
        ) from None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario")
    parser.add_argument("out", type=Path)
    parser.add_argument("--mark", action="append", metavar="LABEL=ROAD:FROM[:TO[:LANE]]")
    parser.add_argument("--set", action="append", metavar="KEY=VALUE")
    parser.add_argument("--window", type=float, nargs="+", help="show only X0 X1, or X0 X1 Y0 Y1")
    given = parser.parse_args()
    if given.window and len(given.window) not in (2, 4):
        parser.error("--window takes X0 X1, or X0 X1 Y0 Y1")
    with styled():
        picture = Picture(load_scenario(given.scenario, parse_settings(given.set or [])))
        picture.lanes()
        picture.additions()
        picture.roadside()
        picture.marks(given.mark or [])
        picture.frame(given.window)
        picture.road_names(picture.map.roads.values())
        picture.save(given.out)


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(f"Error: {error}")
