"""The `lte-v2x` and `nr-v2x` channel models."""

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.blocks import aligned
from netsim_adapters.arrays.disc import FATE, disc_links
from netsim_adapters.arrays.rows import joined, plain
from netsim_adapters.interface import LINK, NetworkSimulator, Result, Step, Surroundings
from netsim_adapters.models.sidelink.audience import move_listeners
from netsim_adapters.models.sidelink.formats import formats
from netsim_adapters.models.sidelink.kernel import simulate
from netsim_adapters.models.sidelink.rules import core_for
from netsim_adapters.models.sidelink.seating import Seating
from netsim_adapters.models.sidelink.state import LISTENER, NONE, Books
from netsim_adapters.propagation.medium import SIGNALS
from netsim_adapters.propagation.scene import Propagation
from netsim_adapters.settings import ChannelSettings


class _Sidelink(NetworkSimulator):
    """Slot by slot, all stations in step. Each chooses its own resources by sensing."""

    def __init__(self, settings: ChannelSettings, surroundings: Surroundings) -> None:
        settings = settings.with_model(self.version)
        self._horizon = settings.horizon
        gain_db = 2 * (settings.antenna_gain_dbi or 0.0)
        levels = settings.noise_dbm, settings.sensitivity_dbm, gain_db
        self._propagation = Propagation(settings, surroundings, *levels)
        cores = core_for(settings, surroundings.seed)
        self._core, self._seating = cores[0], Seating(cores, formats(settings))
        self._listeners = np.zeros(0, LISTENER)
        self._links_before = 0
        self._signals, self._sinrs = aligned(0, SIGNALS), np.empty((0, 16), np.float32)

    def advance(self, step: Step) -> Result:
        core = self._core
        if core["slot"] == NONE:
            core["slot"] = core["filed"] = step.start_ns // core["slot_ns"]
        first_slot, medium = int(core["slot"]), self._propagation.place(step)
        mac, air = self._seating.prepare(step, self._propagation.layout)
        frames, drops = plain(step.frames), np.empty(len(mac.packets), FATE)
        arrivals = frames, frames["time_ns"].argsort(kind="stable"), step.end_ns
        core["arrivals"] = core["drops"] = 0
        links, powers, room = [], [], self._links_before * 5 // 4
        while True:
            core["links"], room = 0, room + len(self._signals) * 16
            rows = np.empty(room, LINK), np.empty(room, np.float32)
            books = Books(self._signals, self._sinrs, self._listeners, *rows, drops)
            done = simulate(mac, air, medium, books, *arrivals)
            links.append(books.links[: core["links"]])
            powers.append(books.power_dbm[: core["links"]])
            if done:
                break
            self._make_room(int(core["room"]), len(air.sending))
            room *= 2
        self._links_before = sum(map(len, links))
        if count := core["drops"]:
            links.append(disc_links(drops[:count], air.stations, self._horizon, self._horizon))
            powers.append(np.full(len(links[-1]), np.nan, np.float32))
        power_dbm = powers[0] if len(powers) == 1 else np.concatenate(powers)
        busy_ratio = self._busy_ratio(air.busy_cells, int(core["slot"]) - first_slot)
        return Result(joined(*links), busy_ratio, power_dbm=power_dbm)

    def _busy_ratio(self, busy_cells: NDArray[np.float64], slots: int) -> NDArray[np.float64]:
        if slots:
            return busy_cells / (slots * int(self._core["subchannels"]))
        return self._seating.busy_ratios()

    def _make_room(self, transmissions: int, blocks: int) -> None:
        """For a slot with so many transmissions, and some more."""
        signals = (transmissions + 8) * blocks
        if signals > len(self._signals):
            self._signals, self._sinrs = aligned(signals, SIGNALS), np.empty((signals, 16), "f4")
        packets = self._seating.packets
        listeners = np.empty(8 * int(packets["listeners"].sum()) + 32 * signals + 1, LISTENER)
        self._core["listener_top"] = move_listeners(packets, self._listeners, listeners)
        self._listeners = listeners


class LteV2xChannel(_Sidelink):
    version = "lte-v2x"


class NrV2xChannel(_Sidelink):
    version = "nr-v2x"
