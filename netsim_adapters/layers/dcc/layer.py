"""Congestion control as a layer above a channel model."""

from dataclasses import replace

import numpy as np

from netsim_adapters.arrays.disc import disc_links
from netsim_adapters.arrays.levels import with_links
from netsim_adapters.arrays.rows import joined
from netsim_adapters.errors import ChannelInputError
from netsim_adapters.interface import FRAME, NetworkSimulator, Result, Rows, Step
from netsim_adapters.layers.dcc.control import GATE, gates_for, observe
from netsim_adapters.layers.dcc.gatekeeper import PASSED, WAITING, fates_at_gates, keep_gates
from netsim_adapters.layers.ledger import Renumbering
from netsim_adapters.layers.wrapper import Wrapper
from netsim_adapters.settings import ChannelSettings


class CongestionControl(Wrapper):
    """Holds frames back by the busy ratio that the inner model measures at their sender."""

    def __init__(self, inner: NetworkSimulator, settings: ChannelSettings) -> None:
        super().__init__(inner)
        self._settings = settings
        self._adaptive = settings.dcc == "adaptive"
        self._gates: Rows = np.zeros(0, GATE)
        self._waiting: Rows = np.zeros(0, FRAME)
        self._ids = Renumbering()

    def _down(self, step: Step) -> Step:
        self._step = step
        before, self._gates = self._gates, gates_for(step.stations, self._gates)
        frames = joined(self._waiting, step.frames)
        frames = frames.take(np.lexsort((frames["time_ns"], frames["sender"])))
        rules = self._adaptive, self._settings.data_rate_mbps, self._settings.dcc_queue_length
        verdicts = keep_gates(frames, self._gates, step.start_ns, step.end_ns, *rules)
        self._waiting = frames.compress(verdicts == WAITING)
        self._dropped = fates_at_gates(frames, verdicts, self._gates, before)
        passed = self._ids.assign(frames.compress(verdicts == PASSED), step.start_ns)
        return replace(step, frames=passed)

    def _up(self, result: Result) -> Result:
        step, horizon, busy_ratio = self._step, self._settings.horizon, result.busy_ratio
        if busy_ratio is None:
            raise ChannelInputError(
                f"channel.dcc needs a busy ratio, which {self.version or 'this model'} does not "
                "report. Set channel.dcc=off."
            )
        result = replace(result, links=self._ids.restore(result.links))
        if len(self._dropped):
            result = with_links(result, disc_links(self._dropped, step.stations, horizon, horizon))
        span_ns = step.end_ns - step.start_ns
        gaps_ns = observe(self._gates, busy_ratio, span_ns, self._adaptive)
        return replace(result, min_interval_ns=gaps_ns)
