"""What each of many vehicles sees and has heard of one neighbour."""

import math
from typing import NamedTuple

import numpy as np

from bridge.api.fleet_port import Neighbours
from bridge.clock import SECOND
from bridge.facilities.frames import SIGHTING
from bridge.facilities.maps.memory import Longs
from bridge.facilities.sensing.sensors import ALL_HIDE, SensorModel, look, measure
from messages.kinds import Kind
from netsim_adapters.arrays.grid import Grid
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.interface import Rows
from netsim_adapters.propagation.walls import Walls, blocked

_MCM = int(Kind.MCM)


class Window(NamedTuple):
    now_ns: int
    oldest_ns: int
    step_ns: int  # within one step, the log is in no order


@kernel()
def _in_view(me: np.void, other: np.void, walls: Walls, occlusion: int) -> bool:
    """`look` for the next vehicle in the own lane, which no third one can hide."""
    x, y = me["x"] - me["east"] * me["length"] / 2, me["y"] - me["north"] * me["length"] / 2
    dx, dy = other["x"] - x, other["y"] - y
    distance = math.hypot(dx, dy)
    if distance > me["sensor_range"]:
        return False
    if me["field_of_view"] < 360:
        edge = math.cos(math.radians(me["field_of_view"] / 2))
        if dx * me["east"] + dy * me["north"] < edge * distance:
            return False
    return not (occlusion and len(walls[1]) > 0 and blocked(walls, x, y, other["x"], other["y"]))


@kernel()
def see(
    into: Neighbours,
    rows: Rows,
    observers: Longs,
    others: Longs,
    ahead: bool,
    beside: bool,
    view: tuple[Grid, Walls, SensorModel],
    now_ns: int,
) -> None:
    """Measure row `others[k]`, if there is one, with the sensors of row `observers[k]`."""
    grid, walls, model = view
    found, scratch = np.empty(len(rows), np.int32), np.empty(5 * len(rows))
    sighting = np.empty(1, SIGHTING)[0]
    for k in range(len(observers)):
        if others[k] < 0:
            continue
        me, other = rows[observers[k]], rows[others[k]]
        if not _in_view(me, other, walls, model.occlusion):
            continue
        if beside and model.occlusion == ALL_HIDE:
            count = look(rows, observers[k], grid, walls, ALL_HIDE, found, scratch)
            if not (found[:count] == others[k]).any():
                continue
        measure(sighting, me, other, model, now_ns, 0.0)
        # On a bend, the chord between two vehicles runs along the mean of their headings.
        east, north = me["east"] + other["east"], me["north"] + other["north"]
        x, y = me["x"] + me["error_x"], me["y"] + me["error_y"]
        along = (sighting["x"] - x) * east + (sighting["y"] - y) * north
        along /= max(math.hypot(east, north), 1e-9)
        into.gap[k] = along - sighting["length"] if ahead else -along - me["length"]
        into.speed[k], into.length[k] = sighting["speed"], sighting["length"]
        into.type[k], into.track[k] = sighting["type"], sighting["id"]


@kernel()
def hear(
    into: Neighbours,
    rows: Rows,
    observers: Longs,
    others: Longs,
    log: Rows,
    floor: int,
    contents: Rows,
    window: Window,
) -> None:
    """For each neighbour that is seen, add its newest messages in the observer's reception log."""
    for k in range(len(observers)):
        if into.track[k] == 0 or not rows[others[k]]["connected"]:
            continue
        other, at = rows[others[k]], rows[observers[k]]["status_head"]
        oldest_ns = window.oldest_ns
        while at >= floor:
            entry = log[at & (len(log) - 1)]
            if entry["time_ns"] < oldest_ns - window.step_ns:
                break
            at, content = entry["previous"], contents[entry["frame"] & (len(contents) - 1)]
            if content["sender"] != other["id"] or content["time_ns"] < oldest_ns:
                continue
            age = (window.now_ns - content["time_ns"]) / SECOND
            if age < into.age[k]:
                into.station[k], into.age[k] = content["sender"], age
                into.reported_speed[k] = content["speed"]
                into.reported_acceleration[k] = content["acceleration"]
            if content["kind"] == _MCM and other["sends_mcm"]:
                into.mcm_age[k], into.automation[k] = age, content["automation"]
                into.manoeuvre[k] = content["manoeuvre"]
                into.string_position[k] = content["string_position"]
            if content["kind"] == _MCM or not other["sends_mcm"]:
                oldest_ns = content["time_ns"]  # nothing received before this can be newer
