"""Geobroadcast as a layer above a channel model."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.levels import HEARD, with_heard
from netsim_adapters.arrays.rows import joined
from netsim_adapters.interface import NetworkSimulator, Result, Rows, Step
from netsim_adapters.layers.geobroadcast.packet import places_of
from netsim_adapters.layers.geobroadcast.router import Router
from netsim_adapters.layers.ledger import Renumbering
from netsim_adapters.layers.wrapper import Wrapper
from netsim_adapters.settings import ChannelSettings
from netsim_adapters.settings.honoured import SIDELINKS


class Geobroadcast(Wrapper):
    """Relays frames with a hop limit above 1. Until the first such frame it changes nothing.

    A relay must be able to silence another within a step. So while a packet is under way, the
    inner model advances in parts of a step, from one forwarding timer to the next.
    """

    def __init__(self, inner: NetworkSimulator, settings: ChannelSettings) -> None:
        super().__init__(inner)
        self._delays_ns = round(settings.latency * 1e9), round(settings.jitter * 1e9)
        self._router = Router(*self._delays_ns, slow_access=inner.version.startswith(SIDELINKS))
        self._ids: Renumbering | None = None

    def _down(self, step: Step) -> Step:
        """Run all parts of the step but the last, which is returned."""
        if self._ids is None:
            if step.frames["hop_limit"].max(initial=0) <= 1:
                return step
            self._ids = Renumbering(int(step.frames["id"][0]), sum(self._delays_ns))
        self._step, self._now_ns, self._places = step, step.start_ns, places_of(step)
        self._links: list[Rows] = []
        self._busy: NDArray[np.float64] = np.zeros(len(step.stations))
        waiting = self._router.originate(step.frames, self._places)
        while True:
            relayed = self._router.relay(self._places, self._now_ns, step.end_ns)
            stop_ns = min(self._router.next_stop_ns(self._now_ns), step.end_ns)
            frames = joined(waiting, *relayed)
            if stop_ns < step.end_ns:
                due = frames["time_ns"] < stop_ns
                frames, waiting = frames.compress(due), frames.compress(~due)
            frames = self._ids.assign(frames, self._now_ns)
            part = replace(step, start_ns=self._now_ns, end_ns=stop_ns, frames=frames)
            if stop_ns == step.end_ns:
                return part
            self._collect(self._ids, self.inner.advance(part), stop_ns)

    def _up(self, result: Result) -> Result:
        if self._ids is None:
            return result
        self._collect(self._ids, result, self._step.end_ns)
        links = joined(*self._links, *self._router.conclude(self._step.end_ns))
        busy_ratio = None if result.busy_ratio is None else self._busy
        return with_heard(replace(result, busy_ratio=busy_ratio), links)

    def _collect(self, ids: Renumbering, result: Result, stop_ns: int) -> None:
        step = self._step
        links = ids.restore(result.links).view(HEARD)
        links["power_dbm"] = np.nan if result.power_dbm is None else result.power_dbm
        self._links += self._router.hear(links, self._places)
        if result.busy_ratio is not None:
            share = (stop_ns - self._now_ns) / (step.end_ns - step.start_ns)
            self._busy += share * result.busy_ratio
        self._now_ns = stop_ns
