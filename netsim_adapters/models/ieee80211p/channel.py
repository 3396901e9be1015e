"""The `80211p` channel model."""

from typing import Any

import numpy as np

from netsim_adapters.arrays.blocks import aligned, blocks_for
from netsim_adapters.arrays.disc import disc_links
from netsim_adapters.arrays.grid import Floats
from netsim_adapters.arrays.keyed import stream_seed
from netsim_adapters.arrays.lanes import WIDTH
from netsim_adapters.arrays.levels import with_links
from netsim_adapters.arrays.rows import joined, plain
from netsim_adapters.interface import LINK, NetworkSimulator, Result, Rows, Step, Surroundings
from netsim_adapters.models.airtime import airtime_ns
from netsim_adapters.models.ieee80211p.kernel import Members, simulate
from netsim_adapters.models.ieee80211p.state import ACK_BYTES, CORE, NODE, NONE, QUEUED, RADIOS, Air
from netsim_adapters.models.ieee80211p.worker import HAS_WORKER, Worker
from netsim_adapters.propagation.error_curves import hazards
from netsim_adapters.propagation.medium import SIGNALS
from netsim_adapters.propagation.scene import Propagation
from netsim_adapters.settings import ChannelSettings

_BASIC_RATES_MBPS = (3.0, 6.0, 12.0)
_FRAMES_WORTH_A_THREAD = 400  # on open ground; fewer take little more time than waking it
_COST_OF_OBSTACLES = 8


class Ieee80211pChannel(NetworkSimulator):
    """A discrete-event model of single frames on one ITS-G5 channel."""

    version = "80211p"

    def __init__(self, settings: ChannelSettings, surroundings: Surroundings) -> None:
        self._settings = settings
        self._core = _core(settings, surroundings.seed)
        levels_dbm = settings.noise_dbm, settings.sensitivity_dbm
        self._propagation = Propagation(settings, surroundings, *levels_dbm)
        self._members = _members(0)
        self._signals: Rows = np.zeros(0, SIGNALS)
        self._pool: Rows = np.zeros(0, QUEUED)
        self._pool_used = self._core["pool_used"]
        self._last_counts = [self._core[name] for name in ("links", "arrivals", "signal_top")]
        obstructed = surroundings.buildings or settings.vehicle_loss != "off"
        self._worth_a_thread = _FRAMES_WORTH_A_THREAD // (_COST_OF_OBSTACLES if obstructed else 1)
        self._worker: Worker | None = None
        self._working: Worker | None = None

    def advance(self, step: Step) -> Result:
        return self._result(step, *simulate(*self._arguments(step)))

    def begin(self, step: Step) -> None:
        self._begun = step
        if self._settings.threaded and HAS_WORKER and len(step.frames) >= self._worth_a_thread:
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
        layout, before = self._propagation.layout, self._members
        medium = self._propagation.place(step)
        if regrouped := self._propagation.layout is not layout:
            self._members = _members(len(step.stations))
        state = self._air(step), self._core, self._pool, before, self._members, regrouped, medium
        order = step.frames["time_ns"].argsort(kind="stable")
        return *state, plain(step.stations), plain(step.frames), order, step.start_ns, step.end_ns

    def _air(self, step: Step) -> Air:
        """The links are made here, since NumPy asks for huge pages and Numba does not."""
        links, arrivals, on_air = (count.item() for count in self._last_counts)
        expected = links * len(step.frames) // max(arrivals, len(step.frames) // 8, 1)
        room = expected + expected // 4 + WIDTH * on_air + 2 * len(step.stations) + 1
        return Air(self._signals, np.empty(room, LINK), np.empty(room, np.float32))

    def _result(self, step: Step, air: Air, drops: Rows, busy_ratio: Floats) -> Result:
        self._signals = air.signals
        result = Result(air.links, busy_ratio, power_dbm=air.power_dbm)
        if len(drops):
            horizon = self._settings.horizon
            return with_links(result, disc_links(drops, step.stations, horizon, horizon))
        return result


def _members(count: int) -> Members:
    return np.zeros(count, NODE), aligned(blocks_for(count), RADIOS), np.empty(count, np.int32)


def _core(settings: ChannelSettings, seed: int) -> Rows:
    ack_rate_mbps = max(rate for rate in _BASIC_RATES_MBPS if rate <= settings.data_rate_mbps)
    curve = settings.error_curve or "goubet"
    fields = {
        "seed": stream_seed(seed, "80211p"),
        "horizon": settings.horizon,
        "data_rate_mbps": settings.data_rate_mbps,
        "ack_ns": airtime_ns(ACK_BYTES, ack_rate_mbps),
        "queue_length": settings.queue_length,
        "retries": settings.retries,
        "noise_dbm": settings.noise_dbm,
        "sensitivity": 10 ** ((settings.sensitivity_dbm - settings.noise_dbm) / 10),
        "carrier_sense": 10 ** ((settings.carrier_sense_dbm - settings.noise_dbm) / 10),
        "exposure_per_byte": 8 if curve == "nist" else 0,
        "data_hazards": hazards(curve, settings.data_rate_mbps),
        "ack_hazards": hazards(curve, ack_rate_mbps),
        "pool_free": NONE,
    }
    core = np.zeros(1, CORE)
    for name, value in fields.items():
        core[name] = value
    return core
