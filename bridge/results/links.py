"""The kernels that count a step's links, and that sample the age of information."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bridge.clock import NEVER
from bridge.facilities.table import Ints
from messages.kinds import Kind
from netsim_adapters.arrays.kernels import lean
from netsim_adapters.interface import Outcome, Rows

Longs = NDArray[np.int64]

BIN = 25.0
LATENCY_EDGES_NS = np.array([0, *(round(1e5 * 10 ** (k / 10)) for k in range(81))], np.int64)
AWARENESS_RANGE = 150.0
GAP_PROBES = 10
"""So many of the probes, the first, time the gaps between their receptions."""
_CAM, _OUTCOMES = int(Kind.CAM), len(Outcome)


class Counters(NamedTuple):
    sent: Longs  # by kind
    links: Longs  # by kind, bin of distance and outcome. The last bin is beyond the horizon
    latency_ns: NDArray[np.float64]  # by kind, summed
    latencies: Longs  # by kind and bin
    gaps: Longs  # by kind and bin
    probed: Ints  # room for indices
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
    first, latency_bin = 0, 0
    while first < len(links):
        number, time_ns = links[first]["frame"], links[first]["time_ns"]
        content = contents[number & (len(contents) - 1)]
        kind, sent_ns, sender = content["kind"], content["time_ns"], content["sender"]
        if not (floor <= number < head and sent_ns <= time_ns <= end_ns):
            return first
        alike = links[first : first + len(counters.probed)]
        count, received, probed = _tally(counters, counters.links[kind], alike, probe_of)
        if not count:
            return first
        if received:
            if not _in_bin(time_ns - sent_ns, latency_bin):
                latency_bin = _bin_of(time_ns - sent_ns)
            counters.latency_ns[kind] += received * (time_ns - sent_ns)
            counters.latencies[kind, latency_bin] += received
        for k in counters.probed[:probed]:
            link = alike[k]
            probe = probe_of[link["receiver"]]
            if probe < GAP_PROBES:
                _time_gap(counters.gaps, last_ns[sender, probe], kind, link)
            news_ns = sent_ns if (kind == _CAM) & (link["outcome"] == 0) else -1
            heard[sender, probe] = max(heard[sender, probe], news_ns)
        for link in alike[: count * content["roadside"]]:
            if 0 <= link["distance"] < counters.horizon and row_of[link["receiver"]] >= 0:
                _cover(counters, rows[row_of[link["receiver"]]], link["outcome"] == 0)
        first += count
    return -1


@lean
def _tally(
    counters: Counters, table: Longs, links: Rows, probe_of: NDArray[np.int8]
) -> tuple[int, int, int]:
    """Count the first links, as far as they are valid and share a frame and a time.

    Returns how many those are, how many were received, and how many it has put into `probed`.
    Nothing here branches on an outcome or a probe, which the processor could not foresee.
    """
    number, time_ns, beyond = links[0]["frame"], links[0]["time_ns"], np.uint32(len(table) - 1)
    count = received = probed = 0
    for link in links:
        receiver, outcome, distance = link["receiver"], link["outcome"], link["distance"]
        if link["frame"] != number or link["time_ns"] != time_ns:
            break
        if not 0 < receiver < len(probe_of) or outcome >= _OUTCOMES:
            break
        within = (distance >= 0) & (distance < counters.horizon)
        table[np.uint32(distance / BIN) if within else beyond, outcome] += 1
        counters.probed[np.uint64(probed)] = count
        probed += probe_of[np.uint32(receiver)] >= 0
        count, received = count + 1, received + (outcome == 0)
    return count, received, probed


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
                and other["cam"]["check_ns"] != NEVER  # as for one who sends VAMs
                and squared <= AWARENESS_RANGE**2
            ):
                if heard[other["id"], probe] < 0:
                    heard[other["id"], probe] = now_ns
                else:
                    total, count = total + (now_ns - heard[other["id"], probe]), count + 1
    return total, count
