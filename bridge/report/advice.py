"""What became of the advice: how much arrived, and where and why the rest was lost."""

from collections.abc import Iterable
from itertools import cycle
from pathlib import Path

import polars as pl
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from bridge.report.style import GREY, ORANGE, PINK, RED, shorten_all

ARRIVED = {"delivered, acted on": "#7fb8d8", "delivered, not acted on": "#c6dfee"}
UNSENT, OPEN = "never sent", "under way at the end"
LOSS_COLOURS = [RED, ORANGE, PINK, "#7a3b10", "#f0e442", "#5e3c99"]


def with_outcome(advice: pl.DataFrame) -> pl.DataFrame:
    """Adds `outcome`, and `lost` for advice that was sent and expired without arriving."""
    arrived, acted = pl.col("received").is_not_null(), pl.col("acted").is_not_null()
    sent, expired = pl.col("sent").is_not_null(), pl.col("expired").is_not_null()
    cause = pl.col("lost_to").cast(pl.String)
    lost = ~arrived & sent & expired
    outcome = (
        pl.when(lost)
        .then("lost: " + cause.fill_null("unknown"))
        .when(arrived & acted)
        .then(pl.lit("delivered, acted on"))
        .when(arrived)
        .then(pl.lit("delivered, not acted on"))
        .when(expired)
        .then(pl.lit(UNSENT))
        .otherwise(pl.lit(OPEN))
    )
    return advice.with_columns(outcome=outcome, lost=lost)


def read_advice(run: Path) -> pl.DataFrame | None:
    """A run's advice, cut down to what a sweep's report needs of thousands of runs.

    None if the table is missing or damaged.
    """
    columns = ["sent", "received", "acted", "expired", "lost_to", "x", "y"]
    try:
        advice = pl.read_parquet(run / "advice.parquet", columns=columns, glob=False)
    except (OSError, pl.exceptions.PolarsError):
        return None
    return with_outcome(advice).select("outcome", "lost", pl.col("x", "y").cast(pl.Float32))


def palette(outcomes: Iterable[str]) -> dict[str, str]:
    """A colour for each outcome that occurs, in the order in which they stack."""
    present = set(outcomes)
    losses = sorted(present - {*ARRIVED, UNSENT, OPEN})
    colours = dict(zip(losses, cycle(LOSS_COLOURS))) | {UNSENT: GREY, OPEN: "#d5d9df"}
    colours |= dict(reversed(ARRIVED.items()))
    return {name: colour for name, colour in colours.items() if name in present}


def stack(ax: Axes, counts: dict[str, dict[str, int]], colours: dict[str, str]) -> None:
    """A bar of outcomes for each level."""
    totals = [max(sum(each.values()), 1) for each in counts.values()]
    below = [0.0] * len(counts)
    for outcome, colour in colours.items():
        shares = [c.get(outcome, 0) / n for c, n in zip(counts.values(), totals, strict=True)]
        ax.bar(range(len(counts)), shares, 0.8, bottom=below, color=colour)
        below = [a + b for a, b in zip(below, shares, strict=True)]
    names = shorten_all(counts, 14)
    slanted = sum(len(name) + 1 for name in names) > 44
    ax.set_xticks(range(len(counts)), names, rotation=60 * slanted)
    ax.yaxis.set_major_formatter(PercentFormatter(1))
    ax.set_ylim(0, 1)
    ax.grid(False, axis="x")
