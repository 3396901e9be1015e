"""Injected loss and delay. Every draw is a function of its key, so nothing here has a state."""

import math

import numpy as np
from numpy.typing import NDArray

from messages.kinds import Kind
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.keyed import mix, uniform
from netsim_adapters.arrays.rows import expiry_ns, find, index_by_id, lookup
from netsim_adapters.interface import LINK, Outcome, Rows
from netsim_adapters.settings import ChannelSettings

SENT = np.dtype(
    [
        ("id", np.int64),
        ("expiry_ns", np.int64),
        ("time_ns", np.int64),
        ("frame_key", np.int64),  # of seed, sender, kind and sequence
        ("sender_key", np.int64),  # of seed and sender, for bursts, which span frames
        ("loss", np.float64, (2,)),  # towards a vehicle, towards an RSU
    ]
)


def loss_table(settings: ChannelSettings) -> NDArray[np.float64]:
    """The probability of loss by kind, by whether an RSU sends, and by whether one receives."""
    by_type = np.zeros((256, 1, 1))
    for name, loss in settings.loss_by_type.items():
        by_type[Kind[name]] = loss
    way = settings.loss_by_direction
    by_direction = np.array([[way.v2v, way.v2i], [way.i2v, way.i2i]])
    return 1 - (1 - settings.loss) * (1 - by_type) * (1 - by_direction)


@kernel(nogil=True)
def note(sent: Rows, frames: Rows, stations: Rows, table: NDArray[np.float64], seed: int) -> None:
    """Fill in `sent` with what `impair` needs to know of each frame."""
    present = index_by_id(stations)
    for i in range(len(frames)):
        frame, entry = frames[i], sent[i]
        entry["id"], entry["time_ns"] = frame["id"], frame["time_ns"]
        entry["expiry_ns"] = expiry_ns(frame)
        key = mix(seed, frame["sender"])
        entry["frame_key"] = mix(mix(key, frame["kind"]), frame["sequence"])
        entry["sender_key"] = mix(key, 256)  # no kind has this number
        from_rsu = int(stations[lookup(present, frame["sender"])]["roadside"])
        for to_rsu in range(2):
            entry["loss"][to_rsu] = table[frame["kind"], from_rsu, to_rsu]


@kernel(nogil=True)
def impair(
    links: Rows, sent: Rows, stations: Rows, burst_ns: float, latency_ns: int, jitter_ns: int
) -> tuple[Rows, int]:
    """The rows with receptions lost or delayed, and how many were done before an unknown frame."""
    present = index_by_id(stations)
    impaired, at = np.empty(len(links), LINK), -1
    for i in range(len(links)):
        impaired[i] = links[i]
        link = impaired[i]
        if link["outcome"] != Outcome.RECEIVED:
            continue
        if at < 0 or sent[at]["id"] != link["frame"]:
            at = find(sent, link["frame"])
            if at < 0:
                return impaired, i
        entry, receiver = sent[at], lookup(present, link["receiver"])
        loss = entry["loss"][int(receiver >= 0 and stations[receiver]["roadside"])]
        key = mix(entry["frame_key"], link["receiver"])
        if burst_ns > 0 and 0 < loss < 1:
            pair = mix(entry["sender_key"], link["receiver"])
            lost = _in_burst(pair, entry["time_ns"] / burst_ns, loss)
        else:
            lost = uniform(key) < loss
        delay_ns = latency_ns + int(jitter_ns * uniform(mix(key, 0)))
        link["outcome"] = Outcome.INJECTED.value if lost else Outcome.RECEIVED.value
        link["time_ns"] += 0 if lost else delay_ns
    return impaired, len(links)


@kernel(nogil=True)
def _in_burst(pair: int, time: float, loss: float) -> bool:
    """Whether a two-state Markov (Gilbert) link is bad at `time`, counted in mean burst lengths.

    The link recovers at the points of a Poisson process of rate 1, drawn backwards within each
    unit of time, and fails an exponential time of rate loss / (1 − loss) after the last of them.
    No draw depends on `loss`, so a higher loss only lengthens the bad periods of a lower one.
    """
    unit = math.floor(time)
    while True:
        key, recovery = mix(pair, unit), unit + 1.0
        while recovery >= unit:
            key = mix(key, 0)
            recovery += math.log(1 - uniform(key))
            if unit <= recovery <= time:
                return uniform(mix(key, 1)) > math.exp((recovery - time) * loss / (1 - loss))
        unit -= 1
