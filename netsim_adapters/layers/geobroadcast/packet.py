"""One geobroadcast on its way: who has it, and who is about to relay it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.keyed import mix
from netsim_adapters.arrays.levels import HEARD
from netsim_adapters.arrays.rows import NEVER, expiry_ns, find, joined
from netsim_adapters.interface import Outcome, Rows, Step

# Contention-based forwarding, with the defaults of the management information base.
SHORTEST_TIMER_NS = 1_000_000
LONGEST_TIMER_NS = 100_000_000
LONGEST_HOP_M = 1000.0

_TIMER = np.dtype([("due_ns", np.int64), ("station", np.int64), ("hops_left", np.int64)])
_PLACE = np.dtype([("id", np.int64), ("true", np.complex128), ("known", np.complex128)])
_RELAY_SEQUENCES = 2**30  # the upper half of the numbers, which no station's own frames reach


def places_of(step: Step) -> Rows:
    """The stations as a packet needs them. Each decides by the place that it knows."""
    stations, errors = np.empty(len(step.stations), _PLACE), step.position_errors
    stations["id"] = step.stations["id"]
    stations["true"] = stations["known"] = step.stations["x"] + 1j * step.stations["y"]
    if errors is not None:
        stations["known"] += errors[:, 0] + 1j * errors[:, 1]
    return stations


@dataclass
class Hop:
    """One transmission of a packet."""

    frame: Rows  # a single row, as the layer below gets it
    place: complex  # that its sender knows, as x + iy
    hops_left: int  # after this one
    time_ns: int
    reported_ns: int | None = None  # when its first rows came


class Packet:
    """Merges the rows of all hops into one row per receiver, and keeps the forwarding timers.

    With `slow_access` a relay is on the air too late to silence its rivals, whose copies would
    then silence the next hop's relays and end the flood. So only a later hop silences a timer.
    """

    def __init__(self, frame: Rows, stations: Rows, slow_access: bool) -> None:
        row = frame[0]
        self._frame, self._slow_access = frame, slow_access
        self._centre, self._radius = complex(row["area_x"], row["area_y"]), row["area_radius"]
        self._source = complex(stations["true"][find(stations, row["sender"])])
        self._reached: NDArray[np.int32] = frame["sender"].copy()
        self._losses: Rows = np.empty(0, HEARD)
        self._timers: Rows = np.empty(0, _TIMER)
        self.next_timer_ns = NEVER
        self.expiry_ns: int = expiry_ns(row)
        self.hops: list[Hop] = []
        self._add_hop(stations, row["sender"], int(row["time_ns"]), int(row["hop_limit"]) - 1)

    def hear(self, hop: Hop, links: Rows, stations: Rows) -> Rows:
        """Take in rows of a hop, and return those that bring the packet to somebody new."""
        links["frame"] = self._frame["id"]
        received = links["outcome"] == Outcome.RECEIVED.value
        if hop is self.hops[0]:
            self._losses = joined(self._losses, links.compress(~received))
        links = links.compress(received)
        duplicate = _among(links["receiver"], self._reached)
        silenced = _among(self._timers["station"], links["receiver"][duplicate])
        if self._slow_access:
            silenced &= hop.hops_left <= self._timers["hops_left"]
        fresh = links.compress(~duplicate)
        self._reached = np.concatenate((self._reached, fresh["receiver"]))
        receivers = stations.take(stations["id"].searchsorted(fresh["receiver"]), mode="clip")
        fresh["distance"] = np.abs(receivers["true"] - self._source)
        timers = self._contend(hop, fresh, receivers["known"])
        self._set_timers(joined(self._timers.compress(~silenced), timers))
        return fresh

    def relay(self, stations: Rows, now_ns: int, until_ns: int) -> list[Hop]:
        """The hops of the timers that run out before `until_ns`."""
        due, known = self._timers["due_ns"] < until_ns, len(self.hops)
        for due_ns, station, hops_left in self._timers.compress(due).tolist():
            time_ns = max(due_ns, now_ns)
            if time_ns <= self.expiry_ns and find(stations, station) >= 0:
                self._add_hop(stations, station, time_ns, hops_left)
        self._set_timers(self._timers.compress(~due))
        return self.hops[known:]

    def losses(self, now_ns: int) -> Rows:
        """The first hop's losses that no relay has made good."""
        losses = self._losses.compress(~_among(self._losses["receiver"], self._reached))
        losses["time_ns"] = now_ns
        return losses

    def _contend(self, hop: Hop, links: Rows, places: NDArray[np.complex128]) -> Rows:
        """In the area the farthest receiver relays first; outside, the one nearest to the area."""
        to_centre, sender_to_centre = np.abs(places - self._centre), abs(hop.place - self._centre)
        inside = to_centre <= self._radius
        progress_m = np.where(inside, np.abs(places - hop.place), sender_to_centre - to_centre)
        share = np.minimum(progress_m / LONGEST_HOP_M, 1)
        wait_ns = LONGEST_TIMER_NS + (SHORTEST_TIMER_NS - LONGEST_TIMER_NS) * share
        timers = np.empty(len(links), _TIMER)
        timers["due_ns"] = links["time_ns"] + wait_ns.astype(np.int64)
        timers["station"], timers["hops_left"] = links["receiver"], hop.hops_left - 1
        return timers.compress((inside | (progress_m > 0)) & (hop.hops_left > 0))

    def _set_timers(self, timers: Rows) -> None:
        self._timers, self.next_timer_ns = timers, int(timers["due_ns"].min(initial=NEVER))

    def _add_hop(self, stations: Rows, sender: int, time_ns: int, hops_left: int) -> None:
        frame, station = self._frame.copy(), stations[find(stations, sender)]
        if self.hops:
            key = mix(frame["sender"][0], frame["sequence"][0])
            frame["sequence"] = _RELAY_SEQUENCES + key % _RELAY_SEQUENCES
        frame["sender"], frame["hop_limit"] = sender, 1
        frame["time_ns"], frame["lifetime_ns"] = time_ns, self.expiry_ns - time_ns
        self.hops.append(Hop(frame, complex(station["known"]), hops_left, time_ns))


def _among(values: NDArray[np.integer], others: NDArray[np.integer]) -> NDArray[np.bool_]:
    """`np.isin`, without its cost on short arrays."""
    others = np.sort(others)
    return others.searchsorted(values, "right") > others.searchsorted(values)
