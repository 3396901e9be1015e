"""`make demo`: takeover scheduling without messages, with them, and with most of them lost."""

import sys
from pathlib import Path

import polars as pl
from rich.console import Console
from rich.table import Column, Table

import bridge

SETTINGS = {
    "duration": 360,
    "demand.los": "C",
    "demand.mix": 3,
    "demand.flows.through.depart.arrivalPos": 2800,  # 300 m into the zone
    "output.conflicts": False,
    "output.emissions": False,
}
HEAVY_LOSS = 0.999
SEEDS = 3
KPIS = ["mean_speed_kmh", "throughput_vph", "delay_h", "unscheduled_takeovers", "waiting"]


def compare(runs: pl.DataFrame) -> Table:
    managed = runs.filter(variant="managed")
    cases = {
        "baseline": runs.filter(variant="baseline"),
        "managed": managed.filter(pl.col("channel.loss") == 0),
        f"managed, {HEAVY_LOSS:.1%} loss": managed.filter(pl.col("channel.loss") == HEAVY_LOSS),
    }
    table = Table(f"Mean of {SEEDS} seeds", *(Column(name, justify="right") for name in cases))
    for kpi in [*KPIS, "collisions"]:
        table.add_row(kpi, *(f"{case[kpi].mean():,.1f}" for case in cases.values()))
    return table


def sweep(losses: list[float], out: Path) -> pl.DataFrame:
    vary = {"channel.loss": losses}
    runs = bridge.sweep(
        "no-ad-zone", SETTINGS, vary=vary, baseline=True, seeds=SEEDS, out=out, progress=True
    )
    if errors := runs.filter(pl.col("status") != "ok")["error"].to_list():
        sys.exit(f"A run failed: {errors[0]}")
    return runs


def main(out: Path) -> None:
    print("The first runs compile the radio and the sensors, which takes most of a minute.")
    Console().print(compare(sweep([0, HEAVY_LOSS], out)))
    print("Two more levels, to see where it breaks. The runs so far are reused.", flush=True)
    sweep([0, 0.9, 0.99, HEAVY_LOSS], out)
    print(*bridge.analyse(out).findings, sep="\n")
    print(f"The report is in {bridge.write_report(out)}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
