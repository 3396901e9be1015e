"""Compares `lte-v2x` and `nr-v2x` with two other simulators, and with a road measurement.

    python benchmarks/sidelink_curves.py FOLDER [--plot docs/img/sidelink.png]

docs/validation.md gives the sources. The folder holds them as CSV files, with a row for each point:
  lte-v2x-pdr.csv     density_veh_km, rate_hz, tx_power_dbm, subchannels, payload_bytes, pdr
  nr-v2x-prr.csv      technology, density_veh_km, transmissions, distance_from_m, prr
  field-cv2x-pdr.csv  site, distance_from_m, pdr
"""

import argparse
from collections.abc import Iterable
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl
from matplotlib.figure import Figure
from numpy.typing import NDArray

from bridge.report.style import BLUE, GREY, INK, RED, styled
from netsim_adapters.curve import BIN_M, RESERVATION_WARMUP_NS, broadcasts, measure_curve
from netsim_adapters.factory import create_network
from netsim_adapters.interface import STATION, Outcome, Rows, Step, Surroundings
from netsim_adapters.settings import ChannelSettings

Shares = NDArray[np.float64]

ROAD_M, LANES, LANE_M = 2000, 6, 4.0
FIELD_BIN_M, FIELD_BYTES, MAST_M = 50, 300, 6.0  # the size and the height are assumed


class Pair(NamedTuple):
    name: str
    metres: Shares
    ours: Shares
    theirs: Shares

    @property
    def points(self) -> float:
        return 100 * float(np.abs(self.ours - self.theirs).mean())


def gonzalez(file: Path, duration: float = 10) -> list[Pair]:
    pairs, keys = [], ("density_veh_km", "rate_hz", "tx_power_dbm", "subchannels", "payload_bytes")
    for setting, rows in pl.read_csv(file).group_by(keys, maintain_order=True):
        density, rate, dbm, subchannels, size = setting
        channel = ChannelSettings(
            model="lte-v2x", profile=f"gonzalez-{subchannels}", tx_power_dbm=dbm
        )
        curve = measure_curve(channel, density, rate, size, 4000, duration)
        name = f"{density} veh/km, {rate} Hz, {dbm} dBm, {subchannels} subchannels"
        pairs.append(Pair(name, *map(np.array, (curve.distance_m, curve.pdr, rows["pdr"]))))
    return pairs


def wilab(file: Path, seeds: int = 5, duration: float = 10) -> list[Pair]:
    pairs, keys = [], ("technology", "density_veh_km", "transmissions")
    for (model, density, copies), rows in pl.read_csv(file).group_by(keys, maintain_order=True):
        channel = ChannelSettings(model=model.lower(), profile="wilab", transmissions=copies)
        links = [highway(channel, density, duration, seed) for seed in range(1, seeds + 1)]
        ours = delivery(np.concatenate(links), BIN_M, len(rows))
        name = f"{model}, {density} veh/km, sent {('once', 'twice')[copies - 1]}"
        metres = rows["distance_from_m"].to_numpy() + BIN_M / 2
        pairs.append(Pair(name, metres, ours, rows["prr"].to_numpy()))
    return pairs


