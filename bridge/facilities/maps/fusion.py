"""Makes one list of road users from what a station received and what it sees.

A CAM or MCM names its sender. A sighting names nobody, so it joins the nearest road user within
a gate, or else stands for a new one. The simulator's identities play no part.
"""

import math

import numpy as np
from numpy.typing import NDArray

from bridge.api.matching import LEVEL
from bridge.api.objects import OBJECT
from bridge.clock import SECOND
from bridge.facilities.maps.memory import REGION, STATUS, Longs, slot, table_for
from messages.kinds import Kind
from netsim_adapters.arrays.kernels import kernel, lean
from netsim_adapters.interface import Rows

_MCM = int(Kind.MCM)
_NOISE_GATE = 3 * math.sqrt(2)  # three standard deviations of a difference of two measurements

Cells = tuple[Longs, NDArray[np.int64], float]
"""Entries by place: each hashed cell's first link; links as entry and next; cells per metre.

Link 0 ends a chain, and counts the links in use."""


@lean
def _carry_forward(
    into: np.void, report: np.void, age: float, acceleration: float
) -> tuple[float, float]:
    """Returns its heading as a unit vector."""
    moving = min(age, -report["speed"] / acceleration) if acceleration < 0 else age
    way = report["speed"] * moving + acceleration * moving**2 / 2
    heading = math.radians(report["heading"])
    east, north = math.sin(heading), math.cos(heading)
    into["x"], into["y"] = report["x"] + way * east, report["y"] + way * north
    into["speed"], into["heading"] = report["speed"] + acceleration * moving, report["heading"]
    into["length"], into["width"], into["type"] = report["length"], report["width"], report["type"]
    into["z"] = report["z"]
    return east, north


@kernel()
def _add_senders(known: Rows, count: int, reports: Rows, contents: Rows, now_ns: int) -> int:
    """A vehicle that sends a region is in it too, and its CAMs may all be lost."""
    keys = table_for(len(reports))
    entries = np.empty(len(keys), np.int64)
    for what in (STATUS, REGION):
        for report in reports:
            if report["sighting"] != what:
                continue
            content = contents[report["frame"] & (len(contents) - 1)]
            if what == REGION and content["roadside"]:
                continue
            at, age = slot(keys, content["sender"]), (now_ns - content["time_ns"]) / SECOND
            if keys[at] == 0:
                keys[at], entries[at] = content["sender"], count
                known[count]["station"] = known[count]["track"] = content["sender"]
                known[count]["age"] = np.inf
                count += 1
            entry = known[entries[at]]
            if age < entry["age"]:
                _carry_forward(entry, content, age, content["acceleration"])
                entry["age"], entry["acceleration"] = age, content["acceleration"]
            if content["kind"] == _MCM and entry["automation"] == 0:
                entry["automation"] = content["automation"]
                entry["manoeuvre"] = content["manoeuvre"]
                entry["string_position"] = content["string_position"]
    return count


@lean
def _gate(stale: float, noise: float) -> tuple[float, float]:
    """Along and across. It widens by what braking or a lane change can do in `stale` seconds."""
    slack = _NOISE_GATE * noise
    return 2.0 + slack + 1.5 * stale**2, min(0.8 + stale, 2.0) + slack


@lean
def _cell(firsts: Longs, column: int, row: int) -> int:
    return (column + 21 * row) & (len(firsts) - 1)


@lean
def _file(cells: Cells, known: Rows, k: int) -> None:
    firsts, links, scale = cells
    cell = _cell(firsts, math.floor(known[k]["x"] * scale), math.floor(known[k]["y"] * scale))
    link = links[0, 0] = links[0, 0] + 1
    links[link, 0], links[link, 1], firsts[cell] = k, firsts[cell], link


