"""Reads SUMO's own output files, an element at a time."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from bridge.config.sumoxml import open_xml
from bridge.traffic.devices import CONFLICT_TTC
from bridge.traffic.setup import parse_time


class Trip(NamedTuple):
    vehicle: str
    end: float
    time_loss: float
    halts: int
    removed: bool  # by a command, a calibrator, a collision or a teleport, short of its end


class Conflict(NamedTuple):
    time: float
    vehicle: str
    other: str
    x: float | None
    y: float | None
    ttc: float


def elements(path: Path, tag: str) -> Iterator[ElementTree.Element]:
    if not path.exists():  # SUMO opens a device's file with the first vehicle
        return
    with open_xml(path) as file:
        parser = ElementTree.iterparse(file, events=("start", "end"))
        _, root = next(parser)
        for event, element in parser:
            if event == "end":
                if element.tag == tag:
                    yield element
                root.clear()  # an element that is still being read is held by the parser


def ended_trips(path: Path) -> list[Trip]:
    return [
        Trip(
            trip["id"],
            parse_time(trip["arrival"]),
            parse_time(trip["timeLoss"]),
            int(trip["waitingCount"]),
            bool(trip.get("vaporized")),
        )
        for trip in (element.attrib for element in elements(path, "tripinfo"))
        if not trip["arrival"].startswith("-")
    ]


def lane_changes(path: Path, since: float) -> int:
    return sum(parse_time(change.attrib["time"]) >= since for change in elements(path, "change"))


def critical_conflicts(path: Path) -> list[Conflict]:
    """Encounters with a TTC below the threshold.

    Both vehicles record the same encounter. Records of one pair that overlap in time count once.
    """
    records = []
    for conflict in elements(path, "conflict"):
        least = conflict.find("minTTC")
        if least is None or least.attrib["value"] == "NA":
            continue
        if (ttc := float(least.attrib["value"])) < CONFLICT_TTC:
            given, place = conflict.attrib, least.attrib["position"].split(",")
            x, y = (float(place[0]), float(place[1])) if len(place) > 1 else (None, None)
            pair = [given["ego"], given["foe"]]
            found = Conflict(parse_time(least.attrib["time"]), pair[0], pair[1], x, y, ttc)
            span = parse_time(given["begin"]), parse_time(given["end"])
            records.append((sorted(pair), *span, found))
    merged: list[Conflict] = []
    last_pair, last_end = None, 0.0
    for pair, begin, end, found in sorted(records, key=lambda record: record[:3]):
        if pair == last_pair and begin <= last_end:
            merged[-1] = min(merged[-1], found, key=lambda one: one.ttc)
            last_end = max(last_end, end)
        else:
            merged.append(found)
            last_pair, last_end = pair, end
    return sorted(merged, key=lambda one: (one.time, one.vehicle))
