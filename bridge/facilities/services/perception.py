"""Collective perception (TS 103 324): which of the objects in view go into a CPM, and when."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from bridge.clock import SECOND
from bridge.facilities.frames import SIGHTING, FrameStore, emit
from bridge.facilities.sensing.sensors import SensorModel, look, measure, sense
from bridge.facilities.services.awareness import CHECK_NS, has_changed
from bridge.facilities.table import LONG_AGO, Table, index
from messages import StationType, sizes
from messages.kinds import Kind
from netsim_adapters.arrays.grid import Grid
from netsim_adapters.arrays.kernels import kernel, lean
from netsim_adapters.interface import Rows
from netsim_adapters.propagation.walls import Walls, build_walls

MAX_OBJECTS = 255  # that one sensor tracks, as in the CPM's ASN.1
NOTHING_SEEN = np.zeros(0, SIGHTING)
_PER_FRAME = sizes.CPM_ROOM // sizes.CPM_OBJECT
_CPM = int(Kind.CPM)
_CELL = 100.0
_PEDESTRIAN, _CYCLIST = int(StationType.PEDESTRIAN), int(StationType.CYCLIST)

_TRACK = np.dtype(
    [(name, np.float64) for name in ("x", "y", "speed", "heading")]
    + [("sent_ns", np.int64), ("id", np.int64)]
)
"""An object in a sensor's view, as it was when a CPM last included it."""


@kernel()
def _send_cpms(
    rows: Rows,
    view: tuple[Grid, Walls, SensorModel],
    tracks: Rows,
    new_tracks: Rows,
    track_of: NDArray[np.int32],
    store: tuple[Rows, Rows, Rows],
    head: int,
    sighting: int,
    now_ns: int,
    end_ns: int,
) -> tuple[int, int]:
    """Each sensor's tracks are a slice of `tracks`, and move to a slice of `new_tracks`."""
    grid, walls, model = view
    frames, contents, sightings = store
    found, scratch = np.empty(len(rows), np.int32), np.empty(5 * len(rows))
    filled = 0
    for i, row in enumerate(rows):
        if not row["connected"] or row["sensor_range"] == 0:
            continue
        old = tracks[row["tracks_start"] : row["tracks_start"] + row["tracks_count"]]
        count = len(old)
        if row["cpm_check_ns"] >= end_ns:
            for k in range(count):
                new_tracks[filled + k] = old[k]
        else:
            count = (
                look(rows, i, grid, walls, model.occlusion, found, scratch) if row["on_air"] else 0
            )
            count = min(count, MAX_OBJECTS)
            _carry_over(rows, found[:count], old, new_tracks[filled:], track_of)
        while row["cpm_check_ns"] < end_ns:
            time_ns, first = row["cpm_check_ns"], sighting
            row["cpm_check_ns"] += CHECK_NS
            if not row["on_air"] or time_ns - row["cpm_sent_ns"] < min(
                row["min_interval_ns"], SECOND
            ):
                continue
            ahead = (time_ns - now_ns) / SECOND
            type_a_due = _is_type_a_due(rows, found[:count], new_tracks[filled:], time_ns)
            for k in range(count):
                if _include(new_tracks[filled + k], rows[found[k]], time_ns, ahead, type_a_due):
                    into = sightings[sighting & (len(sightings) - 1)]
                    measure(into, row, rows[found[k]], model, now_ns, ahead)
                    sighting += 1
            head = _emit_cpms(row, frames, contents, head, first, sighting, time_ns, now_ns)
        row["tracks_start"], row["tracks_count"] = filled, count
        filled += count
    return head, sighting


@lean
def _carry_over(
    rows: Rows, seen: NDArray[np.int32], old: Rows, new: Rows, track_of: NDArray[np.int32]
) -> None:
    for k in range(len(old)):
        track_of[old[k]["id"]] = k
    for k, i in enumerate(seen):
        before = track_of[rows[i]["id"]]
        if 0 <= before < len(old) and old[before]["id"] == rows[i]["id"]:
            new[k] = old[before]
        else:
            new[k]["id"], new[k]["sent_ns"] = rows[i]["id"], LONG_AGO


@lean
def _is_type_a(row: np.void) -> bool:
    return bool(_PEDESTRIAN <= row["type"] <= _CYCLIST)


