"""What a sensor sees: within its range and field of view, and not hidden; with noise."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bridge.api.matching import LEVEL
from bridge.facilities.frames import SIGHTING
from bridge.facilities.table import Ints
from messages import StationType
from netsim_adapters.arrays.grid import Grid, neighbours
from netsim_adapters.arrays.kernels import kernel, lean
from netsim_adapters.arrays.keyed import mix
from netsim_adapters.interface import Rows
from netsim_adapters.propagation.walls import Walls, blocked

_QUANTILES = 4096
_GAUSSIAN = np.array([NormalDist().inv_cdf((i + 0.5) / _QUANTILES) for i in range(_QUANTILES)])
_LARGEST_SLIM = int(StationType.MOTORCYCLE)
_STEEPEST = 0.15  # gradient over which a sensor still sees

OCCLUSION = {False: 0, "buildings": 1, True: 2}
ALL_HIDE = OCCLUSION[True]


class SensorModel(NamedTuple):
    seed: int
    position_noise: float
    speed_noise: float
    occlusion: int  # a value of OCCLUSION


@lean
def middle(row: np.void) -> tuple[float, float]:
    """Of a road user's body, which is also where its sensor sits."""
    return row["x"] - row["east"] * row["length"] / 2, row["y"] - row["north"] * row["length"] / 2


@lean
def is_slim(row: np.void) -> bool:
    """Such a road user hides nothing."""
    return bool(0 < row["type"] <= _LARGEST_SLIM)


@lean
def is_around(me: np.void, other: np.void, squared: float) -> bool:
    """Whether it is a road user on the road, and not above or below the sensor's view."""
    excess = abs(other["z"] - me["z"]) - LEVEL
    in_view = excess <= 0 or excess**2 <= _STEEPEST**2 * squared
    return bool(other["present"] and not other["roadside"] and in_view)


@lean
def _bearing(x: float, y: float) -> float:
    """An angle in [0, 4) that rises with the true one and costs no arctangent."""
    slope = y / (abs(x) + abs(y) + 1e-12)
    return 2.0 - slope if x < 0 else (slope if y >= 0 else 4.0 + slope)


@lean
def _turn(angle: float) -> float:
    """A difference of bearings, in [-2, 2)."""
    return angle - 4.0 if angle >= 2.0 else (angle + 4.0 if angle < -2.0 else angle)


@lean
def _silhouette(row: np.void, x: float, y: float) -> tuple[float, float, float]:
    """A body from (x, y): the bearing where it starts, its width in bearings, its distance²."""
    along_x, along_y = row["east"] * row["length"] / 2, row["north"] * row["length"] / 2
    side_x, side_y = row["north"] * row["width"] / 2, -row["east"] * row["width"] / 2
    dx, dy = row["x"] - along_x - x, row["y"] - along_y - y
    middle, low, high = _bearing(dx, dy), 0.0, 0.0
    for a, b in ((1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)):
        corner = _bearing(dx + a * along_x + b * side_x, dy + a * along_y + b * side_y)
        offset = _turn(corner - middle)
        low, high = min(low, offset), max(high, offset)
    return middle + low, high - low, dx * dx + dy * dy


@kernel(error_model="numpy", fastmath={"nnan", "nsz"}, _nrt=False)  # lets the maximum vectorise
def _is_hidden(k: int, count: int, shapes: NDArray[np.float64]) -> bool:
    """Whether nearer bodies cover all of body k's silhouette."""
    own_start, own_width, own_distance = shapes[0, k], shapes[1, k], shapes[2, k]
    covered = 0.0
    while True:
        reached = covered
        for j in range(count):
            start = _turn(shapes[0, j] - own_start)
            end = start + shapes[3, j]
            end = end if (shapes[2, j] < own_distance) & (start <= covered) else 0.0
            reached = end if end > reached else reached
        if reached == covered or reached >= own_width:
            return reached > covered
        covered = reached


@lean
def look(
    rows: Rows,
    i: int,
    grid: Grid,
    walls: Walls,
    occlusion: int,
    found: Ints,
    scratch: NDArray[np.float64],
) -> int:
    """Put the rows that row i sees into `found`, and return how many.

    `scratch` has five numbers for each row.
    """
    me = rows[i]
    x, y = middle(me)
    squared, shapes = scratch[: len(rows)], scratch[len(rows) :].reshape(4, -1)
    near = neighbours(grid, x, y, me["sensor_range"], found, squared)
    count, bodies_hide = 0, occlusion == ALL_HIDE and not me["roadside"]
    for k in range(near):
        other = rows[found[k]]
        if found[k] != i and is_around(me, other, squared[k]):
            found[count], squared[count] = found[k], squared[k]
            if bodies_hide:
                shapes[0, count], shapes[1, count], shapes[2, count] = _silhouette(other, x, y)
                shapes[3, count] = 0.0 if is_slim(other) else shapes[1, count]
            count += 1
    edge = math.cos(math.radians(me["field_of_view"] / 2)) if me["field_of_view"] < 360 else -2.0
    seen = 0
    for k in range(count):
        other = rows[found[k]]
        forward = (other["x"] - x) * me["east"] + (other["y"] - y) * me["north"]
        if forward < edge * math.sqrt(squared[k]):
            continue
        if bodies_hide and _is_hidden(k, count, shapes):
            continue
        if occlusion and len(walls[1]) and blocked(walls, x, y, other["x"], other["y"]):
            continue
        found[seen] = found[k]
        seen += 1
    return seen


@lean
def measure(
    into: np.void, me: np.void, other: np.void, model: SensorModel, now_ns: int, ahead: float
) -> None:
    """A sighting, `ahead` seconds after now. Its noise is the same whoever asks for it.

    A sensor measures from where it is, so the error of the own position shifts all that it sees.
    """
    pair = mix(mix(model.seed, me["id"]), other["id"])
    draw = mix(pair, now_ns)
    moved = other["speed"] * ahead
    noise_x, noise_y = _GAUSSIAN[draw % _QUANTILES], _GAUSSIAN[(draw >> 16) % _QUANTILES]
    into["x"] = other["x"] + other["east"] * moved + model.position_noise * noise_x + me["error_x"]
    into["y"] = other["y"] + other["north"] * moved + model.position_noise * noise_y + me["error_y"]
    into["speed"] = max(
        other["speed"] + model.speed_noise * _GAUSSIAN[(draw >> 32) % _QUANTILES], 0.0
    )
    into["z"], into["heading"], into["type"] = other["z"], other["heading"], other["type"]
    into["length"], into["width"] = other["length"], other["width"]
    into["id"] = pair % (2**31 - 1) + 1  # says nothing about who it is


@kernel()
def sense(rows: Rows, i: int, grid: Grid, walls: Walls, model: SensorModel, now_ns: int) -> Rows:
    """What row i's sensors measure now."""
    found, scratch = np.empty(len(rows), np.int32), np.empty(5 * len(rows))
    sightings = np.empty(look(rows, i, grid, walls, model.occlusion, found, scratch), SIGHTING)
    for k in range(len(sightings)):
        measure(sightings[k], rows[i], rows[found[k]], model, now_ns, 0.0)
    return sightings
