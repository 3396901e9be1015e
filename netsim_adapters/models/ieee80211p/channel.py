"""The `80211p` channel model."""

from typing import Any

import numpy as np

from netsim_adapters.arrays.disc import disc_links
from netsim_adapters.arrays.keyed import stream_seed
from netsim_adapters.arrays.rows import joined
from netsim_adapters.interface import LINK, NetworkSimulator, Result, Rows, Step, Surroundings
from netsim_adapters.models.airtime import airtime_ns
from netsim_adapters.models.ieee80211p.kernel import simulate
from netsim_adapters.models.ieee80211p.propagation import fading_table, radio_constants
from netsim_adapters.models.ieee80211p.state import CORE, NODE, NONE, QUEUED, SIGNAL
from netsim_adapters.models.ieee80211p.worker import HAS_WORKER, Worker
from netsim_adapters.propagation.walls import build_walls
from netsim_adapters.settings import ChannelSettings

_ACK_BYTES = 14
_BASIC_RATES_MBPS = (3.0, 6.0, 12.0)
_FRAMES_WORTH_A_THREAD = 64  # fewer take less time than waking it


class Ieee80211pChannel(NetworkSimulator):
    """A discrete-event model of single frames on one ITS-G5 channel."""

    version = "80211p"

    def __init__(self, settings: ChannelSettings, surroundings: Surroundings) -> None:
        self._settings = settings
        self._core = _core(settings, surroundings.seed)
        self._fading = fading_table(settings, stream_seed(surroundings.seed, "fading"))
        self._walls = build_walls(surroundings.buildings)
        self._nodes: Rows = np.zeros(0, NODE)
        self._signals: Rows = np.zeros(0, SIGNAL)
        self._pool: Rows = np.zeros(0, QUEUED)
        self._pool_used = self._core["pool_used"]
        self._last_counts = [self._core[name] for name in ("links", "arrivals", "signal_top")]
        self._worker: Worker | None = None
        self._working: Worker | None = None

    def advance(self, step: Step) -> Result:
        return self._result(step, *simulate(*self._arguments(step)))

    def begin(self, step: Step) -> None:
        self._begun = step
        if self._settings.threaded and HAS_WORKER and len(step.frames) >= _FRAMES_WORTH_A_THREAD:
            arguments = self._arguments(step)
            self._working = self._worker = self._worker or Worker(arguments)
            self._working.start(arguments)

    def finish(self) -> Result:
        working, self._working = self._working, None
        if working is None:
            return self.advance(self._begun)
        return self._result(self._begun, *working.join())

    def close(self) -> None:
        if self._worker is not None:
            self._worker.close()
            self._worker = None

    def _arguments(self, step: Step) -> tuple[Any, ...]:
        needed = self._pool_used.item() + len(step.frames)
        if needed > len(self._pool):
            self._pool = joined(self._pool, np.zeros(needed, QUEUED))
        state = self._core, self._nodes, self._signals, self._pool, self._room_for_links(step)
        order = step.frames["time_ns"].argsort(kind="stable")
        given = _plain(step.stations), _plain(step.frames), order, step.start_ns, step.end_ns
        return *state, self._fading, self._walls, *given

    def _room_for_links(self, step: Step) -> Rows:
        """Made here, since NumPy asks for huge pages and Numba does not."""
        links, arrivals, on_air = (count.item() for count in self._last_counts)
        expected = links * len(step.frames) // max(arrivals, len(step.frames) // 2, 1)
        return np.empty(expected + expected // 4 + on_air + 2 * len(step.stations) + 1, LINK)

    def _result(
        self, step: Step, nodes: Rows, signals: Rows, links: Rows, drops: Rows, busy_ratio: Any
    ) -> Result:
        self._nodes, self._signals = nodes, signals
        if len(drops):
            horizon = self._settings.horizon
            links = joined(links, disc_links(drops, step.stations, horizon, horizon))
        return Result(links, busy_ratio)


def _plain(rows: Rows) -> Rows:
    """Numba would compile the whole kernel again for a read-only or strided array."""
    return rows if rows.flags.carray else rows.copy()


def _core(settings: ChannelSettings, seed: int) -> Rows:
    ack_rate_mbps = max(rate for rate in _BASIC_RATES_MBPS if rate <= settings.data_rate_mbps)
    fields = radio_constants(settings) | {
        "seed": stream_seed(seed, "80211p"),
        "horizon": settings.horizon,
        "data_rate_mbps": settings.data_rate_mbps,
        "ack_rate_mbps": ack_rate_mbps,
        "ack_ns": airtime_ns(_ACK_BYTES, ack_rate_mbps),
        "queue_length": settings.queue_length,
        "retries": settings.retries,
        "pool_free": NONE,
        "last_walls": NONE,
    }
    core = np.zeros(1, CORE)
    for name, value in fields.items():
        core[name] = value
    return core
