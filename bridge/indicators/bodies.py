"""Road users as rectangles on their paths: where they would be, and when two would touch."""

import math

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.kernels import kernel, lean

Floats = NDArray[np.float64]
Pose = tuple[float, float, float, float, float]
Size = tuple[float, float]
"""Half the length and half the width."""

X, Y, EAST, NORTH, Z, SPEED, ACCELERATION, ODOMETER = range(8)
"""The last axis of `tracks[user, tick]`. A pose, of the body's middle, comes first. NaN: absent."""

STRIDE, STRIDES = 0.1, 60
"""`paths[user, k]` is the pose predicted for k strides ahead."""

_HALVINGS = 10
_HEADROOM = 3.0  # metres: with more between them, one passes over the other


@lean
def pose_at(poses: Floats, user: int, k: int) -> Pose:
    x, y, z = poses[user, k, X], poses[user, k, Y], poses[user, k, Z]
    return x, y, poses[user, k, EAST], poses[user, k, NORTH], z


@kernel()
def _between(a: Pose, b: Pose, share: float) -> Pose:
    east, north = a[2] + share * (b[2] - a[2]), a[3] + share * (b[3] - a[3])
    scale = 1 / math.sqrt(east * east + north * north + 1e-18)
    x, y = a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])
    return x, y, east * scale, north * scale, a[Z] + share * (b[Z] - a[Z])


@kernel()
def touch(a: Pose, size_a: Size, b: Pose, size_b: Size) -> bool:
    """Two rectangles overlap unless a side of one of them separates them."""
    dx, dy = b[0] - a[0], b[1] - a[1]
    (length_a, width_a), (length_b, width_b) = size_a, size_b
    if dx * dx + dy * dy > (length_a + width_a + length_b + width_b) ** 2:
        return False
    if abs(a[Z] - b[Z]) > _HEADROOM:
        return False
    cos, sin = abs(a[2] * b[2] + a[3] * b[3]), abs(a[2] * b[3] - a[3] * b[2])
    return (
        abs(dx * a[3] - dy * a[2]) < width_a + length_b * sin + width_b * cos
        and abs(dx * a[2] + dy * a[3]) < length_a + length_b * cos + width_b * sin
        and abs(dx * b[3] - dy * b[2]) < width_b + length_a * sin + width_a * cos
        and abs(dx * b[2] + dy * b[3]) < length_b + length_a * cos + width_a * sin
    )


@kernel()
def nose_distance(a: Pose, size_a: Size, b: Pose, size_b: Size) -> float:
    """From the middle of a's front to b's body."""
    dx, dy = a[0] + a[2] * size_a[0] - b[0], a[1] + a[3] * size_a[0] - b[1]
    along, across = abs(dx * b[2] + dy * b[3]), abs(dx * b[3] - dy * b[2])
    return math.hypot(max(along - size_b[0], 0.0), max(across - size_b[1], 0.0))


@lean
def way_in(time: float, speed: float, acceleration: float) -> float:
    """Who has stopped stays stopped."""
    time = min(time, -speed / acceleration) if acceleration < 0 else time
    return speed * time + acceleration * time**2 / 2


@lean
def predict(
    tracks: Floats, user: int, tick: int, last: int, acceleration: float, paths: Floats
) -> None:
    """Move the user along the path it really took until tick `last`, and from there straight on."""
    speed, start, at = tracks[user, tick, SPEED], tracks[user, tick, ODOMETER], tick
    for k in range(STRIDES + 1):
        goal = start + way_in(k * STRIDE, speed, acceleration)
        while at < last and tracks[user, at + 1, ODOMETER] < goal:
            at += 1
        (x, y, east, north, z), left = pose_at(tracks, user, at), goal - tracks[user, at, ODOMETER]
        piece = tracks[user, at + 1, ODOMETER] - tracks[user, at, ODOMETER] if at < last else 0.0
        if piece > 0:
            ahead = pose_at(tracks, user, at + 1)
            x, y, east, north, z = _between((x, y, east, north, z), ahead, left / piece)
        else:
            x, y = x + east * left, y + north * left
        paths[user, k, X], paths[user, k, Y], paths[user, k, Z] = x, y, z
        paths[user, k, EAST], paths[user, k, NORTH] = east, north


@kernel()
def _moment(a0: Pose, a1: Pose, size_a: Size, b0: Pose, b1: Pose, size_b: Size) -> float:
    """The share of a stride after which two bodies touch, that were apart at its start."""
    low, high = 0.0, 1.0
    for _ in range(_HALVINGS):
        half = (low + high) / 2
        if touch(_between(a0, a1, half), size_a, _between(b0, b1, half), size_b):
            high = half
        else:
            low = half
    return (low + high) / 2


@lean
def contact(paths: Floats, a: int, size_a: Size, b: int, size_b: Size) -> float:
    """The seconds until the two touch; infinite if they do not within the prediction."""
    for k in range(paths.shape[1]):
        a1, b1 = pose_at(paths, a, k), pose_at(paths, b, k)
        if touch(a1, size_a, b1, size_b):
            if k == 0:
                return 0.0
            a0, b0 = pose_at(paths, a, k - 1), pose_at(paths, b, k - 1)
            return (k - 1 + _moment(a0, a1, size_a, b0, b1, size_b)) * STRIDE
    return math.inf


@lean
def time_to_zebra(paths: Floats, a: int, size_a: Size, walker: int, size: Size) -> float:
    """The seconds until a reaches a place that the walker reaches first, or is at now."""
    for k in range(1, STRIDES + 1):
        a0, a1 = pose_at(paths, a, k - 1), pose_at(paths, a, k)
        for j in range(k + 1):
            place = pose_at(paths, walker, j)
            if touch(a1, size_a, place, size):
                if touch(a0, size_a, place, size):
                    return math.inf  # the vehicle is there first
                return (k - 1 + _moment(a0, a1, size_a, place, place, size)) * STRIDE
    return math.inf


@lean
def last_visit(
    tracks: Floats, b: int, size_b: Size, tick: int, first: int, a: Pose, size: Size
) -> int:
    """The latest tick, from `tick` back to `first`, at which b was where a's body is; or -1."""
    for k in range(tick, first - 1, -1):
        if touch(a, size, pose_at(tracks, b, k), size_b):
            return k
    return -1
