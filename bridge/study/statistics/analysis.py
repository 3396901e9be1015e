"""The statistics of a sweep, as data frames and in words."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from bridge.errors import InputError, suggest
from bridge.study.runs.folder import SweepFolder
from bridge.study.runs.values import frame
from bridge.study.runs.warnings import run_warnings
from bridge.study.statistics import comparisons, findings
from bridge.study.statistics.caveats import caveats
from bridge.study.statistics.curves import Curve, Samples, curves_of
from bridge.study.statistics.intervals import Estimate, mean_interval, verdict
from bridge.study.statistics.kpis import KPIS
from bridge.study.statistics.requirements import requirements

Row = dict[str, Any]


@dataclass(frozen=True)
class Analysis:
    """What a sweep shows.

    Each frame but `runs` starts with `series`, `variant` and the varied keys.
    `low` and `high` bound a 95% interval, and `seeds` counts the seeds behind it.
    """

    kpi: str
    better: str
    findings: list[str]
    """A sentence per curve, then what the reader must know to trust them."""
    runs: pl.DataFrame
    means: pl.DataFrame
    """Of every KPI: `kpi`, `mean`, `low`, `high`, `seeds`."""
    differences: pl.DataFrame
    """By seed: `kpi`, `mean`, `baseline`, `difference`, `low`, `high`, `seeds`, `verdict`."""
    shares: pl.DataFrame
    """Of the benefit that is left: `share`, `low`, `high`, `seeds`."""
    breaking_points: pl.DataFrame
    """`key`, `outcome`, `level`, `low`, `high`, `benefit`, `seeds`."""


def analyse(folder: str | Path, kpi: str | None = None, better: str | None = None) -> Analysis:
    """Analyse the sweep in `folder`, finished or not, by its headline KPI or by `kpi`."""
    return Results(folder, kpi, better).analysis()


class Results:
    """A sweep's folder, read and arranged as curves of one KPI."""

    def __init__(self, path: str | Path, kpi: str | None = None, better: str | None = None) -> None:
        self.folder = SweepFolder(path)
        self.record = self.folder.read_record()
        self.record.tell_files_apart()
        self.samples = Samples(self.record, self.folder)
        if kpi and self.samples.kpis and kpi not in self.samples.kpis:
            raise InputError(f"No run has the KPI '{kpi}'. {suggest(kpi, self.samples.kpis)}")
        self.kpi = kpi or self.record.kpi
        usual = KPIS[self.kpi].better if self.kpi in KPIS else ""
        self.better = better or (self.record.better if self.kpi == self.record.kpi else usual)
        if self.better not in ("higher", "lower"):
            raise InputError(f"Say which way '{self.kpi}' is better: --better higher, or lower.")
        self.curves = curves_of(self.record, self.samples, self.kpi, self.better)
        self.runs = self.folder.table(self.record)

    def findings(self) -> list[str]:
        if not self.record.search:
            return findings.sentences(self.record, self.curves, self.samples, self.kpi)
        return [
            comparisons.benefit(self.curves[0], self.samples, self.kpi),
            *(row["sentence"] for row in requirements(self.record, self.folder, self.curves)),
            *(": ".join(finding) for finding in comparisons.others(self.curves)),
        ]

    def caveats(self) -> list[str]:
        return caveats(self.record, self.folder, self.curves, self.samples, self.kpi)

    def warnings(self) -> list[str]:
        return self.record.warnings + run_warnings(self.record, self.folder)

    def analysis(self) -> Analysis:
        keys = (key for series in self.record.series for key in series.keys)
        place = list(dict.fromkeys(["series", "variant", *keys]))
        interval = ["low", "high", "seeds"]

        def table(rows: Iterator[Row], *columns: str) -> pl.DataFrame:
            return frame(list(rows), [*place, *columns], texts=["series", "kpi", "key"])

        return Analysis(
            self.kpi,
            self.better,
            self.findings() + self.caveats() + self.warnings(),
            self.runs,
            table(self._means(), "kpi", "mean", *interval),
            table(
                self._differences(), "kpi", "mean", "baseline", "difference", *interval, "verdict"
            ),
            table(self._shares(), "share", *interval),
            table(self._breaking(), "key", "outcome", "level", "low", "high", "benefit", "seeds"),
        )

    def _place(self, curve: Curve, point: int, levels: Row) -> Row:
        series, variant = self.record.series[curve.series], self.record.points[point].variant
        return {**levels, "series": series.name, "variant": variant}

    def _means(self) -> Iterator[Row]:
        shared: set[tuple[int, int]] = set()
        for curve in self.curves:
            for cell in curve.cells:
                points = [(cell.point, cell.levels)]
                if self.record.shared_baseline and cell.baseline is not None:
                    if (curve.series, cell.baseline) not in shared:
                        values = self.record.points[cell.baseline].values
                        levels = {key: values.get(key) for key in cell.levels}
                        points.insert(0, (cell.baseline, levels))
                    shared.add((curve.series, cell.baseline))
                for point, levels in points:
                    for kpi in self.samples.kpis:
                        mean = _columns("mean", mean_interval(self.samples.of(point, kpi)))
                        yield self._place(curve, point, levels) | {"kpi": kpi} | mean

    def _differences(self) -> Iterator[Row]:
        for curve in self.curves:
            for cell in curve.cells if curve.paired else []:
                for kpi in self.samples.kpis:
                    pairs = self.samples.difference(cell, kpi)
                    difference = mean_interval(pairs)
                    paired = self.samples.of(cell.point, kpi)[np.isfinite(pairs)]
                    mean = float(paired.mean()) if len(paired) else np.nan
                    yield (
                        self._place(curve, cell.point, cell.levels)
                        | {"kpi": kpi, "mean": mean, "baseline": mean - difference.value}
                        | _columns("difference", difference)
                        | {"verdict": verdict(difference)}
                    )

    def _shares(self) -> Iterator[Row]:
        for curve in self.curves:
            for cell, share in zip(curve.cells, curve.shares, strict=False):
                yield self._place(curve, cell.point, cell.levels) | _columns("share", share)

    def _breaking(self) -> Iterator[Row]:
        for curve in self.curves:
            if point := curve.breaking:
                level = Estimate(point.level, point.low, point.high, point.benefit.seeds)
                yield (
                    self._place(curve, curve.cells[0].point, curve.held)
                    | {"key": curve.axis, "outcome": point.outcome, "benefit": point.benefit.value}
                    | _columns("level", level)
                )


def _columns(name: str, estimate: Estimate) -> Row:
    return dict(zip([name, "low", "high", "seeds"], estimate, strict=True))
