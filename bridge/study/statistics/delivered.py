"""What the radio delivered in the unimpaired runs, to set beside the limits."""

import math
from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np
import polars as pl

from bridge.results import Run, load
from bridge.study.runs.folder import SweepFolder
from bridge.study.runs.record import Record

NEAR = 150
"""Metres. Gaps are recorded within this distance, so loss is taken there too."""


class Delivery(NamedTuple):
    """NaN is not measured. Times are seconds, rounded up to the edge of a bin."""

    loss: float
    latency: float
    """Its 99th percentile."""
    gap: float
    """Between two receptions from one sender: the 99th percentile."""
    longest_gap: float


def whole_runs(folder: SweepFolder, keys: Iterable[str]) -> list[Run]:
    return [load(folder.run_folder(key)) for key in keys if folder.is_whole(key)]


class Delivered:
    def __init__(self, runs: list[Run]) -> None:
        self._tables = {
            name: pl.concat([run.table(name) for run in runs])
            for name in ("delivery", "latency", "gaps")
            if runs
        }
        self.types: list[str] = sorted(set(self._tables["delivery"]["type"])) if runs else []

    def of(self, types: Collection[str]) -> Delivery:
        """These message types, pooled."""
        if not self._tables:
            return Delivery(*[math.nan] * 4)
        links, latency, gaps = (
            table.filter(pl.col("type").is_in(list(types))) for table in self._tables.values()
        )
        near = links.filter(pl.col("distance") < NEAR)
        count, received = float(near["links"].sum()), float(near["received"].sum())
        loss = 1 - received / count if count else math.nan
        return Delivery(loss, _quantile(latency, 0.99), _quantile(gaps, 0.99), _quantile(gaps, 1))


def unimpaired(record: Record, folder: SweepFolder) -> Delivered:
    """In a search, over the runs of the scenario as it is."""
    return Delivered(whole_runs(folder, record.points[record.series[0].cells[0].point].runs))


def _quantile(bins: pl.DataFrame, share: float) -> float:
    if bins.is_empty():
        return math.nan
    bins = bins.sort("to_ms")
    counts = bins["count"].cum_sum().to_numpy()
    return float(bins["to_ms"][int(np.searchsorted(counts, share * counts[-1]))]) / 1000
