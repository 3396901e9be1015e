"""The outline of what a sensor sees. It errs inwards: whoever stands in it is in view."""

import math

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.propagation.walls import Walls

Floats = NDArray[np.float64]

MAX_POINTS = 48
_CHORD = math.radians(15)  # the range's circle is cut by chords, at most 0.9% inside it
_NEGLIGIBLE_M2 = 1.0
_TURN = 2 * math.pi


@kernel()
def walls_around(walls: Walls, x: float, y: float, reach: float) -> Floats:
    """The parts of walls within reach, as rows of x1, y1, x2, y2 counted from (x, y)."""
    starts, edges, left, bottom, cell, columns, rows = walls
    first, last = _cell(x - reach - left, cell, columns), _cell(x + reach - left, cell, columns)
    found = []
    for row in range(
        _cell(y - reach - bottom, cell, rows), _cell(y + reach - bottom, cell, rows) + 1
    ):
        for home in range(row * columns + first, row * columns + last + 1):
            for k in range(starts[home], starts[home + 1]):
                ax, ay = edges[k, 0] - x, edges[k, 1] - y
                dx, dy = edges[k, 2] - edges[k, 0], edges[k, 3] - edges[k, 1]
                nearest = -(ax * dx + ay * dy) / (dx * dx + dy * dy)
                squared = nearest**2 - (ax * ax + ay * ay - reach**2) / (dx * dx + dy * dy)
                half = math.sqrt(max(squared, 0.0))
                a, b = max(nearest - half, 0.0), min(nearest + half, 1.0)
                # A wall is listed in several cells, and taken in the one that holds its middle.
                across = _cell(x + ax + dx * (a + b) / 2 - left, cell, columns)
                up = _cell(y + ay + dy * (a + b) / 2 - bottom, cell, rows)
                if a < b and up * columns + across == home:
                    found.append((ax + a * dx, ay + a * dy, ax + b * dx, ay + b * dy))
    screens = np.empty((len(found), 4))
    for k, wall in enumerate(found):
        screens[k, 0], screens[k, 1], screens[k, 2], screens[k, 3] = wall
    return screens


@kernel()
def _cell(offset: float, cell: float, cells: int) -> int:
    return int(min(max(offset / cell, 0.0), cells - 1))


@kernel()
def outline(screens: Floats, reach: float, start: float, span: float) -> Floats:
    """What is seen from the origin past these segments, over `span` radians from `start`.

    The view is cut into wedges at the ends of all segments. A segment crosses a wedge wholly or
    not at all, so the visible part of a wedge is convex and holds the chord between its edges.
    """
    chords, count = math.ceil(span / _CHORD), len(screens)
    angles = np.empty(2 * count + chords + 1)
    for k in range(2 * count):
        x, y = screens[k // 2, 2 * (k % 2)], screens[k // 2, 2 * (k % 2) + 1]
        angles[k] = min((math.atan2(y, x) - start) % _TURN, span)
    for k in range(chords + 1):
        angles[2 * count + k] = span * (k / chords)
    rays = np.sort(angles)
    east, north = np.cos(start + rays), np.sin(start + rays)
    depth = np.full((len(rays) - 1, 2), reach)  # along each wedge's two edges
    for k in range(count):
        ax, ay, bx, by = screens[k, 0], screens[k, 1], screens[k, 2], screens[k, 3]
        area = ax * by - ay * bx
        if abs(area) < 1e-9:
            continue
        low, high = angles[2 * k + int(area < 0)], angles[2 * k + int(area > 0)]
        for w in range(len(depth)):
            after, before = rays[w] >= low, rays[w + 1] <= high
            if (after and before) or (low > high and (after or before)):
                for side in range(2):
                    slope = east[w + side] * (by - ay) - north[w + side] * (bx - ax)
                    if slope * area > 0:
                        depth[w, side] = min(depth[w, side], area / slope)
    points, filled = np.zeros((2 * len(depth) + 1, 2)), int(span < _TURN)  # a sector has a tip
    for w in range(len(depth)):
        for side in range(2 * (rays[w + 1] - rays[w] > 1e-9)):
            points[filled, 0] = depth[w, side] * east[w + side]
            points[filled, 1] = depth[w, side] * north[w + side]
            filled += 1
    return _simplify(points[:filled])


@kernel()
def _simplify(points: Floats) -> Floats:
    """Cut off the smallest corners (Visvalingam and Whyatt), but never fill a dent."""
    count = len(points)
    before, after = (np.arange(count) - 1) % count, (np.arange(count) + 1) % count
    kept, areas = np.ones(count, np.bool_), np.empty(count)
    for k in range(count):
        areas[k] = _corner(points, before[k], k, after[k])
    while count > 3:
        k = int(np.argmin(areas))
        if areas[k] > (_NEGLIGIBLE_M2 if count <= MAX_POINTS else 1e30):
            break
        after[before[k]], before[after[k]] = after[k], before[k]
        kept[k], areas[k], count = False, np.inf, count - 1
        for j in (before[k], after[k]):
            areas[j] = _corner(points, before[j], j, after[j])
    return points[kept]


@kernel()
def _corner(points: Floats, a: int, b: int, c: int) -> float:
    """The area lost with point b; infinite if the outline would grow or lose its sensor."""
    ax, ay, cx, cy = points[a, 0], points[a, 1], points[c, 0], points[c, 1]
    area = ((points[b, 0] - ax) * (cy - ay) - (points[b, 1] - ay) * (cx - ax)) / 2
    tip = points[b, 0] == 0 and points[b, 1] == 0
    return np.inf if area < -1e-6 or ax * cy - ay * cx < -1e-6 or tip else area


@kernel()
def mark(points: Floats, xs: Floats, ys: Floats, age: float, ages: Floats) -> None:
    """Lower `ages` to `age` for the places that lie within an outline."""
    left, bottom, right, top = np.inf, np.inf, -np.inf, -np.inf
    for k in range(len(points)):
        left, right = min(left, points[k, 0]), max(right, points[k, 0])
        bottom, top = min(bottom, points[k, 1]), max(top, points[k, 1])
    for i in range(len(xs)):
        x, y, inside = xs[i], ys[i], False
        if ages[i] > age and left <= x <= right and bottom <= y <= top:
            for k in range(len(points)):
                ax, ay, bx, by = points[k - 1, 0], points[k - 1, 1], points[k, 0], points[k, 1]
                if (ay > y) != (by > y) and x < ax + (y - ay) * (bx - ax) / (by - ay):
                    inside = not inside
            if inside:
                ages[i] = age
