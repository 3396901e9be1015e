"""All geobroadcasts under way, and how far the channel may advance before one needs attention."""

import numpy as np

from netsim_adapters.arrays.rows import NEVER, joined
from netsim_adapters.interface import BROADCAST, Rows
from netsim_adapters.layers.geobroadcast.packet import Hop, Packet

LOOKAHEAD_NS = 10_000_000  # no timer is shorter, unless a hop is longer than 909 m
SIMULTANEOUS_NS = 100_000  # less than a frame's airtime: such relays cannot silence each other
ACCESS_NS = 100_000_000  # a hop that is queued for longer is no longer watched closely
STRAGGLER_NS = 200_000_000  # how much later than its first rows a hop's last may come


class Router:
    """Stands for the network layer of every station. Hops travel under negative frame ids."""

    def __init__(self, latency_ns: int, jitter_ns: int, slow_access: bool) -> None:
        self._slow_access = slow_access
        self._latency_ns, self._delay_ns = latency_ns, latency_ns + jitter_ns
        self._packets: list[Packet] = []
        self._hops: dict[int, tuple[Packet, Hop]] = {}
        self._watched: list[Hop] = []  # whose receptions may yet start timers
        self._last_id = 0

    def originate(self, frames: Rows, stations: Rows) -> Rows:
        """The frames, with each geobroadcast replaced by its first hop."""
        chosen = (frames["hop_limit"] > 1) & (frames["target"] == BROADCAST)
        if not chosen.any():
            return frames
        packets = [
            Packet(frames.take([i]), stations, self._slow_access) for i in np.flatnonzero(chosen)
        ]
        self._packets += packets
        first_hops = [self._launch(packet, packet.hops[0]) for packet in packets]
        return joined(frames.compress(~chosen), *first_hops)

    def relay(self, stations: Rows, now_ns: int, end_ns: int) -> list[Rows]:
        """The frames of the stations whose timers run out now."""
        until_ns = min(now_ns + SIMULTANEOUS_NS, end_ns)
        return [
            self._launch(packet, hop)
            for packet in self._packets
            if packet.next_timer_ns < until_ns
            for hop in packet.relay(stations, now_ns, until_ns)
        ]

    def next_stop_ns(self, now_ns: int) -> int:
        """The next timer, or the earliest that a reception still unknown could set."""
        self._watched = [hop for hop in self._watched if now_ns < self._watched_until_ns(hop)]
        heard = (max(hop.time_ns + self._latency_ns, now_ns) for hop in self._watched)
        timers = (packet.next_timer_ns for packet in self._packets)
        return min(min(heard, default=NEVER) + LOOKAHEAD_NS, min(timers, default=NEVER))

    def hear(self, links: Rows, stations: Rows) -> list[Rows]:
        """The rows to pass up: all of plain frames, and first receptions of geobroadcasts."""
        if not self._hops and links["frame"].min(initial=0) >= 0:
            return [links]
        of_hops = links["frame"] < 0
        passed, links = [links.compress(~of_hops)], links.compress(of_hops)
        links = links.take(links["time_ns"].argsort(kind="stable"))
        for hop_id in dict.fromkeys(links["frame"].tolist()):
            if hop_id in self._hops:
                (packet, hop), rows = self._hops[hop_id], links.compress(links["frame"] == hop_id)
                if hop.reported_ns is None:
                    hop.reported_ns = int(rows["time_ns"][0])
                passed.append(packet.hear(hop, rows, stations))
        return passed

    def conclude(self, now_ns: int) -> list[Rows]:
        """Forget the packets that have come to rest, and return their losses."""
        resting = {packet: None for packet in self._packets if self._at_rest(packet, now_ns)}
        if resting:
            self._packets = [packet for packet in self._packets if packet not in resting]
            self._hops = {key: held for key, held in self._hops.items() if held[0] not in resting}
        return [packet.losses(now_ns) for packet in resting]

    def _launch(self, packet: Packet, hop: Hop) -> Rows:
        self._last_id -= 1
        hop.frame["id"] = self._last_id
        self._hops[self._last_id] = packet, hop
        self._watched.append(hop)
        return hop.frame

    def _watched_until_ns(self, hop: Hop) -> int:
        sent_ns = hop.time_ns + ACCESS_NS if hop.reported_ns is None else hop.reported_ns
        return sent_ns + self._delay_ns

    def _at_rest(self, packet: Packet, now_ns: int) -> bool:
        """A hop without rows may still be queued, or had nobody near: only its lifetime tells."""
        ends = (packet.expiry_ns if h.reported_ns is None else h.reported_ns for h in packet.hops)
        return packet.next_timer_ns == NEVER and max(ends) + self._delay_ns + STRAGGLER_NS <= now_ns
