"""Where every road user is, what it has heard and what the lights show, at intervals."""

import numpy as np
import polars as pl

from bridge.clock import NEVER, to_seconds
from bridge.indicators.lanes import Lanes
from bridge.results.heard import Heard, as_columns
from bridge.results.lights import Lights
from bridge.results.tables import Tables
from bridge.traffic.simulation import Traffic
from messages import Automation
from netsim_adapters.interface import Rows

_AUTOMATION = pl.Series(["manual", *(name.lower() for name in Automation.keys()[1:])])
_FIELDS = "x", "y", "speed", "heading", "automation", "parked"
_COLUMNS = {"station": "id"} | {name: name for name in _FIELDS}
_SAMPLES_AT_ONCE = 50  # making a data frame costs more than a sample


class Trajectories:
    def __init__(
        self, tables: Tables, lanes: Lanes, heard: Heard, traffic: Traffic, interval_ns: int
    ) -> None:
        self._tables, self._lanes, self._interval_ns = tables, lanes, interval_ns
        self._names = pl.DataFrame({"lane": lanes.names, "edge": lanes.edge_names})
        self._heard, self._lights = heard, Lights(tables, traffic)
        self._next_ns = traffic.now_ns if interval_ns else NEVER
        self._samples: list[dict[str, np.ndarray]] = []

    def step(self, rows: Rows, now_ns: int) -> None:
        if now_ns < self._next_ns:
            return
        self._next_ns = max(self._next_ns + self._interval_ns, now_ns + 1)
        shown = np.flatnonzero(rows["present"] & ~rows["roadside"])
        sample = {column: rows[field][shown] for column, field in _COLUMNS.items()}
        sample["lane"] = self._lanes.by_row()[shown]
        sample["heard"] = self._heard.take(sample["station"])
        self._lights.sample()
        self._samples.append({"time": np.full(len(shown), to_seconds(now_ns)), **sample})
        if len(self._samples) >= _SAMPLES_AT_ONCE:
            self.flush()

    def flush(self) -> None:
        samples, self._samples = self._samples, []
        if samples:
            columns = {name: np.concatenate([one[name] for one in samples]) for name in samples[0]}
            states = _AUTOMATION.gather(columns["automation"])
            names = self._names[columns["lane"]].to_dict()
            names |= as_columns(columns["heard"])
            self._tables.extend("trajectories", {**columns, "automation": states, **names})