@lean
def _add_sighting(
    known: Rows,
    count: int,
    cells: Cells,
    reporters: Longs,
    reporter: int,
    sighting: np.void,
    age: float,
    errors: tuple[float, bool],
) -> int:
    """Returns the entry that it joined, or `count` if it became a new one."""
    (firsts, links, scale), (noise, wide), new = cells, errors, known[count]
    east, north = _carry_forward(new, sighting, age, 0.0)
    column, row = math.floor(new["x"] * scale - 0.5), math.floor(new["y"] * scale - 0.5)
    best, least = count, np.inf
    for corner in range(4):  # a cell is twice as wide as any gate reaches
        link = firsts[_cell(firsts, column + (corner & 1), row + (corner >> 1))]
        while link:
            k, link = links[link, 0], links[link, 1]
            other = known[k]
            dx, dy = other["x"] - new["x"], other["y"] - new["y"]
            squared = dx * dx + dy * dy
            if squared > least or (squared == least and k > best):
                continue
            if other["type"] != new["type"] or reporters[k] == reporter:
                continue
            if abs(other["z"] - new["z"]) > LEVEL:
                continue
            if wide and other["station"] == reporter:  # nobody sees itself
                continue
            along, across = _gate(age if other["sensed"] else max(age, other["age"]), noise)
            if abs(dx * east + dy * north) < along and abs(dx * north - dy * east) < across:
                best, least = k, squared
    if best == count:
        new["track"], new["age"] = -sighting["id"], age
        _file(cells, known, count)
    reporters[best] = reporter
    return best


@kernel()
def _nearest_first(sensed: Rows, senders: Rows) -> Longs:
    """Where a gate holds several, the sighting that fits a sender best must have first choice."""
    misfit = np.full(len(sensed), np.inf)
    order = np.empty(len(sensed), np.int64)
    for k, one in enumerate(sensed):
        for other in senders:
            misfit[k] = min(misfit[k], (one["x"] - other["x"]) ** 2 + (one["y"] - other["y"]) ** 2)
        at = k
        while at and misfit[order[at - 1]] > misfit[k]:
            order[at], at = order[at - 1], at - 1
        order[at] = k
    return order


@kernel()
def fuse(
    own: Rows,
    sensed: Rows,
    sensors: Longs,
    sensed_age: float,
    reports: Rows,
    contents: Rows,
    sightings: Rows,
    now_ns: int,
    sensor_noise: float,
    position_error: float,
) -> Rows:
    """`own` is the asking vehicle's row, if any: others report it, but it is not in its own map."""
    known = np.zeros(len(own) + len(sensed) + len(reports) + 1, OBJECT)
    count, oldest_ns, seen = _add_senders(known, len(own), reports, contents, now_ns), now_ns, 0
    for report in reports:
        oldest_ns, seen = min(oldest_ns, report["sent_ns"]), seen + (report["sighting"] >= 0)
    if seen or len(sensed):
        reporters, wide = np.zeros(len(known), np.int64), position_error > 0
        noise = math.hypot(sensor_noise, position_error)
        if len(own):
            me = own[0]
            known[0]["x"], known[0]["y"] = me["x"] + me["error_x"], me["y"] + me["error_y"]
            known[0]["z"], known[0]["type"], reporters[0] = me["z"], me["type"], me["id"]
        reach = math.hypot(*_gate(max(sensed_age, (now_ns - oldest_ns) / SECOND), noise))
        links = np.empty((len(known) + len(sensed) + 1, 2), np.int64)
        cells, links[0, 0] = (table_for(len(known)), links, 0.499 / reach), 0
        for k in range(count):
            _file(cells, known, k)
        order, errors = _nearest_first(sensed, known[len(own) : count * wide]), (noise, wide)
        for k in order:
            sighting, sensor = sensed[k], sensors[k % len(sensors)]
            at = _add_sighting(known, count, cells, reporters, sensor, sighting, sensed_age, errors)
            if at < count:
                _carry_forward(known[at], sighting, sensed_age, 0.0)  # fresher than any message
                _file(cells, known, at)
            known[at]["sensed"], count = True, max(count, at + 1)
        for report in reports:
            if report["sighting"] >= 0:
                sender = int(contents[report["frame"] & (len(contents) - 1)]["sender"])
                sighting = sightings[report["sighting"] & (len(sightings) - 1)]
                age = (now_ns - report["sent_ns"]) / SECOND
                at = _add_sighting(known, count, cells, reporters, sender, sighting, age, errors)
                count = max(count, at + 1)
    for k in range(count):
        known[k]["position"], known[k]["lane"] = np.nan, -1
    return known[len(own) : count]
