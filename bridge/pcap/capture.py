"""Writes what the chosen stations send and receive. It watches, and changes nothing."""

from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from bridge.api.road import Map
from bridge.errors import InputError, suggest, warn
from bridge.facilities.frames import FrameStore
from bridge.pcap import headers, uper
from bridge.pcap.earth import Projection, at_the_equator
from bridge.pcap.pcapng import Pcapng
from messages.kinds import Kind
from netsim_adapters.interface import Outcome, Rows, Step

_UNSEEN, _IGNORED = -2, -1  # in place of a station's interface


class Capture:
    """Each station whose name matches one of the patterns is an interface of the file."""

    def __init__(
        self,
        path: Path,
        patterns: Sequence[str],
        names: Callable[[], dict[int, str]],
        store: FrameStore,
        network: Map,
        projection: Projection | None,
    ) -> None:
        if find_spec("pycrate_asn1dir") is None:
            raise InputError(
                "output.pcap needs pycrate. In the v2x-bridge folder: pip install '.[pcap]'"
            )
        self._patterns, self._names, self._store, self._map = patterns, names, store, network
        self._projection = projection or at_the_equator
        self._file = Pcapng(path)
        self._interface_of = np.full(1024, _UNSEEN)
        self._seen: list[str] = []
        self._packets: dict[int, bytes] = {}  # by frame, for its other receivers

    def add(self, step: Step, links: Rows) -> None:
        self._meet(step.stations["id"])
        frames, store = step.frames, self._store
        sent = frames[self._interface_of[frames["sender"]] >= 0]
        heard = links["outcome"] == Outcome.RECEIVED
        received = links[heard & (self._interface_of[links["receiver"]] >= 0)]
        events = [(*row, True) for row in sent[["time_ns", "sender", "id"]].tolist()]
        events += [(*row, False) for row in received[["time_ns", "receiver", "frame"]].tolist()]
        for time_ns, station, frame, outbound in sorted(events):
            if packet := self._packet(frame):
                self._file.write(self._interface_of[station], time_ns, outbound, packet)
        self._packets = {f: p for f, p in self._packets.items() if f >= store.frames.floor}

    def close(self) -> None:
        self._file.close()
        for pattern in self._patterns:
            if self._seen and not any(_matches(name, pattern) for name in self._seen):
                remedy = suggest(pattern, self._seen)
                warn(f"output.pcap: no station with a radio was called '{pattern}'. {remedy}")

    def _meet(self, stations: np.ndarray) -> None:
        if (missing := stations.max(initial=0) + 1 - len(self._interface_of)) > 0:
            more = (0, missing + len(self._interface_of))
            self._interface_of = np.pad(self._interface_of, more, constant_values=_UNSEEN)
        new = stations[self._interface_of[stations] == _UNSEEN].tolist()
        names = self._names() if new else {}
        for station in new:
            self._seen.append(name := names[station])
            chosen = any(_matches(name, pattern) for pattern in self._patterns)
            self._interface_of[station] = self._file.add_interface(name) if chosen else _IGNORED

    def _packet(self, frame: int) -> bytes:
        """Empty for a type that has no export."""
        if frame not in self._packets:
            row, content = self._store.frames[frame], self._store.contents[frame]
            self._packets[frame] = b""
            if Kind(row["kind"]) in uper.EXPORTED:
                message, sender_type = self._store.message(frame), int(content["type"])
                payload = uper.encode(message, sender_type, self._projection, self._map)
                self._packets[frame] = headers.packet(
                    row, content, message, payload, self._projection
                )
        return self._packets[frame]


def _matches(name: str, pattern: str) -> bool:
    """SUMO's ids may have brackets, which a pattern would read as a set."""
    return name == pattern or fnmatchcase(name, pattern)
