"""The kernels that count a step's links, and that sample the age of information."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bridge.facilities.table import Ints
from messages.kinds import Kind
from netsim_adapters.arrays.kernels import lean
from netsim_adapters.interface import Rows

Longs = NDArray[np.int64]

BIN = 25.0
LATENCY_EDGES_NS = np.array([0, *(round(1e5 * 10 ** (k / 10)) for k in range(81))], np.int64)
AWARENESS_RANGE = 150.0
GAP_PROBES = 8
"""So many of the probes also time the gaps between their receptions."""
_CAM = int(Kind.CAM)


class Counters(NamedTuple):
    sent: Longs  # by kind
    outcomes: Longs  # by kind and outcome
    latency_ns: NDArray[np.float64]  # by kind, summed
    latencies: Longs  # by kind and bin
    gaps: Longs  # by kind and bin
    by_distance: Longs  # by kind and bin: links, received
    coverage: NDArray[np.int32]  # by row and column: links, received
    left: float
    bottom: float
    cell: float
    horizon: float


@lean
def count_links(
    counters: Counters,
    frames: Rows,
    links: Rows,
    contents: Rows,
    live: tuple[int, int, int],
    rows: Rows,
    row_of: Ints,
    probe_of: NDArray[np.int8],
    heard: Longs,
    last_ns: Longs,
) -> int:
    """Returns the index of a link that cannot be true, or -1.

    `heard[sender, probe]` is the generation time of the newest CAM that a probe has of a sender,
    and `last_ns[sender, probe, kind]` the time of its last reception from nearby, or -1.
    """
    floor, head, end_ns = live
    for frame in frames:
        counters.sent[frame["kind"]] += 1
    last, latency_bin = 0, 0
    while True:  # a frame's links mostly come in a row
        first = last
        if first == len(links):
            return -1
        number = links[first]["frame"]
        content = contents[number & (len(contents) - 1)]
        kind, sent_ns, sender = content["kind"], content["time_ns"], content["sender"]
        if not floor <= number < head:
            return first
        outcomes, by_distance = counters.outcomes[kind], counters.by_distance[kind]
        got, total_ns, least_ns, most_ns = 0, 0, end_ns - sent_ns, 0
        # No branch here asks whether a link was received: the processor could not foresee it.
        for link in links[first:]:
            if link["frame"] != number:
                break
            latency, receiver, outcome = (
                link["time_ns"] - sent_ns,
                link["receiver"],
                link["outcome"],
            )
            timely = 0 <= latency <= end_ns - sent_ns
            if not (0 < receiver < len(row_of) and timely and outcome < len(outcomes)):
                return last
            received = np.int64(outcome == 0)
            outcomes[outcome] += 1
            got, total_ns = got + received, total_ns + latency * received
            least_ns, most_ns = min(least_ns, latency), max(most_ns, latency * received)
            if 0 <= link["distance"] < counters.horizon:
                ring = np.uint32(link["distance"] / BIN)
                by_distance[ring, 0] += 1
                by_distance[ring, 1] += received
                if content["roadside"] and row_of[receiver] >= 0:
                    _cover(counters, rows[row_of[receiver]], outcome == 0)
            probe = probe_of[np.uint32(receiver)]
            if probe >= 0:
                if probe < GAP_PROBES:
                    _time_gap(counters.gaps, last_ns[sender, probe], kind, link)
                if kind == _CAM:
                    heard[sender, probe] = max(heard[sender, probe], sent_ns if received else -1)
            last += 1
        if got:
            counters.latency_ns[kind] += total_ns
            if not _in_bin(most_ns, latency_bin):
                latency_bin = _bin_of(most_ns)
            if total_ns == got * most_ns or _in_bin(least_ns, latency_bin):
                counters.latencies[kind, latency_bin] += got
            else:
                _bin_each(counters.latencies[kind], links[first:last], sent_ns)


@lean
def _bin_each(latencies: Longs, links: Rows, sent_ns: int) -> None:
    for link in links:
        if link["outcome"] == 0:
            latencies[_bin_of(link["time_ns"] - sent_ns)] += 1


@lean
def _time_gap(gaps: Longs, last_ns: Longs, kind: int, link: np.void) -> None:
    """Time spent far apart is no gap."""
    if link["distance"] > AWARENESS_RANGE:
        last_ns[kind] = -1
    elif link["outcome"] == 0 and link["time_ns"] >= last_ns[kind]:
        if last_ns[kind] >= 0:
            gaps[kind, _bin_of(link["time_ns"] - last_ns[kind])] += 1
        last_ns[kind] = link["time_ns"]


@lean
def _bin_of(time_ns: int) -> int:
    return int(np.searchsorted(LATENCY_EDGES_NS[:-1], time_ns, "right")) - 1


@lean
def _in_bin(latency: int, at: int) -> bool:
    return bool(LATENCY_EDGES_NS[at] <= latency < LATENCY_EDGES_NS[at + 1])


@lean
def _cover(counters: Counters, row: np.void, received: bool) -> None:
    across = math.floor((row["x"] - counters.left) / counters.cell)
    up = math.floor((row["y"] - counters.bottom) / counters.cell)
    inside = 0 <= up < counters.coverage.shape[0] and 0 <= across < counters.coverage.shape[1]
    if inside and not row["roadside"]:
        counters.coverage[up, across, 0] += 1
        counters.coverage[up, across, 1] += received


@lean
def sample_ages(rows: Rows, probe_rows: Ints, heard: Longs, now_ns: int) -> tuple[float, int]:
    """The summed age of what the probes know of their connected neighbours, and how many.

    For a neighbour that was never heard, the age counts from the first sample.
    """
    total, count = 0.0, 0
    for probe, i in enumerate(probe_rows):
        if i < 0 or not rows[i]["on_air"]:
            continue
        for j, other in enumerate(rows):
            squared = (other["x"] - rows[i]["x"]) ** 2 + (other["y"] - rows[i]["y"]) ** 2
            if (
                j != i
                and other["on_air"]
                and not other["roadside"]
                and squared <= AWARENESS_RANGE**2
            ):
                if heard[other["id"], probe] < 0:
                    heard[other["id"], probe] = now_ns
                else:
                    total, count = total + (now_ns - heard[other["id"], probe]), count + 1
    return total, count
