"""The client's reading of a report. A wrong one must stop the run, not bend its results."""

from collections import deque

import numpy as np
from numpy.typing import NDArray

from messages import netsim_pb2 as pb
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.rows import expiry_ns, find
from netsim_adapters.interface import LINK, Outcome, Result, Rows, Step
from netsim_adapters.remote.errors import CausalityError, ProtocolError
from netsim_adapters.remote.wire import read_rows, unpack, within

_FORGET_AFTER_NS = 60 * 10**9  # past its lifetime, when no simulator can still hold a frame
_LAST_OUTCOME = int(max(Outcome))
_FAULTS = (
    (ProtocolError, "that frame was never sent, or long ago"),
    (ProtocolError, "that station was never on the air"),
    (ProtocolError, "there is no such outcome"),
    (ProtocolError, "that distance is impossible"),
    (CausalityError, "that is in the future"),
    (CausalityError, "that is in the past, before the step or before the frame was sent"),
)


class ReportReader:
    """Turns one session's `Report` messages into results that keep the interface's promises."""

    def __init__(self) -> None:
        self._open: deque[tuple[int, int]] = deque()  # per step: first frame id, when to forget
        self._last_frame = -1
        self._seen = np.zeros(1, np.bool_)  # by station id

    def read(self, report: pb.Report, step: Step) -> Result:
        if report.end_ns != step.end_ns:
            raise CausalityError(f"it advanced to {report.end_ns} ns, not to {step.end_ns} ns.")
        self._note(step)
        links = read_rows(report.links, LINK)
        self._check(links, step)
        busy = interval = power = None
        if report.HasField("busy_ratio"):
            busy = unpack(report.busy_ratio, "<f8", "busy_ratio", len(step.stations)).copy()
            if not within(busy, 0, 1 + 1e-9):
                raise ProtocolError("a busy ratio lies outside 0 to 1.")
        if report.HasField("min_interval_ns"):
            data = report.min_interval_ns
            interval = unpack(data, "<i8", "min_interval_ns", len(step.stations)).copy()
            if not within(interval, 0, 60 * 10**9):
                raise ProtocolError("a minimum interval lies outside 0 to 60 s.")
        if report.HasField("power_dbm"):
            power = unpack(report.power_dbm, "<f4", "power_dbm", len(links)).copy()
            if np.isinf(power).any():
                raise ProtocolError("a received power is infinite. NaN says that it is not known.")
        return Result(links, busy, interval, power)

    def _note(self, step: Step) -> None:
        while self._open and self._open[0][1] < step.start_ns:
            self._open.popleft()
        self._seen, last_expiry_ns = _survey(self._seen, step.stations, step.frames)
        if len(ids := step.frames["id"]):
            self._open.append((int(ids[0]), max(last_expiry_ns, step.end_ns) + _FORGET_AFTER_NS))
            self._last_frame = int(ids[-1])

    def _check(self, links: Rows, step: Step) -> None:
        ids = self._open[0][0] if self._open else self._last_frame + 1, self._last_frame
        row, fault = _first_fault(links, step.frames, self._seen, ids, step.start_ns, step.end_ns)
        if row >= 0:
            error, reason = _FAULTS[fault]
            frame, time_ns, receiver, distance, outcome = links[row].item()
            raise error(
                f"in the step from {step.start_ns} to {step.end_ns} ns, frame {frame} has outcome "
                f"{outcome} at station {receiver}, {distance:g} m away, at {time_ns} ns: {reason}."
            )


@kernel(nogil=True)
def _survey(seen: NDArray[np.bool_], stations: Rows, frames: Rows) -> tuple[NDArray[np.bool_], int]:
    """Mark who may have links, which includes a target that never came; find the last expiry."""
    highest, last_expiry_ns = stations[-1]["id"] if len(stations) else 0, 0
    for frame in frames:
        highest = max(highest, frame["target"])
        last_expiry_ns = max(last_expiry_ns, expiry_ns(frame))
    if highest >= len(seen):
        earlier, seen = seen, np.zeros(2 * highest, np.bool_)
        for i in range(len(earlier)):
            seen[i] = earlier[i]
    for station in stations:
        seen[station["id"]] = True
    for frame in frames:
        seen[max(frame["target"], 0)] = True
    return seen, last_expiry_ns


@kernel(nogil=True)
def _first_fault(
    links: Rows,
    frames: Rows,
    seen: NDArray[np.bool_],
    ids: tuple[int, int],
    start_ns: int,
    end_ns: int,
) -> tuple[int, int]:
    """The first faulty row and its index in `_FAULTS`, or a row of -1."""
    frame, at = -1, -1
    for row in range(len(links)):
        link = links[row]
        if link["frame"] != frame:
            frame, at = link["frame"], find(frames, link["frame"])
        if not ids[0] <= frame <= ids[1] or (at < 0 and len(frames) and frame > frames[0]["id"]):
            return row, 0
        if not (0 < link["receiver"] < len(seen) and seen[link["receiver"]]):
            return row, 1
        if link["outcome"] > _LAST_OUTCOME:
            return row, 2
        if not 0 <= link["distance"] < np.inf:
            return row, 3
        if link["time_ns"] > end_ns:
            return row, 4
        if at >= 0 and link["time_ns"] < frames[at]["time_ns"]:
            return row, 5
        # A loss may be noticed late, such as a lifetime that ended in a queue.
        if link["time_ns"] < start_ns and link["outcome"] == Outcome.RECEIVED.value:
            return row, 5
    return -1, 0
