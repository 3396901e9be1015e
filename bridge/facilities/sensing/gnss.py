"""The error of the position that each vehicle knows: a Gauss-Markov process on each axis."""

import math

import numpy as np
from numpy.typing import NDArray

from bridge.clock import to_seconds
from bridge.config import Scenario
from bridge.facilities.table import Table
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.keyed import mix, stream_seed, uniform
from netsim_adapters.interface import Rows


@kernel()
def _drift(rows: Rows, seed: int, sigma: float, correlation: float, now_ns: int) -> None:
    for row in rows:
        if not row["connected"] or row["roadside"]:  # an RSU's place was surveyed
            continue
        kept = correlation if row["has_fix"] else 0.0
        key = mix(mix(seed, row["id"]), now_ns)
        length = sigma * math.sqrt(-2 * (1 - kept**2) * math.log(1 - uniform(key)))  # Box-Muller
        angle = 2 * math.pi * uniform(mix(key, 0))
        row["error_x"] = kept * row["error_x"] + length * math.cos(angle)
        row["error_y"] = kept * row["error_y"] + length * math.sin(angle)
        row["error_along"] = row["error_x"] * row["east"] + row["error_y"] * row["north"]
        row["has_fix"] = True


class Gnss:
    """All vehicles' receivers."""

    def __init__(self, scenario: Scenario, seed: int, table: Table, step_ns: int) -> None:
        self._table, self._seed, self._sigma = table, stream_seed(seed, "gnss"), scenario.gnss.sigma
        tau = scenario.gnss.tau
        self._correlation = math.exp(-to_seconds(step_ns) / tau) if tau else 0.0

    def fix(self, now_ns: int) -> None:
        """Call it once in each exchange step, when everybody has moved."""
        if self._sigma:
            _drift(self._table.rows, self._seed, self._sigma, self._correlation, now_ns)

    def errors_on_air(self) -> NDArray[np.float64] | None:
        """A step's `position_errors`."""
        if not self._sigma:
            return None
        rows = self._table.rows
        return np.column_stack((rows["error_x"], rows["error_y"]))[rows["on_air"]]
