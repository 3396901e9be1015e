"""One instant of a recording: who is on a collision course with whom, and who crosses a trail."""

import math
from typing import NamedTuple

import numpy as np

from bridge.indicators import formulas
from bridge.indicators.bodies import (
    ACCELERATION,
    SPEED,
    STRIDE,
    STRIDES,
    Floats,
    Size,
    X,
    Y,
    contact,
    last_visit,
    nose_distance,
    pose_at,
    predict,
    time_to_zebra,
)
from messages import StationType
from netsim_adapters.arrays.grid import build_grid, neighbours
from netsim_adapters.arrays.kernels import kernel, lean

_INDICATORS = "ttc", "ta", "conflicting_speed", "tit", "mttc", "ci", "pet", "psd", "drac", "crf"
COLUMNS = "user", "other", *_INDICATORS, "pri"
_TTC, _TA, _CONFLICTING_SPEED, _TIT, _MTTC, _CI, _PET, _PSD, _DRAC, _CRF, _PRI = range(2, 13)
_WIDTH = len(COLUMNS)

LONGEST_PET = 5.0  # table 4
_CROSSING = math.cos(math.radians(30))  # at a smaller angle, one follows the other
_STANDING = 0.1  # m/s
_PEDESTRIAN = int(StationType.PEDESTRIAN)


class Recording(NamedTuple):
    tracks: Floats
    bodies: Floats  # for each user: half its length, half its width, its station type
    tick: float  # seconds
    margin: int  # the ticks before and after an instant that are looked at


@kernel()
def assess(recording: Recording, now: int) -> Floats:
    """Rows of `COLUMNS`, with NaN for what does not apply."""
    tracks, bodies, tick, margin = recording
    last = min(now + margin, tracks.shape[1] - 1)
    paths = np.empty((2, len(tracks), STRIDES + 1, 5))  # at constant speed, and acceleration
    xs, ys, reach = np.empty(len(tracks)), np.empty(len(tracks)), np.empty(len(tracks))
    users, count = np.empty(len(tracks), np.int64), 0
    for user in range(len(tracks)):
        if not math.isnan(tracks[user, now, X]):
            predict(tracks, user, now, last, 0.0, paths[0])
            predict(tracks, user, now, last, tracks[user, now, ACCELERATION], paths[1])
            users[count], xs[count], ys[count] = user, tracks[user, now, X], tracks[user, now, Y]
            reach[count], count = _reach(recording, user, now), count + 1
    grid = build_grid(xs[:count], ys[:count], 100.0)
    found, squared = np.empty(count, np.int32), np.empty(count)
    soonest, struck = np.full((2, len(tracks)), np.inf), np.zeros((2, len(tracks)), np.int64)
    rows = []
    for i in range(count):
        for n in range(neighbours(grid, xs[i], ys[i], 2 * reach[i], found, squared)):
            j = found[n]
            if (reach[j], j) >= (reach[i], i) or squared[n] > (reach[i] + reach[j]) ** 2:
                continue
            a, b = (users[j], users[i]) if _walks(bodies, users[i]) else (users[i], users[j])
            if _walks(bodies, a):
                continue
            for kind in range(2):
                time, user, other = _collision(recording, paths[kind], a, b)
                if time < soonest[kind, user]:
                    soonest[kind, user], struck[kind, user] = time, other
            for second, first in ((a, b), (b, a)):
                pet = _encroachment(recording, second, first, now)
                if pet < LONGEST_PET:
                    rows.append(_row(a, b) if _walks(bodies, b) else _row(second, first))
                    rows[-1][_PET] = pet
            if _walks(bodies, b) and tracks[a, now, SPEED] > _STANDING:
                ttz = time_to_zebra(paths[0], a, _size(bodies, a), b, _size(bodies, b))
                risk = formulas.pri(tracks[a, now, SPEED], ttz, tick)
                if risk > 0:
                    rows.append(_row(a, b))
                    rows[-1][_PRI] = risk
    for user in users[:count]:  # each counts its first collision only, not those behind it
        if soonest[0, user] < np.inf:
            rows.append(
                _by_speed(recording, paths[0], now, user, struck[0, user], soonest[0, user])
            )
        if soonest[1, user] < np.inf:
            rows.append(
                _by_acceleration(tracks, paths[1], now, user, struck[1, user], soonest[1, user])
            )
    table = np.empty((len(rows), _WIDTH))
    for n, row in enumerate(rows):
        for column in range(_WIDTH):
            table[n, column] = row[column]
    return table


@kernel()
def _row(user: int, other: int) -> Floats:
    row = np.full(_WIDTH, np.nan)
    row[0], row[1] = user, other
    return row


@lean
def _size(bodies: Floats, user: int) -> Size:
    return bodies[user, 0], bodies[user, 1]