@lean
def _is_type_a_due(rows: Rows, seen: NDArray[np.int32], tracks: Rows, time_ns: int) -> bool:
    """Once one of them was left out for half a second, all go in."""
    for k, i in enumerate(seen):
        if _is_type_a(rows[i]) and LONG_AGO < tracks[k]["sent_ns"] <= time_ns - SECOND // 2:
            return True
    return False


@lean
def _include(track: np.void, other: np.void, time_ns: int, ahead: float, type_a_due: bool) -> bool:
    """An object goes in if it is new. A vehicle also if it has changed, or after a second."""
    x = other["x"] + other["east"] * other["speed"] * ahead
    y = other["y"] + other["north"] * other["speed"] * ahead
    recent = time_ns - track["sent_ns"] < SECOND
    if recent and not (
        type_a_due
        if _is_type_a(other)
        else has_changed(track, x, y, other["speed"], other["heading"])
    ):
        return False
    track["sent_ns"], track["x"], track["y"] = time_ns, x, y
    track["speed"], track["heading"] = other["speed"], other["heading"]
    return True


@lean
def _emit_cpms(
    row: np.void,
    frames: Rows,
    contents: Rows,
    head: int,
    first: int,
    last: int,
    time_ns: int,
    now_ns: int,
) -> int:
    """As many frames as the sightings need, and one each second for the sensor container."""
    with_sensor = time_ns - row["cpm_sensor_ns"] >= SECOND
    while first < last or with_sensor:
        count = min(last - first, _PER_FRAME)
        size = sizes.CPM_FRAME + count * sizes.CPM_OBJECT + with_sensor * sizes.CPM_EACH_SECOND
        content = emit(frames, contents, head, row, _CPM, size, time_ns, now_ns)
        content["objects_start"], content["objects_count"] = first, count
        content["extra"], row["cpm_sent_ns"] = with_sensor, time_ns
        if with_sensor:
            row["cpm_sensor_ns"] = time_ns
        head, first, with_sensor = head + 1, first + count, False
    return head


class Perception:
    """All stations' sensors."""

    def __init__(
        self, table: Table, model: SensorModel, buildings: Sequence[NDArray[np.float64]]
    ) -> None:
        self._table, self._model, self._walls = table, model, build_walls(buildings)
        self._tracks, self._spare = np.zeros(0, _TRACK), np.zeros(0, _TRACK)
        self._track_of = np.zeros(0, np.int32)
        self._indexed: tuple[int, Grid] | None = None

    def sense(self, station: int, now_ns: int) -> Rows:
        rows, i = self._table.rows, self._table.find(station)
        if i < 0 or not (rows["sensor_range"][i] and rows["present"][i]):
            return NOTHING_SEEN
        return sense(rows, i, self._grid(now_ns), self._walls, self._model, now_ns)

    def send_cpms(self, store: FrameStore, now_ns: int, end_ns: int) -> None:
        rows = self._table.rows
        if not (sensors := int(np.count_nonzero(rows["sensor_range"]))):
            return
        most = sensors * min(len(rows), MAX_OBJECTS)
        checks = -((now_ns - end_ns) // CHECK_NS)
        store.reserve(checks * (most // _PER_FRAME + sensors), now_ns)
        store.sightings.reserve(checks * most, now_ns)
        if len(self._spare) < most:
            self._spare = np.zeros(2 * most, _TRACK)
        if len(self._track_of) < len(self._table.row_of):
            self._track_of = np.zeros(len(self._table.row_of), np.int32)
        store.head, store.sightings.head = _send_cpms(
            rows,
            self.view(now_ns),
            self._tracks,
            self._spare,
            self._track_of,
            (store.frames.data, store.contents.data, store.sightings.data),
            store.head,
            store.sightings.head,
            now_ns,
            end_ns,
        )
        self._tracks, self._spare = self._spare, self._tracks

    def view(self, now_ns: int) -> tuple[Grid, Walls, SensorModel]:
        return self._grid(now_ns), self._walls, self._model

    def _grid(self, now_ns: int) -> Grid:
        if self._indexed is None or self._indexed[0] != now_ns:
            self._indexed = now_ns, index(self._table.rows, _CELL)
        return self._indexed[1]
