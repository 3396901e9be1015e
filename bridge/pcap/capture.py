"""Writes what the chosen stations send and receive. It watches, and changes nothing."""

from collections.abc import Callable, Sequence
from importlib.util import find_spec
from pathlib import Path

from bridge.api.road import Map
from bridge.errors import InputError
from bridge.facilities.frames import FrameStore
from bridge.pcap import headers, uper
from bridge.pcap.earth import Projection, at_the_equator
from bridge.pcap.pcapng import Pcapng
from bridge.results.chosen import Chosen
from messages.kinds import Kind
from netsim_adapters.interface import Outcome, Rows, Step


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
        self._chosen, self._store, self._map = (
            Chosen("output.pcap", patterns, names),
            store,
            network,
        )
        self._projection = projection or at_the_equator
        self._file = Pcapng(path)
        self._interface_of: dict[int, int] = {}
        self._packets: dict[int, bytes] = {}  # by frame, for its other receivers

    def add(self, step: Step, links: Rows) -> None:
        for station, name in self._chosen.meet(step.stations["id"]).items():
            self._interface_of[station] = self._file.add_interface(name)
        frames, store = step.frames, self._store
        sent = frames[self._chosen.among(frames["sender"])]
        heard = links["outcome"] == Outcome.RECEIVED
        received = links[heard & self._chosen.among(links["receiver"])]
        events = [(*row, True) for row in sent[["time_ns", "sender", "id"]].tolist()]
        events += [(*row, False) for row in received[["time_ns", "receiver", "frame"]].tolist()]
        for time_ns, station, frame, outbound in sorted(events):
            if packet := self._packet(frame):
                self._file.write(self._interface_of[station], time_ns, outbound, packet)
        self._packets = {f: p for f, p in self._packets.items() if f >= store.frames.floor}

    def close(self) -> None:
        self._file.close()
        self._chosen.name_the_unused()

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
