"""The region that a station's sensor sees, by the rules that decide which road users it sees."""

import math

import numpy as np

from bridge.facilities.sensing.outline import Floats, outline, walls_around
from bridge.facilities.sensing.sensors import ALL_HIDE, SensorModel, is_around, is_slim, middle
from netsim_adapters.arrays.grid import Grid, neighbours
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.interface import Rows
from netsim_adapters.propagation.walls import Walls

View = tuple[Grid, Walls, SensorModel]


@kernel()
def region(rows: Rows, i: int, view: View, reach: float) -> Floats:
    """The outline of row i's view within `reach`, in network coordinates as it knows them."""
    grid, walls, model = view
    me = rows[i]
    x, y = middle(me)
    screens = walls_around(walls, x, y, reach) if model.occlusion else np.empty((0, 4))
    if model.occlusion == ALL_HIDE and not me["roadside"]:
        screens = np.concatenate((screens, _bodies(rows, i, grid, x, y)))
    span = math.radians(me["field_of_view"])
    points = outline(screens, reach, math.radians(90 - me["heading"]) - span / 2, span)
    for k in range(len(points)):
        points[k, 0] += x + me["error_x"]
        points[k, 1] += y + me["error_y"]
    return points


@kernel()
def _bodies(rows: Rows, i: int, grid: Grid, x: float, y: float) -> Floats:
    """Each vehicle around as a screen across its silhouette, no further off than its middle."""
    found, squared = np.empty(len(rows), np.int32), np.empty(len(rows))
    near = neighbours(grid, x, y, rows[i]["sensor_range"], found, squared)
    screens, count = np.empty((near, 4)), 0
    for k, j in enumerate(found[:near]):
        body = rows[j]
        if j == i or not is_around(rows[i], body, squared[k]) or is_slim(body):
            continue
        dx, dy = middle(body)
        dx, dy, low, high = dx - x, dy - y, 0.0, 0.0
        for corner in range(4):
            along, aside = body["length"] * (corner // 2 - 0.5), body["width"] * (corner % 2 - 0.5)
            cx = dx + along * body["east"] + aside * body["north"]
            cy = dy + along * body["north"] - aside * body["east"]
            turn = math.atan2(dx * cy - dy * cx, dx * cx + dy * cy)
            low, high = min(low, turn), max(high, turn)
        for at, turn in ((0, low), (2, high)):
            screens[count, at] = dx * math.cos(turn) - dy * math.sin(turn)
            screens[count, at + 1] = dx * math.sin(turn) + dy * math.cos(turn)
        count += 1
    return screens[:count]
