"""Two channels without contention, in which frames never disturb each other."""

import math

from netsim_adapters.arrays.delay import DelayLine
from netsim_adapters.arrays.disc import disc_links, fates_of
from netsim_adapters.interface import NetworkSimulator, Outcome, Result, Step, Surroundings
from netsim_adapters.models.airtime import airtimes_ns
from netsim_adapters.settings import ChannelSettings


class IdealChannel(NetworkSimulator):
    """Everybody receives every frame at once, however far away."""

    version = "ideal"

    def __init__(self, settings: ChannelSettings, surroundings: Surroundings) -> None:
        self._horizon = settings.horizon

    def advance(self, step: Step) -> Result:
        fates = fates_of(step.frames, step.stations, Outcome.RECEIVED.value)
        return Result(disc_links(fates, step.stations, math.inf, self._horizon))


class SimpleChannel(NetworkSimulator):
    """Everybody within `channel.range` receives a frame, one airtime after it is handed over."""

    version = "simple"

    def __init__(self, settings: ChannelSettings, surroundings: Surroundings) -> None:
        self._settings = settings
        self._on_air = DelayLine()

    def advance(self, step: Step) -> Result:
        settings = self._settings
        fates = fates_of(step.frames, step.stations, Outcome.RECEIVED.value)
        fates["time_ns"] += airtimes_ns(step.frames["size"], settings.data_rate_mbps)
        links = disc_links(fates, step.stations, settings.range, settings.horizon)
        return Result(self._on_air.release(links, step))
