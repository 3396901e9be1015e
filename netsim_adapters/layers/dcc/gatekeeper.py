"""Lets each station's frames pass one gap apart, the most urgent traffic class first."""

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.disc import FATE
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.rows import expiry_ns, find
from netsim_adapters.interface import Outcome, Rows
from netsim_adapters.layers.dcc.control import gap_ns
from netsim_adapters.models.airtime import airtime_ns

WAITING, PASSED, DROPPED, ORPHANED = range(4)
Verdicts = NDArray[np.uint8]


@kernel(nogil=True)
def keep_gates(
    frames: Rows,
    gates: Rows,
    start_ns: int,
    end_ns: int,
    adaptive: bool,
    data_rate_mbps: float,
    queue_length: int,
) -> Verdicts:
    """Judge frames sorted by sender and time. A verdict's time goes into the frame's `time_ns`."""
    verdicts = np.zeros(len(frames), np.uint8)
    first = 0
    for i in range(len(frames)):
        sender = frames[i]["sender"]
        if sender != frames[first]["sender"]:
            first = i
        at = find(gates, sender)
        if at < 0:
            verdicts[i], frames[i]["time_ns"] = ORPHANED, start_ns
            continue
        queue, judged, now_ns = frames[first : i + 1], verdicts[first : i + 1], frames[i]["time_ns"]
        if now_ns >= start_ns:
            _make_room(queue, judged, now_ns, queue_length)
        last = i + 1 == len(frames) or frames[i + 1]["sender"] != sender
        until_ns = end_ns if last else frames[i + 1]["time_ns"]
        now_ns = max(now_ns, start_ns)
        _serve(gates[at], queue, judged, now_ns, until_ns, adaptive, data_rate_mbps)
    return verdicts


@kernel(nogil=True)
def _make_room(queue: Rows, verdicts: Verdicts, now_ns: int, queue_length: int) -> None:
    """Drop the oldest frame in the traffic class of the last, if that one is too many."""
    count = 0
    for k in range(len(queue) - 1, -1, -1):
        alike = queue[k]["traffic_class"] == queue[-1]["traffic_class"]
        if alike and verdicts[k] == WAITING and expiry_ns(queue[k]) >= now_ns:
            count += 1
            if count > queue_length:
                verdicts[k], queue[k]["time_ns"] = DROPPED, now_ns


@kernel(nogil=True)
def _serve(
    gate: np.void,
    queue: Rows,
    verdicts: Verdicts,
    now_ns: int,
    until_ns: int,
    adaptive: bool,
    data_rate_mbps: float,
) -> None:
    """Work through a time in which no further frame arrives."""
    while now_ns < until_ns:
        now_ns = min(max(now_ns, gate["sent_ns"] + gap_ns(gate, adaptive)), until_ns)
        best = -1
        for k in range(len(queue)):
            if verdicts[k] != WAITING:
                continue
            if expiry_ns(queue[k]) < now_ns:
                verdicts[k], queue[k]["time_ns"] = DROPPED, expiry_ns(queue[k])
            elif best < 0 or queue[k]["traffic_class"] < queue[best]["traffic_class"]:
                best = k
        if best < 0 or now_ns == until_ns:
            return
        frame, verdicts[best] = queue[best], PASSED
        frame["lifetime_ns"] = expiry_ns(frame) - now_ns
        frame["time_ns"] = gate["sent_ns"] = now_ns
        gate["airtime_ns"] = airtime_ns(frame["size"], data_rate_mbps)


@kernel(nogil=True)
def fates_at_gates(frames: Rows, verdicts: Verdicts, gates: Rows, gates_before: Rows) -> Rows:
    """The fates of the frames that will never pass."""
    fates, count = np.empty(len(frames), FATE), 0
    for i in range(len(frames)):
        if verdicts[i] >= DROPPED:
            frame, fate, left = frames[i], fates[count], verdicts[i] == ORPHANED
            known = gates_before if left else gates
            gate = known[find(known, frame["sender"])]
            fate["frame"], fate["time_ns"] = frame["id"], frame["time_ns"]
            fate["sender"], fate["target"] = frame["sender"], frame["target"]
            fate["x"], fate["y"] = gate["x"], gate["y"]
            fate["outcome"] = Outcome.LEFT if left else Outcome.DCC
            count += 1
    return fates[:count]