@lean
def _walks(bodies: Floats, user: int) -> bool:
    return bool(bodies[user, 2] == _PEDESTRIAN)


@lean
def _reach(recording: Recording, user: int, now: int) -> float:
    """How far from its middle its predictions and its trail can lie."""
    tracks, horizon = recording.tracks, STRIDES * STRIDE
    gain = max(tracks[user, now, ACCELERATION], 0.0) * horizon / 2
    way = (tracks[user, now, SPEED] + gain) * horizon
    for k in range(max(now - recording.margin // 2, 0), now):
        back = abs(tracks[user, k, X] - tracks[user, now, X])
        back += abs(tracks[user, k, Y] - tracks[user, now, Y])
        way = back if back > way else way
    return way + recording.bodies[user, 0] + recording.bodies[user, 1] + 4  # a lane change


@lean
def _collision(recording: Recording, paths: Floats, a: int, b: int) -> tuple[float, int, int]:
    """The time to it, who strikes, and who is struck. Only b may be a pedestrian."""
    size_a, size_b = _size(recording.bodies, a), _size(recording.bodies, b)
    time = contact(paths, a, size_a, b, size_b)
    if time == np.inf:
        return time, a, b
    k = math.ceil(time / STRIDE)
    at_a, at_b = pose_at(paths, a, k), pose_at(paths, b, k)
    if _walks(recording.bodies, b):  # walking up to a standing vehicle endangers nobody
        before = pose_at(paths, a, max(k - 1, 0))
        moving = math.hypot(at_a[X] - before[X], at_a[Y] - before[Y]) > _STANDING * STRIDE
        return time if moving else np.inf, a, b
    if nose_distance(at_a, size_a, at_b, size_b) <= nose_distance(at_b, size_b, at_a, size_a):
        return time, a, b
    return time, b, a


@lean
def _encroachment(recording: Recording, second: int, first: int, now: int) -> float:
    """The PET, in the tick in which the second enters the first's trail from the side."""
    tracks, bodies, tick, margin = recording
    size, size_first = _size(bodies, second), _size(bodies, first)
    here, before = pose_at(tracks, second, now), pose_at(tracks, second, max(now - 1, 0))
    left = last_visit(tracks, first, size_first, now, max(now - margin // 2, 0), here, size)
    if left < 0 or math.isnan(before[X]):
        return np.inf
    there = pose_at(tracks, first, left)
    if here[2] * there[2] + here[3] * there[3] > _CROSSING:
        return np.inf
    if last_visit(tracks, first, size_first, now - 1, max(now - margin, 0), before, size) >= 0:
        return np.inf
    return max(now - left - 1, 0) * tick  # on average, each end is half a tick nearer


@lean
def _alignment(paths: Floats, user: int, other: int, time: float) -> float:
    """The share of the other's speed that takes it away from the user, when they touch."""
    k = math.ceil(time / STRIDE)
    a, b = pose_at(paths, user, k), pose_at(paths, other, k)
    return max(a[2] * b[2] + a[3] * b[3], 0.0)


@kernel()
def _by_speed(
    recording: Recording, paths: Floats, now: int, user: int, other: int, ttc: float
) -> Floats:
    tracks, row = recording.tracks, _row(user, other)
    speed, aligned = tracks[user, now, SPEED], _alignment(paths, user, other, ttc)
    row[_TTC], row[_TIT] = ttc, formulas.tit(ttc, recording.tick)
    if ttc > 0 and speed > 0:
        row[_DRAC] = formulas.drac(max(speed - aligned * tracks[other, now, SPEED], 0.0), ttc)
        row[_PSD], row[_CRF] = formulas.psd(speed, ttc), formulas.crf(speed, ttc)
    # A leader's braking evades nothing, and a pedestrian stops in an instant.
    can_evade = aligned < _CROSSING and not _walks(recording.bodies, other)
    for evader in (other if can_evade else user, user):
        if tracks[evader, now, ACCELERATION] < -formulas.EVASIVE_BRAKING:
            row[_TA], row[_CONFLICTING_SPEED] = ttc, tracks[evader, now, SPEED]
    return row


@kernel()
def _by_acceleration(
    tracks: Floats, paths: Floats, now: int, user: int, other: int, mttc: float
) -> Floats:
    row = _row(user, other)
    row[_MTTC] = mttc
    if mttc > 0:
        own = max(tracks[user, now, SPEED] + tracks[user, now, ACCELERATION] * mttc, 0.0)
        others = max(tracks[other, now, SPEED] + tracks[other, now, ACCELERATION] * mttc, 0.0)
        row[_CI] = formulas.ci(own, others * _alignment(paths, user, other, mttc), mttc)
    return row
