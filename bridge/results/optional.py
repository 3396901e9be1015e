"""Measures what the scenario asks for, and imports nothing else."""

from pathlib import Path

import polars as pl

from bridge.config import Scenario
from bridge.indicators.traffic import TrafficTotals
from bridge.results.run import Run
from bridge.results.tables import SCHEMAS, Tables
from netsim_adapters.interface import Rows


class OptionalIndicators:
    def __init__(
        self, scenario: Scenario, folder: Path, tables: Tables, step_ns: int, warm: float
    ) -> None:
        self._scenario, self._folder, self._tables, self._warm = scenario, folder, tables, warm
        self._safety = None
        if scenario.output.safety:
            from bridge.indicators.safety import SafetyWatch

            self._safety = SafetyWatch(self._add_encounters, step_ns, warm)

    def step(self, rows: Rows, now_ns: int) -> None:
        if self._safety:
            self._safety.step(rows, now_ns)

    def finish(self, trips: Path, totals: TrafficTotals) -> dict[str, float | None]:
        """Fill the tables and return the KPIs. SUMO has closed, and all stations have left."""
        output, run = self._scenario.output, Run(self._folder, {})
        kpis: dict[str, float | None] = {}
        if output.time_loss or output.fundamental_diagram:
            self._tables.flush()
        if output.time_loss:
            from bridge.indicators.time_loss import time_loss, time_loss_kpis

            stations, groups = run.table("stations"), self._scenario.groups
            classes = time_loss(trips, totals, stations, groups, self._warm, output.free_flow_times)
            self._tables.extend("time_loss", classes.to_dict())
            kpis |= time_loss_kpis(classes)
        if output.fundamental_diagram:
            from bridge.indicators.fundamental import fundamental_diagram

            for part in fundamental_diagram(run.table):
                self._tables.extend("fundamental_diagram", part)
        return kpis | (self._safety.finish() if self._safety else {})

    def _add_encounters(self, encounters: pl.DataFrame) -> None:
        self._tables.extend("encounters", encounters.select(*SCHEMAS["encounters"]).to_dict())