def highway(channel: ChannelSettings, density: int, duration: float, seed: int) -> Rows:
    """Vehicles drive round a road whose ends no signal joins. All of them count."""
    random, count = np.random.default_rng(seed), density * ROAD_M // 1000
    stations, lane = np.zeros(count, STATION), random.integers(LANES, size=count)
    stations["id"], stations["y"], stations["height"] = np.arange(count) + 1, lane * LANE_M, 1.5
    first_x = random.uniform(0, ROAD_M, count)
    velocity = random.normal(70, 7, count) / 3.6 * np.where(lane < LANES // 2, 1, -1)

    def moved(step: Step) -> Step:
        now = stations.copy()
        now["x"] = (first_x + velocity * step.start_ns / 1e9) % ROAD_M
        return replace(step, stations=now)

    end_ns = RESERVATION_WARMUP_NS + round(duration * 1e9)
    return settled(channel, map(moved, broadcasts(stations, 10, 350, end_ns, seed, True)), seed)


def at_a_mast(channel: ChannelSettings, bins: int) -> Shares:
    """One vehicle alone, which drives away from an RSU at 2 m/s."""
    stations = np.zeros(2, STATION)
    stations["id"], stations["height"], stations["roadside"] = (1, 2), (1.5, MAST_M), (False, True)

    def moved(step: Step) -> Step:
        now = stations.copy()
        now["x"][0] = 2 * step.start_ns / 1e9
        return replace(step, stations=now)

    steps = broadcasts(stations[:1], 10, FIELD_BYTES, bins * FIELD_BIN_M * 10**9 // 2, 1, True)
    return delivery(settled(channel, map(moved, steps), 1), FIELD_BIN_M, bins)


def settled(channel: ChannelSettings, steps: Iterable[Step], seed: int) -> Rows:
    with closing(create_network(channel, Surroundings(seed))) as network:
        results = [(step.start_ns, network.advance(step).links) for step in steps]
    return np.concatenate([links for now_ns, links in results if now_ns >= RESERVATION_WARMUP_NS])


def delivery(links: Rows, bin_m: int, bins: int) -> Shares:
    at = (links["distance"] // bin_m).astype(int)
    return np.bincount(at, links["outcome"] == Outcome.RECEIVED)[:bins] / np.bincount(at)[:bins]


def field(file: Path) -> pl.DataFrame:
    table = pl.read_csv(file).pivot("site", index="distance_from_m", values="pdr")
    return table.with_columns(
        pl.Series(profile, at_a_mast(channel, len(table)))
        for profile in ("etsi", "sae")
        for channel in [ChannelSettings(model="lte-v2x", profile=profile, horizon=1000)]
    )


def draw(panels: dict[str, list[Pair]], road: pl.DataFrame, file: Path) -> None:
    with styled():
        figure = Figure(figsize=(10, 3.2), layout="constrained")
        *left, right = figure.subplots(1, 3, sharey=True)
        for axes, (title, pairs) in zip(left, panels.items(), strict=True):
            for pair, colour in zip(pairs, (BLUE, RED, INK, GREY), strict=False):
                axes.plot(pair.metres, 100 * pair.ours, color=colour, label=pair.name)
                axes.plot(pair.metres, 100 * pair.theirs, ".", color=colour)
            axes.set_title(title)
        metres, *columns = road.get_columns()
        for n, column in enumerate(columns):
            look = {"etsi": ("-", BLUE), "sae": ("-", RED)}.get(column.name, ("o^s"[n % 3], GREY))
            x, y = metres + FIELD_BIN_M / 2, 100 * column
            right.plot(x, y, look[0], color=look[1], ms=3, label=column.name.replace("_", " "))
        right.set_title("lte-v2x and a road measurement")
        for axes in figure.axes:
            axes.set_xlabel("distance, m")
            axes.legend(fontsize=6.5, loc="lower left")
        left[0].set(ylabel="packet delivery ratio, %", ylim=(-25, 103), yticks=range(0, 101, 20))
        figure.savefig(file, dpi=110)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--plot", type=Path)
    args = parser.parse_args()
    found = {
        "Gonzalez-Martín et al.": gonzalez(args.folder / "lte-v2x-pdr.csv"),
        "WiLabV2Xsim": wilab(args.folder / "nr-v2x-prr.csv"),
    }
    for source, pairs in found.items():
        print(f"{source}: {np.mean([pair.points for pair in pairs]):.1f} points on average")
        for pair in pairs:
            bias = 100 * (pair.ours - pair.theirs).mean()
            print(f"| {pair.name} | {pair.points:.1f} | {bias:+.1f} |")
    road = field(args.folder / "field-cv2x-pdr.csv")
    print(road.write_csv(float_precision=2))
    if args.plot:
        draw({name: pairs[:: len(pairs) // 4] for name, pairs in found.items()}, road, args.plot)
