"""The reports that a station still has use for: each sender's newest on each thing.

A read of the map starts from those of the read before, and adds what the log has gained since.
"""

import numpy as np
from numpy.typing import NDArray

from bridge.facilities.table import Ints
from messages.kinds import Kind
from netsim_adapters.arrays.kernels import kernel, lean
from netsim_adapters.arrays.parts import wide
from netsim_adapters.interface import Rows

Longs = NDArray[np.int64]

REPORT = np.dtype([(name, np.int64) for name in ("frame", "sent_ns", "topic", "sighting")])
STATUS, REGION = -1, -2
"""In place of a sighting's index: the report is a CAM or MCM, or a CPM's region."""

NO_REPORTS = np.zeros(0, REPORT)

_CPM = int(Kind.CPM)
_GOLDEN = 0x9E3779B97F4A7C15 - 2**64  # Fibonacci hashing


@kernel()
def table_for(count: int) -> Longs:
    """An empty open-addressed table, with room for so many keys."""
    size = 16
    while size < 2 * count:
        size *= 2
    return np.zeros(size, np.int64)


@lean
def slot(keys: Longs, key: int) -> int:
    """A positive key's place in such a table."""
    at = (key * _GOLDEN >> 40) & (len(keys) - 1)
    while keys[at] != 0 and keys[at] != key:
        at = (at + 1) & (len(keys) - 1)
    return at


@kernel()
def _arrivals(
    log: Rows,
    unread: int,
    end: int,
    rows: Rows,
    row_of: Ints,
    own: Longs,
    after_ns: int,
    by_ns: int,
) -> tuple[Longs, int]:
    """The frames that these stations got, by rising id, and the first entry still to come."""
    frames, count, first = np.empty(64, np.int64), 0, end
    for station in own:
        if row_of[station] < 0:
            continue
        row = rows[row_of[station]]
        for at in (row["status_head"], row["cpm_head"]):
            while at >= unread:
                entry = log[at & (len(log) - 1)]
                if entry["time_ns"] < after_ns:
                    break
                if entry["time_ns"] > by_ns:
                    first = min(first, at)
                else:
                    if count == len(frames):
                        frames = np.concatenate((frames, frames))
                    frames[count], count = entry["frame"], count + 1
                at = entry["previous"]
    frames[:count].sort()
    return frames[:count], first


@lean
def _keep(
    into: np.void, topics: Longs, newest: Longs, frame: int, sent_ns: int, topic: int, sighting: int
) -> bool:
    """Unless a later frame has said the same or something newer on its topic."""
    at = slot(topics, topic)
    if topics[at] != 0 and sent_ns <= newest[at]:
        return False
    topics[at], newest[at] = topic, sent_ns
    into["frame"], into["sent_ns"] = frame, sent_ns
    into["topic"], into["sighting"] = topic, sighting
    return True


@kernel()
def recall(
    held: Rows,
    log: Rows,
    unread: int,
    end: int,
    rows: Rows,
    row_of: Ints,
    own: Longs,
    contents: Rows,
    sightings: Rows,
    by_ns: int,
    oldest_ns: int,
    step_ns: int,
) -> tuple[Rows, int]:
    """The reports sent since `oldest_ns` and received `by_ns`, the latest frame first.

    They come from `held`, and from the log's entries `unread` to `end` for the stations `own`. Also
    returns the next call's `unread`. Within one step, the log is in no order.
    """
    frames, unread = _arrivals(log, unread, end, rows, row_of, own, oldest_ns - step_ns, by_ns)
    room = len(held) + 1
    for frame in frames:
        room += contents[frame & (len(contents) - 1)]["objects_count"] + 1
    reports, topics = np.empty(room, REPORT), table_for(room)
    newest, count, new, old = np.empty(len(topics), np.int64), 0, len(frames) - 1, 0
    while new >= 0 or old < len(held):
        if new < 0 or (old < len(held) and held[old]["frame"] > frames[new]):
            report, old = held[old], old + 1
            said = report["frame"], report["sent_ns"], report["topic"], report["sighting"]
            if report["sent_ns"] >= oldest_ns:
                count += _keep(reports[count], topics, newest, *said)
            continue
        frame, new = frames[new], new - 1
        content = contents[frame & (len(contents) - 1)]
        sent_ns = content["time_ns"]
        if sent_ns < oldest_ns:
            continue
        topic = (wide(content["sender"]) << 36) + (wide(content["kind"]) << 32)
        if content["kind"] != _CPM or content["region_count"]:
            what = REGION if content["kind"] == _CPM else STATUS
            count += _keep(reports[count], topics, newest, frame, sent_ns, topic, wide(what))
        for k in range(content["objects_count"]):
            at = content["objects_start"] + k
            seen = topic + sightings[at & (len(sightings) - 1)]["id"]
            count += _keep(reports[count], topics, newest, frame, sent_ns, seen, at)
    return reports[:count], unread
