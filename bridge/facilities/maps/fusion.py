"""Makes one list of road users from what a station received and what it sees.

A CAM or MCM names its sender. A sighting names nobody, so it joins the nearest road user within
a gate, or else stands for a new one. The simulator's identities play no part.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bridge.api.objects import OBJECT
from bridge.clock import SECOND
from messages.kinds import Kind
from netsim_adapters.arrays.kernels import kernel, lean
from netsim_adapters.interface import Rows

Longs = NDArray[np.int64]

_MCM = int(Kind.MCM)
_NOISE_GATE = 3 * math.sqrt(2)  # three standard deviations of a difference of two measurements


class Window(NamedTuple):
    now_ns: int
    received_by_ns: int  # earlier than now, behind a backhaul
    oldest_ns: int
    step_ns: int  # within one step, the log is in no order


@kernel()
def recall(log: Rows, floor: int, heads: Longs, contents: Rows, window: Window) -> Longs:
    """Where in `contents` the live messages of these chains lie, newest first."""
    found = []
    for at in heads:
        while at >= floor:
            entry = log[at & (len(log) - 1)]
            if entry["time_ns"] < window.oldest_ns - window.step_ns:
                break
            place = entry["frame"] & (len(contents) - 1)
            fresh = contents[place]["time_ns"] >= window.oldest_ns
            if fresh and entry["time_ns"] <= window.received_by_ns:
                found.append(entry["frame"])
            at = entry["previous"]
    # A sender's frames of one kind have rising ids.
    return np.sort(np.array(found, np.int64))[::-1] & (len(contents) - 1)


@lean
def _slot(keys: Longs, key: int) -> int:
    """A positive key's place in an open-addressed table."""
    at = (key * 2654435761 >> 7) & (len(keys) - 1)
    while keys[at] != 0 and keys[at] != key:
        at = (at + 1) & (len(keys) - 1)
    return at


@kernel()
def _table_for(count: int) -> Longs:
    size = 16
    while size < 2 * count:
        size *= 2
    return np.zeros(size, np.int64)


@lean
def _carry_forward(into: np.void, report: np.void, age: float, acceleration: float) -> None:
    moving = min(age, -report["speed"] / acceleration) if acceleration < 0 else age
    way = report["speed"] * moving + acceleration * moving**2 / 2
    heading = math.radians(report["heading"])
    into["x"], into["y"] = (
        report["x"] + way * math.sin(heading),
        report["y"] + way * math.cos(heading),
    )
    into["speed"], into["heading"] = report["speed"] + acceleration * moving, report["heading"]
    into["length"], into["width"], into["type"] = report["length"], report["width"], report["type"]


@kernel()
def _add_senders(known: Rows, count: int, statuses: Longs, contents: Rows, now_ns: int) -> int:
    keys = _table_for(len(statuses))
    entries = np.zeros(len(keys), np.int64)
    for place in statuses:
        content = contents[place]
        slot, age = _slot(keys, content["sender"]), (now_ns - content["time_ns"]) / SECOND
        if keys[slot] == 0:
            keys[slot], entries[slot] = content["sender"], count
            known[count]["station"] = known[count]["track"] = content["sender"]
            known[count]["age"] = np.inf
            count += 1
        entry = known[entries[slot]]
        if age < entry["age"]:
            _carry_forward(entry, content, age, content["acceleration"])
            entry["age"], entry["acceleration"] = age, content["acceleration"]
        if content["kind"] == _MCM and entry["automation"] == 0:
            entry["automation"], entry["manoeuvre"] = content["automation"], content["manoeuvre"]
            entry["string_position"] = content["string_position"]
    return count


@lean
def _add_sighting(
    known: Rows,
    count: int,
    reporters: Longs,
    reporter: int,
    sighting: np.void,
    age: float,
    noise: float,
) -> int:
    """Returns the entry that it joined, or `count` if it became a new one."""
    new = known[count]
    _carry_forward(new, sighting, age, 0.0)
    east, north = math.sin(math.radians(new["heading"])), math.cos(math.radians(new["heading"]))
    best, least = count, np.inf
    for k in range(count):
        other = known[k]
        dx, dy = other["x"] - new["x"], other["y"] - new["y"]
        squared = dx * dx + dy * dy
        if squared >= least or other["type"] != new["type"] or reporters[k] == reporter:
            continue
        # The gate widens by what braking or a lane change can do since the older report.
        stale = age if other["sensed"] else max(age, other["age"])
        along, across = abs(dx * east + dy * north), abs(dx * north - dy * east)
        slack = _NOISE_GATE * noise
        if along < 2.0 + slack + 1.5 * stale**2 and across < min(0.8 + stale, 2.0) + slack:
            best, least = k, squared
    if best == count:
        new["track"], new["age"] = -sighting["id"], age
    reporters[best] = reporter
    return best


@kernel()
def _newest_reports(cpms: Longs, contents: Rows, sightings: Rows) -> Longs:
    """For each object of each sender: where its newest CPM and its sighting lie."""
    total = 0
    for place in cpms:
        total += contents[place]["objects_count"]
    keys, reports, count = _table_for(total), np.empty((total, 2), np.int64), 0
    for place in cpms:
        content = contents[place]
        for k in range(content["objects_count"]):
            at = (content["objects_start"] + k) & (len(sightings) - 1)
            key = sightings[at]["id"] + (content["sender"] << 31)
            slot = _slot(keys, key)
            if keys[slot] == 0:
                keys[slot], reports[count, 0], reports[count, 1] = key, place, at
                count += 1
    return reports[:count]


@kernel()
def fuse(
    own: Rows,
    sensed: Rows,
    sensors: Longs,
    sensed_age: float,
    statuses: Longs,
    cpms: Longs,
    contents: Rows,
    sightings: Rows,
    now_ns: int,
    noise: float,
) -> Rows:
    """`own` is the asking vehicle's row, if any: others report it, but it is not in its own map."""
    reports = _newest_reports(cpms, contents, sightings)
    known = np.zeros(len(own) + len(statuses) + len(sensed) + len(reports) + 1, OBJECT)
    reporters = np.zeros(len(known), np.int64)
    if len(own):
        known[0]["x"], known[0]["y"], known[0]["type"] = own[0]["x"], own[0]["y"], own[0]["type"]
        reporters[0] = own[0]["id"]
    count = _add_senders(known, len(own), statuses, contents, now_ns)
    for k, sighting in enumerate(sensed):
        entry = _add_sighting(known, count, reporters, sensors[k], sighting, sensed_age, noise)
        _carry_forward(known[entry], sighting, sensed_age, 0.0)  # fresher than any message
        known[entry]["sensed"], count = True, max(count, entry + 1)
    for k in range(len(reports)):
        place, at = reports[k, 0], reports[k, 1]
        sender, age = contents[place]["sender"], (now_ns - contents[place]["time_ns"]) / SECOND
        count = max(
            count, 1 + _add_sighting(known, count, reporters, sender, sightings[at], age, noise)
        )
    for k in range(count):
        known[k]["position"], known[k]["lane"] = np.nan, -1
    return known[len(own) : count]
