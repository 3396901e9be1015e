"""Records the road users' motion, and assesses each instant once their paths from it are known."""

import numpy as np
import polars as pl

from bridge.clock import MILLISECOND, to_ns, to_seconds
from bridge.indicators.bodies import ACCELERATION, EAST, NORTH, ODOMETER, SPEED, Floats, X, Y
from bridge.indicators.courses import COLUMNS, LONGEST_PET, Recording, assess
from bridge.indicators.encounters import Encounters, Sink
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.interface import Rows

_LONGEST_TICK_NS = 100 * MILLISECOND
_MARGIN_NS = to_ns(2 * LONGEST_PET)  # before and after an instant
_BATCH_NS = to_ns(30)
_LANE_CHANGE = 2.0  # metres sideways in one step
_LEAP = 10.0  # metres in one step, beyond what speed explains
_BODY, _ID = slice(7, 10), 10


@kernel()
def _capture(rows: Rows) -> Floats:
    """For each road user: the first seven of a track's columns, its body, and its id."""
    captured, count = np.empty((len(rows), 11)), 0
    for row in rows:
        if row["present"] and not row["roadside"] and not row["parked"]:
            to, half = captured[count], row["length"] / 2
            to[0], to[1] = row["x"] - row["east"] * half, row["y"] - row["north"] * half
            to[2], to[3], to[4] = row["east"], row["north"], row["z"]
            to[5], to[6] = row["speed"], row["acceleration"]
            to[7], to[8], to[9], to[10] = half, row["width"] / 2, row["type"], row["id"]
            count += 1
    return captured[:count]


class SafetyWatch:
    def __init__(self, sink: Sink, step_ns: int, warm: float) -> None:
        self._step_ns, self._encounters = step_ns, Encounters(sink, warm)
        self._ticks = -(-step_ns // _LONGEST_TICK_NS)  # in a step
        self._margin, self._batch = -(-_MARGIN_NS // step_ns), -(-_BATCH_NS // step_ns)
        self._steps: list[Floats] = []
        self._assessed = 0  # of those steps
        self._now_ns = 0

    def step(self, rows: Rows, now_ns: int) -> None:
        self._steps.append(_capture(rows))
        self._now_ns = now_ns
        if len(self._steps) > self._assessed + self._batch + self._margin:
            self._assess(len(self._steps) - self._margin - 1)
            del self._steps[: -2 * self._margin - 1]
            self._assessed = self._margin

    def finish(self) -> dict[str, float | None]:
        if self._steps:
            self._assess(len(self._steps))
        return self._encounters.finish()

    def _assess(self, end: int) -> None:
        ids, recording = self._recording()
        first = to_seconds(self._now_ns - (len(self._steps) - 1) * self._step_ns)
        ticks = range(
            self._assessed * self._ticks, min(end * self._ticks, recording.tracks.shape[1])
        )
        found = [assess(recording, tick) for tick in ticks]
        rows, when = np.concatenate(found), np.repeat(ticks, [len(part) for part in found])
        user, other = rows[:, :2].T.astype(np.int64)
        time = np.round(first + when * recording.tick, 6)
        frame = pl.DataFrame(rows[:, 2:], list(COLUMNS[2:]), orient="row").fill_nan(None)
        frame = frame.with_columns(
            begin=time,
            end=time,
            type=np.minimum(recording.bodies[user, 2], recording.bodies[other, 2]),
            station=ids[user],
            other=ids[other],
            x=recording.tracks[user, when, X],
            y=recording.tracks[user, when, Y],
        )
        self._encounters.add(frame, first + end * to_seconds(self._step_ns))

    def _recording(self) -> tuple[np.ndarray, Recording]:
        captured, step = np.concatenate(self._steps), to_seconds(self._step_ns)
        ids, firsts, user = np.unique(captured[:, _ID], return_index=True, return_inverse=True)
        tracks = np.full((len(ids), len(self._steps), 8), np.nan)
        when = np.repeat(np.arange(len(self._steps)), [len(part) for part in self._steps])
        tracks[user, when, :7] = captured[:, :7]
        bodies = np.ascontiguousarray(captured[firsts, _BODY])
        fronts = tracks[..., [X, Y]] + tracks[..., [EAST, NORTH]] * bodies[:, None, :1]
        # A lane change within one step is a jump sideways, and no way driven.
        fastest = np.maximum(tracks[:, 1:, SPEED], tracks[:, :-1, SPEED])
        moved = np.linalg.norm(np.diff(fronts, axis=1), axis=2)
        way = np.minimum(moved, fastest * step)
        # Who jumps or teleports sweeps nothing on the way, and has no speed from before.
        tracks[:, 1:][moved > 2 * fastest * step + _LEAP] = np.nan
        tracks[:, 1:, ACCELERATION][np.isnan(moved)] = 0
        tracks[:, 0, ODOMETER], tracks[:, 1:, ODOMETER] = 0, np.nancumsum(way, axis=1)
        tracks[np.isnan(tracks[..., X]), ODOMETER] = np.nan
        tracks = _subdivide(tracks, self._ticks) if self._ticks > 1 else tracks
        recording = Recording(tracks, bodies, step / self._ticks, self._margin * self._ticks)
        return ids.astype(np.int64), recording


def _subdivide(tracks: Floats, ticks: int) -> Floats:
    """Long steps are filled in linearly, or vehicles would leap over each other's trails."""
    fine = np.empty((len(tracks), (tracks.shape[1] - 1) * ticks + 1, tracks.shape[2]))
    fine[:, ::ticks], change = tracks, np.diff(tracks, axis=1)
    # SUMO changes lanes at the end of a step, not by drifting into the neighbours during it.
    right = (tracks[:, 1:, [NORTH, EAST]] + tracks[:, :-1, [NORTH, EAST]]) * (0.5, -0.5)
    aside = (change[..., [X, Y]] * right).sum(axis=2, keepdims=True)
    change[..., [X, Y]] -= np.where(abs(aside) > _LANE_CHANGE, aside, 0) * right
    for k in range(1, ticks):
        fine[:, k::ticks] = tracks[:, :-1] + change * (k / ticks)
    fine[..., EAST : NORTH + 1] /= np.hypot(fine[..., EAST], fine[..., NORTH])[..., None] + 1e-12
    return fine
