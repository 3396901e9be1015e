"""What the traffic lights show, for the replay."""

from bridge.clock import to_seconds
from bridge.results.tables import Tables
from bridge.traffic.geography import signal_links
from bridge.traffic.simulation import Traffic


class Lights:
    def __init__(self, tables: Tables, traffic: Traffic) -> None:
        self._tables, self._traffic = tables, traffic
        links = signal_links(traffic)
        for link in links:
            tables.add("signal_links", *link)
        self._shown = dict.fromkeys((signal for signal, *_ in links), "")

    def sample(self) -> None:
        state_of = self._traffic.backend.api.trafficlight.getRedYellowGreenState
        for signal, before in self._shown.items():
            if (state := state_of(signal)) != before:
                self._shown[signal] = state
                self._tables.add("signals", to_seconds(self._traffic.now_ns), signal, state)
