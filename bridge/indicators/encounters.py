"""Joins the instants of a pair of road users into encounters, and counts the critical ones."""

from collections.abc import Callable

import polars as pl

from bridge.indicators.formulas import CRITICAL_TTC
from messages import StationType

Sink = Callable[[pl.DataFrame], None]

PAUSE = 5.0  # seconds without a value that end an encounter

_VEHICLES = {
    "ttc": pl.col("ttc") < CRITICAL_TTC,
    "ta": pl.col("ta") < 1.5,
    "tit": pl.col("tit") > 0.35,
    "mttc": pl.col("mttc") < 4,
    "ci": pl.col("ci") > 10,
    "pet": pl.col("pet") < 3,
    "psd": pl.col("psd") < 1,
    "drac": pl.col("drac") > 2.5,
    "crf": pl.col("crf") > 50,
}
_PEDESTRIANS = {name: test for name, test in _VEHICLES.items() if name != "ci"}
_PEDESTRIANS |= {"mttc": pl.col("mttc") < 3, "pri": pl.col("pri") > 0.1}
THRESHOLDS = {"vehicle": _VEHICLES, "cyclist": _VEHICLES, "pedestrian": _PEDESTRIANS}
"""Table 6 of Pauwels et al., by the more vulnerable of the two."""

_KINDS = {float(StationType.PEDESTRIAN): "pedestrian", float(StationType.CYCLIST): "cyclist"}
_CRITICAL = {
    f"{kind}_{name}_conflicts": (pl.col("kind") == kind) & test
    for kind, tests in THRESHOLDS.items()
    for name, test in tests.items()
}


def _join(parts: pl.DataFrame) -> pl.DataFrame:
    """A part is an instant, or an encounter so far."""
    both = "station", "other"
    parts = parts.with_columns(a=pl.min_horizontal(both), b=pl.max_horizontal(both))
    parts = parts.sort("a", "b", "begin", maintain_order=True)
    new = pl.col("begin") - pl.col("end").shift() > PAUSE
    return (
        parts.group_by("a", "b", new.cum_sum().fill_null(0).alias("number"), maintain_order=True)
        .agg(
            pl.col("begin", "type", *both).first(),
            pl.col("end", "x", "y").last(),
            pl.col("ta", "conflicting_speed").drop_nulls().first(),
            pl.col("ttc", "mttc", "pet", "psd").min(),
            pl.col("ci", "drac", "crf").max(),
            pl.col("tit", "pri").sum(),
        )
        .drop("a", "b", "number")
    )


class Encounters:
    def __init__(self, sink: Sink, warm: float) -> None:
        self._sink, self._warm = sink, warm
        self._open: list[pl.DataFrame] = []
        self._counts = dict.fromkeys(_CRITICAL, 0)

    def add(self, instants: pl.DataFrame, until: float) -> None:
        """All instants before `until` are in."""
        joined = _join(pl.concat([*self._open, instants], how="diagonal"))
        over = pl.col("end") < until - PAUSE
        self._open = [joined.filter(~over)]
        self._close(joined.filter(over))

    def finish(self) -> dict[str, float | None]:
        if self._open:
            self._close(self._open.pop())
        return dict(self._counts)

    def _close(self, encounters: pl.DataFrame) -> None:
        kind = pl.col("type").replace_strict(_KINDS, default="vehicle", return_dtype=pl.String)
        critical = encounters.with_columns(kind=kind).filter(pl.any_horizontal(*_CRITICAL.values()))
        self._sink(critical.sort("begin", "station", "other"))
        counts = critical.filter(pl.col("begin") >= self._warm).select(**_CRITICAL).sum()
        for name, count in counts.row(0, named=True).items():
            self._counts[name] += count
