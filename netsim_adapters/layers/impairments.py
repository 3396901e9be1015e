"""Loss, latency and outages on top of any channel model."""

from dataclasses import replace

import numpy as np

from netsim_adapters.arrays.delay import DelayLine
from netsim_adapters.arrays.disc import disc_links, fates_of
from netsim_adapters.arrays.keyed import stream_seed
from netsim_adapters.arrays.levels import heard, with_heard, with_links
from netsim_adapters.interface import (
    LINK,
    NetworkSimulator,
    Outcome,
    Result,
    Rows,
    Step,
    Surroundings,
)
from netsim_adapters.layers.ledger import Ledger, unknown_frame
from netsim_adapters.layers.loss import SENT, impair, loss_table, note
from netsim_adapters.layers.outages import deafen, outage_rows, silenced
from netsim_adapters.layers.wrapper import Wrapper
from netsim_adapters.settings import ChannelSettings

_NO_LINKS = np.empty(0, LINK)


def is_impaired(settings: ChannelSettings) -> bool:
    """Whether any impairment is set. `burst` only shapes a loss, so alone it is none."""
    return bool(
        settings.latency or settings.jitter or settings.outages or loss_table(settings).any()
    )


class Impairments(Wrapper):
    """Spoils or delays what the inner model delivers. A loss of its own keeps its cause."""

    def __init__(
        self, inner: NetworkSimulator, settings: ChannelSettings, surroundings: Surroundings
    ) -> None:
        super().__init__(inner)
        self._seed = stream_seed(surroundings.seed, "impairments")
        self._horizon = settings.horizon
        self._losses = loss_table(settings)
        self._burst_ns = float(round(settings.burst * 1e9))
        self._delays_ns = round(settings.latency * 1e9), round(settings.jitter * 1e9)
        self._outages = outage_rows(settings.outages, surroundings.rsus)
        self._sent = Ledger(SENT, round(settings.longest_delay() * 1e9))
        self._delayed = DelayLine()

    def _down(self, step: Step) -> Step:
        self._step, self._unsent = step, _NO_LINKS
        self._current = self._outages_in(step)
        if len(self._current):
            step = self._without_silenced(step)
        entries = self._sent.extend(len(step.frames), step.start_ns)
        note(entries, step.frames, step.stations, self._losses, self._seed)
        return step

    def _up(self, result: Result) -> Result:
        stations = self._step.stations
        links, done = impair(
            result.links, self._sent.entries, stations, self._burst_ns, *self._delays_ns
        )
        if done < len(links):
            raise unknown_frame(result.links["frame"][done])
        result = replace(result, links=links)
        if any(self._delays_ns):
            result = with_heard(result, self._delayed.release(heard(result), self._step))
        if len(self._current):
            deafen(result.links, stations, self._current)
        return with_links(result, self._unsent)

    def _outages_in(self, step: Step) -> Rows:
        rows = self._outages
        if not len(rows):
            return rows
        return rows.compress((rows["start_ns"] <= step.end_ns) & (rows["end_ns"] > step.start_ns))

    def _without_silenced(self, step: Step) -> Step:
        """A station that is out does not load the channel either."""
        out = silenced(step.frames, step.stations, self._current)
        if not out.any():
            return step
        fates = fates_of(step.frames.compress(out), step.stations, Outcome.OUTAGE.value)
        self._unsent = disc_links(fates, step.stations, self._horizon, self._horizon)
        return replace(step, frames=step.frames.compress(~out))
