"""Compares the radio with the delivery curves of Sepulcre et al. (IEEE TVT 2021), and with ns-3.

    python benchmarks/curves.py PUBLISHED.csv
    python benchmarks/curves.py PUBLISHED.csv --ns3 docs/img/curves.png

docs/validation.md gives the source of the published curves. The CSV has a row for each point, and
the columns density_veh_km, rate_hz, tx_power_dbm, data_rate_mbps, payload_bytes, mean_cbr (which
may be empty), distance_m and pdr.
"""

import argparse
import csv
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from bridge.report.style import BLUE, GREY, INK, RED, styled
from netsim_adapters.curve import measure_curve
from netsim_adapters.settings import ChannelSettings

HEADER_BYTES = 30  # what the study adds to the payload
DISTANCES_M = np.arange(0, 501, 25)


class Setting(NamedTuple):
    """Named like the columns of the CSV."""

    density_veh_km: float
    rate_hz: float
    tx_power_dbm: float
    data_rate_mbps: float
    payload_bytes: float


class Line(NamedTuple):
    percent: NDArray[np.float64]
    cbr: float  # NaN where none is published

    def points_from(self, other: "Line") -> float:
        """The mean absolute deviation, in percentage points."""
        return float(np.abs(self.percent - other.percent).mean())


NS3_SECONDS = {
    Setting(60, 10, 23, 6, 190): 3,
    Setting(60, 10, 23, 18, 190): 3,
    Setting(60, 25, 23, 6, 500): 1,
}


def published(path: Path) -> dict[Setting, Line]:
    curves: dict[Setting, dict[float, dict[str, str]]] = defaultdict(dict)
    with path.open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file):
            setting = Setting(*(float(row[name]) for name in Setting._fields))
            curves[setting][float(row["distance_m"])] = row
    return {
        setting: Line(
            np.array([100 * float(rows[distance]["pdr"]) for distance in DISTANCES_M]),
            float(rows[0]["mean_cbr"] or "nan"),
        )
        for setting, rows in sorted(curves.items())
    }


def simulated(model: str, setting: Setting, duration: float, curve: str | None = None) -> Line:
    density, rate, power, data_rate, payload = setting
    keys = {"tx_power_dbm": power, "data_rate_mbps": data_rate, "error_curve": curve}
    channel = ChannelSettings(model=model, **keys)
    found = measure_curve(channel, density, rate, int(payload) + HEADER_BYTES, duration=duration)
    return Line(100 * np.array(found.pdr), np.nan if found.cbr is None else found.cbr)


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_head(*cells: str) -> None:
    print_row(*cells)
    print("|---" * len(cells) + "|")


def against_published(papers: dict[Setting, Line], model: str, duration: float) -> None:
    print_head("veh/km", "Hz", "dBm", "Mbit/s", "Bytes", "Points", "Busy ratio", "Published")
    points, busier = [], []
    for setting, paper in papers.items():
        ours = simulated(model, setting, duration)
        points.append(ours.points_from(paper))
        busier.append(ours.cbr - paper.cbr)
        ratios = ("" if np.isnan(line.cbr) else f"{line.cbr:.3f}" for line in (ours, paper))
        print_row(*(f"{value:g}" for value in setting), f"{points[-1]:.1f}", *ratios)
    print(
        f"Mean {np.mean(points):.2f} points, worst {max(points):.2f}. "
        f"Busy ratio {np.nanmin(busier):+.3f} to {np.nanmax(busier):+.3f}, "
        f"mean {np.nanmean(busier):+.3f}."
    )


def against_ns3(papers: dict[Setting, Line], picture: Path) -> None:
    figure = Figure(figsize=(10.5, 5.4), layout="constrained")
    rows = figure.subplots(2, len(NS3_SECONDS), sharex=True, sharey="row", height_ratios=(3, 2))
    pairs = "80211p to published", "ns3 to published", "ns3 to 80211p", "ns3 to nist"
    print_head("Setting", *pairs, "Busy ratio: published, 80211p, ns3")
    for setting, above, below in zip(NS3_SECONDS, *rows, strict=True):
        _compare(setting, papers[setting], above, below)
    for row, label in zip(rows, ("Delivery ratio (%)", "ns3 − 80211p (points)"), strict=True):
        row[0].set_ylabel(label)
        row[0].legend()
    figure.savefig(picture, dpi=100)


def _compare(setting: Setting, paper: Line, above: Axes, below: Axes) -> None:
    """Draw one setting, and print its row."""
    ours, nist = (simulated("80211p", setting, 10, curve) for curve in ("goubet", "nist"))
    theirs = simulated("ns3", setting, NS3_SECONDS[setting])
    title = "{0:g} veh/km, {1:g} Hz, {3:g} Mbit/s, {4:g} B".format(*setting)

    above.plot(DISTANCES_M, paper.percent, "o", color=INK, fillstyle="none", label="published")
    above.plot(DISTANCES_M, ours.percent, color=BLUE, label="80211p")
    above.plot(DISTANCES_M, theirs.percent, "--", color=RED, label="ns3")
    above.set_title(title)
    below.axhline(0, color=GREY, linewidth=0.8)
    below.plot(DISTANCES_M, theirs.percent - ours.percent, color=BLUE, label="error curve goubet")
    below.plot(DISTANCES_M, theirs.percent - nist.percent, ":", color=INK, label="error curve nist")
    below.set_xlabel("Distance (m)")

    pairs = (ours, paper), (theirs, paper), (theirs, ours), (theirs, nist)
    print_row(
        title,
        *(f"{one.points_from(other):.1f}" for one, other in pairs),
        ", ".join(f"{line.cbr:.3f}" for line in (paper, ours, theirs)),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("published", type=Path)
    parser.add_argument("--model", default="80211p", help="the one to hold against every curve")
    parser.add_argument("--duration", type=float, default=10.0, help="simulated seconds a curve")
    parser.add_argument("--ns3", type=Path, metavar="PICTURE", help="plot three, with ns-3's too")
    arguments = parser.parse_args()
    try:
        papers = published(arguments.published)
    except (OSError, KeyError, ValueError) as error:
        parser.error(f"{arguments.published} holds no curves as --help describes: {error!r}")
    if arguments.ns3:
        with styled():
            against_ns3(papers, arguments.ns3)
    else:
        against_published(papers, arguments.model, arguments.duration)


if __name__ == "__main__":
    main()
