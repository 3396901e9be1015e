"""From the busy ratio to the gap between a station's frames, with the figures Vanetza uses."""

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.rows import NEVER, find
from netsim_adapters.interface import Rows

GATE = np.dtype(
    [
        ("id", np.int64),
        ("x", np.float64),
        ("y", np.float64),
        ("sent_ns", np.int64),  # when its latest frame passed
        ("airtime_ns", np.int64),  # of that frame
        ("measured_ns", np.int64),  # towards the next sample of the busy ratio
        ("busy_ns", np.float64),
        ("samples", np.int64),
        ("state", np.int64),  # reactive: 0 relaxed … 4 restrictive
        ("last_sample", np.float64),  # adaptive
        ("smoothed", np.float64),
        ("duty", np.float64),  # δ, the share of the time that it may send
    ]
)

MS = 1_000_000
SAMPLE_NS = 100 * MS

# Reactive, annex A: for frames of up to 1 ms, and of up to 0.5 ms.
SHORT_FRAME_NS = MS // 2
THRESHOLDS = ((0.3, 0.4, 0.5, 0.6), (0.3, 0.4, 0.5, 0.65))
GAPS_MS = ((100, 200, 400, 500, 1000), (50, 100, 200, 250, 1000))

# Adaptive (LIMERIC), clause 5.4.
ALPHA, BETA, TARGET = 0.016, 0.0012, 0.68
LARGEST_FALL, LARGEST_RISE = -0.00025, 0.0005
LOWEST_DUTY, HIGHEST_DUTY = 0.0006, 0.03
SHORTEST_GAP_NS, LONGEST_GAP_NS = 25 * MS, 1000 * MS


@kernel(nogil=True)
def gates_for(stations: Rows, before: Rows) -> Rows:
    """A gate for each station: the one it had, or a new one."""
    gates = np.zeros(len(stations), GATE)
    for i in range(len(stations)):
        at = find(before, stations[i]["id"])
        if at >= 0:
            gates[i] = before[at]
        else:
            gates[i]["id"], gates[i]["sent_ns"] = stations[i]["id"], -NEVER
            gates[i]["duty"] = (LOWEST_DUTY + HIGHEST_DUTY) / 2
        gates[i]["x"], gates[i]["y"] = stations[i]["x"], stations[i]["y"]
    return gates


@kernel(nogil=True)
def gap_ns(gate: np.void, adaptive: bool) -> int:
    """How long after its latest frame a station may send the next."""
    if adaptive:
        return min(max(int(gate["airtime_ns"] / gate["duty"]), SHORTEST_GAP_NS), LONGEST_GAP_NS)
    return GAPS_MS[int(gate["airtime_ns"] <= SHORT_FRAME_NS)][gate["state"]] * MS


@kernel(nogil=True)
def observe(
    gates: Rows, busy_ratio: NDArray[np.float64], span_ns: int, adaptive: bool
) -> NDArray[np.int64]:
    """Take in the busy ratios of a step, and return the gaps that hold from now on."""
    gaps_ns = np.empty(len(gates), np.int64)
    for i in range(len(gates)):
        gate = gates[i]
        gate["measured_ns"] += span_ns
        gate["busy_ns"] += busy_ratio[i] * span_ns
        while gate["measured_ns"] >= SAMPLE_NS:
            sample = gate["busy_ns"] / gate["measured_ns"]
            gate["measured_ns"] -= SAMPLE_NS
            gate["busy_ns"] = sample * gate["measured_ns"]
            if adaptive:
                _adapt(gate, sample)
            else:
                _react(gate, sample)
        gaps_ns[i] = gap_ns(gate, adaptive)
    return gaps_ns


@kernel(nogil=True)
def _react(gate: np.void, sample: float) -> None:
    """Move one state towards the one that the sample belongs to."""
    wanted = 0
    for threshold in THRESHOLDS[int(gate["airtime_ns"] <= SHORT_FRAME_NS)]:
        wanted += sample >= threshold
    gate["state"] += min(max(wanted - gate["state"], -1), 1)


@kernel(nogil=True)
def _adapt(gate: np.void, sample: float) -> None:
    """Update the duty cycle at every second sample."""
    gate["samples"] += 1
    if gate["samples"] % 2 == 0:
        mean = (sample + gate["last_sample"]) / 2
        gate["smoothed"] = mean if gate["samples"] == 2 else (gate["smoothed"] + mean) / 2
        offset = min(max(BETA * (TARGET - gate["smoothed"]), LARGEST_FALL), LARGEST_RISE)
        gate["duty"] = min(max((1 - ALPHA) * gate["duty"] + offset, LOWEST_DUTY), HIGHEST_DUTY)
    gate["last_sample"] = sample
