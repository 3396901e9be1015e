"""Every RSU, vehicle and person as a row of one array, on which the facilities' kernels work."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridge.clock import NEVER
from messages.kinds import Kind
from netsim_adapters.arrays.grid import Grid, build_grid
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.interface import STATION, Rows

Ints = NDArray[np.int32]

_TRIGGER = np.dtype(
    [
        ("check_ns", np.int64),  # the next check
        ("sent_ns", np.int64),  # the last message, and the motion that it reported
        ("x", np.float64),
        ("y", np.float64),
        ("speed", np.float64),
        ("heading", np.float64),
        ("interval_ns", np.int64),  # T_GenCam
        ("timed", np.int32),  # messages in a row that only the timer caused
    ],
    align=True,
)

ROW = np.dtype(
    [
        ("id", np.int32),
        ("type", np.uint8),  # messages.StationType
        ("roadside", np.bool_),
        ("connected", np.bool_),
        ("present", np.bool_),  # false while it teleports
        ("parked", np.bool_),
        ("stays_on", np.bool_),  # its radio works while it is parked
        ("on_air", np.bool_),
        ("radios", np.uint8),  # a bit for each that it has
        ("automation", np.uint8),
        ("manoeuvre", np.uint8),
        ("string_position", np.uint8),
        ("x", np.float64),
        ("y", np.float64),
        ("z", np.float64),  # of the ground under it
        ("speed", np.float64),
        ("heading", np.float64),
        ("east", np.float64),  # the heading as a unit vector
        ("north", np.float64),
        ("acceleration", np.float64),
        ("length", np.float64),
        ("width", np.float64),
        ("height", np.float64),  # of the antenna
        ("tx_power_dbm", np.float64),
        ("roof", np.float64),  # its height, if it blocks signals; else 0
        ("sensor_range", np.float64),
        ("field_of_view", np.float64),
        # The position that it knows, less the true one.
        ("error_x", np.float64),
        ("error_y", np.float64),
        ("error_along", np.float64),  # its heading
        ("has_fix", np.bool_),
        # Sending.
        ("sends_mcm", np.bool_),
        ("mcm_changed", np.bool_),
        ("cam", _TRIGGER),
        ("mcm", _TRIGGER),
        ("vam", _TRIGGER),
        ("min_interval_ns", np.int64),  # from DCC
        ("low_frequency_ns", np.int64),
        ("certificate_ns", np.int64),
        ("cpm_check_ns", np.int64),
        ("cpm_sent_ns", np.int64),
        ("cpm_sensor_ns", np.int64),
        ("tracks_start", np.int32),
        ("tracks_count", np.int32),
        ("sequence", np.int32, len(Kind)),
        # Receiving.
        ("has_apps", np.bool_),
        ("subscriptions", np.int32),  # a bit for each kind of which its apps want every message
        ("status_head", np.int64),  # its newest entries in the reception log
        ("cpm_head", np.int64),
    ],
    align=True,
)

_OWN = ["x", "y", "speed", "heading", "acceleration", "length", "automation", "parked", "present"]
_OWN += ["error_x", "error_y", "error_along"]

LONG_AGO = -(2**60)


def blank_row() -> Rows:
    row = np.zeros(1, ROW)
    row["status_head"] = row["cpm_head"] = -1
    row["low_frequency_ns"] = row["certificate_ns"] = row["cpm_sensor_ns"] = LONG_AGO
    row["cpm_sent_ns"] = row["cam"]["sent_ns"] = row["mcm"]["sent_ns"] = LONG_AGO
    row["vam"]["sent_ns"], row["vam"]["check_ns"] = LONG_AGO, NEVER
    row["present"], row["radios"] = True, 0xFF
    return row


class Table:
    """`rows` is sorted by id; `row_of[id]` is a station's row, or -1."""

    def __init__(self) -> None:
        self.rows: Rows = np.zeros(0, ROW)
        self.row_of: Ints = np.full(1024, -1, np.int32)
        self._own: Rows | None = None
        self.has_vams = False  # somebody has been set up to send them

    def change(self, joining: list[Rows], leaving: list[int]) -> None:
        # As bytes: NumPy copies structured rows field by field, which is far slower.
        parts = [part.view(np.uint8).reshape(-1, ROW.itemsize) for part in (self.rows, *joining)]
        ids = np.concatenate([part["id"] for part in (self.rows, *joining)])
        ids[self.row_of[leaving]] = -1
        order = np.argsort(ids)[len(leaving) :]
        self.rows = np.concatenate(parts)[order].reshape(-1).view(ROW)
        self._own = None
        self.row_of[leaving] = -1
        if len(order) and (needed := ids[order[-1]] + 1) > len(self.row_of):
            self.row_of = np.full(2 * needed, -1, np.int32)
        self.row_of[ids[order]] = np.arange(len(order))

    def find(self, station: int) -> int:
        return self.row_of.item(station) if 0 <= station < len(self.row_of) else -1

    def own(self, station: int) -> Any:
        """The columns `_OWN` of its row, as Python's numbers."""
        if self._own is None:
            self._own = self.rows[_OWN]
        return self._own.item(self.row_of.item(station))

    def known_place(self, station: int) -> tuple[float, float]:
        """Where it believes that it is."""
        x, y, *_, error_x, error_y, _ = self.own(station)
        return x + error_x, y + error_y


@kernel()
def place(
    rows: Rows,
    indices: Ints,
    xy: NDArray[np.float64],
    speed: NDArray[np.float64],
    heading: NDArray[np.float64],
    step: float,
) -> None:
    """Take over a traffic step's motion. A speed of NaN in a row says that it had none before."""
    for k, i in enumerate(indices):
        row = rows[i]
        row["acceleration"] = 0.0 if math.isnan(row["speed"]) else (speed[k] - row["speed"]) / step
        row["x"], row["y"], row["speed"], row["heading"] = xy[k, 0], xy[k, 1], speed[k], heading[k]
        row["east"] = math.sin(math.radians(heading[k]))
        row["north"] = math.cos(math.radians(heading[k]))


@kernel()
def coast(rows: Rows, seconds: float) -> None:
    """Move everybody on at their speed and heading, between two traffic steps."""
    for row in rows:
        if row["present"]:
            row["x"] += row["east"] * row["speed"] * seconds
            row["y"] += row["north"] * row["speed"] * seconds


@kernel()
def radios(rows: Rows) -> Rows:
    """Mark who is on the air, and list them for the network."""
    stations, count = np.empty(len(rows), STATION), 0
    for row in rows:
        switched_on = row["stays_on"] or not row["parked"]
        row["on_air"] = row["connected"] and row["present"] and switched_on
        if row["on_air"]:
            station = stations[count]
            station["id"], station["roadside"] = row["id"], row["roadside"]
            station["x"], station["y"], station["height"] = row["x"], row["y"], row["height"]
            station["speed"], station["heading"] = row["speed"], row["heading"]
            count += 1
    return stations[:count]


@kernel()
def index(rows: Rows, cell: float) -> Grid:
    x, y = np.empty(len(rows)), np.empty(len(rows))
    for i, row in enumerate(rows):
        x[i], y[i] = row["x"], row["y"]
    return build_grid(x, y, cell)
