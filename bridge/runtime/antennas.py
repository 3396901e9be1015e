"""What a step tells the radio beyond places and frames: who sends how strongly, and what blocks."""

import numpy as np
from numpy.typing import NDArray

from bridge.config import Scenario
from bridge.config.roadside import Rsu
from bridge.config.vehicles import Group
from bridge.facilities.table import Table
from netsim_adapters.interface import BODY, Rows


class Antennas:
    """Each answer is None in a scenario that does not need it."""

    def __init__(self, scenario: Scenario, table: Table) -> None:
        owners: list[Rsu | Group] = [*scenario.rsus.values(), *scenario.groups.values()]
        self._own_powers = any(owner.tx_power_dbm is not None for owner in owners)
        self._own_radios = any(owner.radios is not None for owner in owners)
        self._table, self._blocked = table, scenario.channel.needs_bodies()

    def powers_dbm(self) -> NDArray[np.float64] | None:
        """Of the stations on the air."""
        rows = self._table.rows
        return rows["tx_power_dbm"][rows["on_air"]] if self._own_powers else None

    def radios(self) -> NDArray[np.uint8] | None:
        rows = self._table.rows
        return rows["radios"][rows["on_air"]] if self._own_radios else None

    def bodies(self) -> Rows | None:
        if not self._blocked:
            return None
        rows = self._table.rows
        chosen = np.flatnonzero(rows["present"] & (rows["roof"] > 0))
        bodies = np.empty(len(chosen), BODY)
        for name in BODY.names or ():
            bodies[name] = rows["roof" if name == "height" else name][chosen]
        return bodies
