"""CPMs that carry the region their sender has seen, and what a station knows to be seen.

A region says that nobody is there but the objects reported. That would be false if the CPM with
an object were lost and a later one with the region arrived. So these CPMs do without the rules
that leave objects out: each region travels in one frame with every object in it.
"""

import math

import numpy as np

from bridge.clock import SECOND
from bridge.facilities.frames import FrameStore, emit
from bridge.facilities.maps.memory import REGION
from bridge.facilities.sensing.outline import MAX_POINTS, Floats, mark
from bridge.facilities.sensing.sensors import look, measure, middle
from bridge.facilities.sensing.view import View, region
from bridge.facilities.services.awareness import CHECK_NS
from bridge.facilities.services.perception import MAX_OBJECTS, Perception
from bridge.facilities.table import Table
from messages import sizes
from messages.kinds import Kind
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.interface import Rows

PER_FRAME = (sizes.CPM_ROOM - MAX_POINTS * sizes.POINT) // sizes.CPM_OBJECT
_CPM = int(Kind.CPM)

Heads = tuple[int, int, int]
"""Of the frames, the sightings and the outlines' points."""


@kernel()
def _send_cpms(
    rows: Rows,
    view: View,
    store: tuple[Rows, Rows, Rows, Rows],
    heads: Heads,
    interval_ns: int,
    now_ns: int,
    end_ns: int,
) -> Heads:
    for i, row in enumerate(rows):
        while row["connected"] and row["sensor_range"] and row["cpm_check_ns"] < end_ns:
            time_ns = row["cpm_check_ns"]
            row["cpm_check_ns"] += CHECK_NS
            pause_ns = max(interval_ns, min(row["min_interval_ns"], SECOND))
            if row["on_air"] and time_ns - row["cpm_sent_ns"] >= pause_ns:
                heads = _report(rows, i, view, store, heads, time_ns, now_ns)
                row["cpm_sent_ns"] = time_ns
    return heads


@kernel()
def _report(
    rows: Rows,
    i: int,
    view: View,
    store: tuple[Rows, Rows, Rows, Rows],
    heads: Heads,
    time_ns: int,
    now_ns: int,
) -> Heads:
    """The nearest objects go with the region, which ends at the first that does not fit."""
    (grid, walls, model), (frames, contents, sightings, points) = view, store
    (head, sighting, point), row = heads, rows[i]
    found, scratch = np.empty(len(rows), np.int32), np.empty(5 * len(rows))
    distances = np.empty(look(rows, i, grid, walls, model.occlusion, found, scratch))
    x, y = middle(row)
    for k in range(len(distances)):
        distances[k] = math.hypot(rows[found[k]]["x"] - x, rows[found[k]]["y"] - y)
    order = np.argsort(distances)[:MAX_OBJECTS]
    reach = row["sensor_range"] if len(order) <= PER_FRAME else distances[order[PER_FRAME]] - 0.01
    shape = region(rows, i, view, max(reach, 0.01))
    for first in range(0, max(len(order), 1), PER_FRAME):
        part, corners = order[first : first + PER_FRAME], len(shape) * (first == 0)
        with_sensor = time_ns - row["cpm_sensor_ns"] >= SECOND
        size = sizes.CPM_FRAME + with_sensor * sizes.CPM_EACH_SECOND
        size += len(part) * sizes.CPM_OBJECT + corners * sizes.POINT
        content = emit(frames, contents, head, row, _CPM, size, time_ns, now_ns)
        content["objects_start"], content["objects_count"] = sighting, len(part)
        content["region_start"], content["region_count"] = point, corners
        if with_sensor:
            content["extra"], row["cpm_sensor_ns"] = True, time_ns
        for k in part:
            into = sightings[sighting & (len(sightings) - 1)]
            measure(into, row, rows[found[k]], model, now_ns, (time_ns - now_ns) / SECOND)
            sighting += 1
        for k in range(corners):
            corner = points[(point + k) & (len(points) - 1)]
            corner["x"], corner["y"] = shape[k, 0], shape[k, 1]
        head, point = head + 1, point + corners
    return head, sighting, point


@kernel()
def _mark_received(
    reports: Rows,
    contents: Rows,
    points: Rows,
    now_ns: int,
    step_ns: int,
    xs: Floats,
    ys: Floats,
    ages: Floats,
) -> None:
    for report in reports:
        if report["sighting"] == REGION:
            content = contents[report["frame"] & (len(contents) - 1)]
            shape = np.empty((content["region_count"], 2))
            for k in range(len(shape)):
                corner = points[(content["region_start"] + k) & (len(points) - 1)]
                shape[k, 0], shape[k, 1] = corner["x"], corner["y"]
            steps = -((content["time_ns"] - now_ns) // step_ns)  # it looked at its step's start
            mark(shape, xs, ys, steps * step_ns / SECOND, ages)


class Regions:
    def __init__(
        self, table: Table, store: FrameStore, perception: Perception, step_ns: int
    ) -> None:
        self._table, self._store, self._perception = table, store, perception
        self._step_ns = step_ns

    def send_cpms(self, interval_ns: int, now_ns: int, end_ns: int) -> None:
        """In place of the CPMs that follow the rules for objects."""
        rows, store = self._table.rows, self._store
        reports = int(np.count_nonzero(rows["sensor_range"])) * -((now_ns - end_ns) // CHECK_NS)
        most = min(len(rows), MAX_OBJECTS)
        store.reserve(reports * (most // PER_FRAME + 1), now_ns)
        store.sightings.reserve(reports * most, now_ns)
        store.points.reserve(reports * MAX_POINTS, now_ns)
        store.head, store.sightings.head, store.points.head = _send_cpms(
            rows,
            self._perception.view(now_ns),
            (store.frames.data, store.contents.data, store.sightings.data, store.points.data),
            (store.head, store.sightings.head, store.points.head),
            interval_ns,
            now_ns,
            end_ns,
        )

    def unseen_for(
        self,
        stations: tuple[int, ...],
        sensed_age: float,
        reports: Rows,
        xs: Floats,
        ys: Floats,
        now_ns: int,
    ) -> Floats:
        """Seconds since these stations' sensors, or the sender of a region, saw each place."""
        rows, store, ages = self._table.rows, self._store, np.full(len(xs), np.inf)
        for i in map(self._table.find, stations):
            if i >= 0 and (reach := rows["sensor_range"][i]) and rows["present"][i]:
                mark(
                    region(rows, i, self._perception.view(now_ns), reach), xs, ys, sensed_age, ages
                )
        if len(reports):
            arrays = store.contents.data, store.points.data
            _mark_received(reports, *arrays, now_ns, self._step_ns, xs, ys, ages)
        return ages
