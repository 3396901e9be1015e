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
    latency_bin = 0
    for n, link in enumerate(links):
        content = contents[link["frame"] & (len(contents) - 1)]
        kind, latency = content["kind"], link["time_ns"] - content["time_ns"]
        known = floor <= link["frame"] < head and 0 < link["receiver"] < len(row_of)
        timely = latency >= 0 and link["time_ns"] <= end_ns
        if not (known and timely and link["outcome"] < counters.outcomes.shape[1]):
            return n
        counters.outcomes[kind, link["outcome"]] += 1
        received, probe = link["outcome"] == 0, probe_of[link["receiver"]]
        if 0 <= probe < GAP_PROBES:
            _time_gap(counters.gaps, last_ns[content["sender"], probe], kind, link)
        if received:
            if not _in_bin(latency, latency_bin):
                latency_bin = _bin_of(latency)
            counters.latency_ns[kind] += latency
            counters.latencies[kind, latency_bin] += 1
            if kind == _CAM and probe >= 0:
                newest = max(heard[content["sender"], probe], content["time_ns"])
                heard[content["sender"], probe] = newest
        if 0 <= link["distance"] < counters.horizon:
            counters.by_distance[kind, int(link["distance"] / BIN), 0] += 1
            counters.by_distance[kind, int(link["distance"] / BIN), 1] += received
            if content["roadside"] and row_of[link["receiver"]] >= 0:
                _cover(counters, rows[row_of[link["receiver"]]], received)
    return -1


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
