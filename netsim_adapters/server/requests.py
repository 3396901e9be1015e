"""The server's reading of a step. Compiled models trust their arrays, so all is checked here."""

import numpy as np
from numpy.typing import NDArray

from messages import netsim_pb2 as pb
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.rows import NEVER, find
from netsim_adapters.interface import BODY, FRAME, STATION, Rows, Step
from netsim_adapters.remote.errors import ProtocolError
from netsim_adapters.remote.wire import MAX_METRES, MAX_STATION_ID, read_rows, unpack, within

_MAX_STEP_NS = 3600 * 10**9
_MAX_FRAME_BYTES = 2**24
_RULES = (
    "",
    f"station ids must rise from 1 to at most {MAX_STATION_ID}.",
    "a station's state is not finite.",
    "frame ids must rise.",
    "a frame lies outside its step.",
    "a sender is not on the air.",
    "a frame has an impossible target, size, lifetime or traffic class.",
)


class StepReader:
    """Turns one session's `Advance` messages into steps that keep the interface's promises."""

    def __init__(self) -> None:
        self._clock_ns: int | None = None
        self._last_frame = -1

    def read(self, advance: pb.Advance) -> Step:
        start, end = advance.start_ns, advance.end_ns
        if self._clock_ns not in (None, start):
            raise ProtocolError("a step must start where the last one ended.")
        if not 0 <= start < end <= min(start + _MAX_STEP_NS, NEVER):
            raise ProtocolError("impossible step times.")
        stations, frames = read_rows(advance.stations, STATION), read_rows(advance.frames, FRAME)
        if rule := _broken_rule(stations, frames, start, end, self._last_frame):
            raise ProtocolError(_RULES[rule])
        if len(frames):
            self._last_frame = int(frames["id"][-1])
        self._clock_ns = end
        return Step(start, end, stations, frames, _powers(advance, len(stations)), _bodies(advance))


def _powers(advance: pb.Advance, stations: int) -> NDArray[np.float64] | None:
    if not advance.HasField("tx_power_dbm"):
        return None
    powers = unpack(advance.tx_power_dbm, "<f8", "tx_power_dbm", stations).copy()
    if not within(powers, -100, 100):
        raise ProtocolError("a station's power lies outside −100 to 100 dBm.")
    return powers


def _bodies(advance: pb.Advance) -> Rows | None:
    if not advance.HasField("bodies"):
        return None
    bodies = read_rows(advance.bodies, BODY)
    if not all(within(bodies[name], -MAX_METRES, MAX_METRES) for name in BODY.names or ()):
        raise ProtocolError("a vehicle's body is not finite.")
    return bodies


@kernel(nogil=True)
def _broken_rule(stations: Rows, frames: Rows, start_ns: int, end_ns: int, last_frame: int) -> int:
    """The index of the first broken one in `_RULES`, or 0."""
    last_station = 0
    for s in stations:
        if not last_station < s["id"] <= MAX_STATION_ID:
            return 1
        for value in (s["x"], s["y"], s["height"], s["speed"], s["heading"]):
            if not abs(value) <= MAX_METRES:
                return 2
        last_station = s["id"]
    for f in frames:
        if f["id"] <= last_frame:
            return 3
        if not start_ns <= f["time_ns"] < end_ns:
            return 4
        if find(stations, f["sender"]) < 0:
            return 5
        if not (0 <= f["target"] <= MAX_STATION_ID and 0 <= f["size"] <= _MAX_FRAME_BYTES):
            return 6
        if f["lifetime_ns"] < 0 or f["traffic_class"] > 3:
            return 6
        last_frame = f["id"]
    return 0
