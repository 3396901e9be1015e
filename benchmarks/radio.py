"""The speed of `80211p` against the ns-3 federate, and its growth with the number of stations.

    python benchmarks/radio.py

Every station broadcasts 220 bytes at 10 Hz, on a line with 60 stations per km.
"""

import argparse
import multiprocessing
import resource
import sys
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from statistics import median

from netsim_adapters.curve import measure_curve
from netsim_adapters.errors import ChannelInputError
from netsim_adapters.factory import create_model
from netsim_adapters.interface import Surroundings
from netsim_adapters.settings import ChannelSettings

DENSITY, RATE_HZ, BYTES = 60, 10, 220
FEW, MANY = 1000, 10_000
ROUNDS = 15


def cost(model: str, stations: int, duration: float, repeats: int = 1) -> float:
    """Seconds of advancing per simulated second: the best of `repeats`."""
    settings, length = ChannelSettings(model=model), 1000 * stations / DENSITY
    curves = (
        measure_curve(settings, DENSITY, RATE_HZ, BYTES, length, duration) for _ in range(repeats)
    )
    return min(curve.wall_s for curve in curves) / duration


def memory_mb(stations: int) -> tuple[float, float]:
    """The peak of a run's own allocations, and that of its whole process."""
    cost("80211p", 100, 0.1)  # loads the compiled code, which is not the run's
    tracemalloc.start()
    cost("80211p", stations, 0.5)
    whole = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return tracemalloc.get_traced_memory()[1] / 1e6, whole / (
        1e6 if sys.platform == "darwin" else 1e3
    )


def against_ns3() -> None:
    try:
        with closing(create_model(ChannelSettings(model="ns3"), Surroundings())) as federate:
            name = federate.version
    except ChannelInputError as missing:
        print(f"No comparison with ns-3. {missing}")
        return
    ours, theirs = cost("80211p", 300, 5, repeats=3), cost("ns3", 300, 1, repeats=3)
    print(
        f"300 stations: 80211p advances {theirs / ours:.0f}× as fast as {name} "
        f"({ours:.4f} s against {theirs:.2f} s per simulated second)"
    )


def scaling() -> None:
    """The two sizes take turns, with as many frames each, so that drift slows them alike."""
    rounds = [(cost("80211p", FEW, 10), cost("80211p", MANY, 1)) for _ in range(ROUNDS)]
    ratios = [many / few for few, many in rounds]
    print(
        f"{FEW:,} to {MANY:,} stations: {median(ratios):.1f}× the time "
        f"(the median of {ROUNDS} rounds, from {min(ratios):.1f} to {max(ratios):.1f})"
    )
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, spawn, max_tasks_per_child=1) as fresh:
        small, large = fresh.map(memory_mb, (FEW, MANY))
    for what, low, high in zip(
        ("allocated by the run", "of the process"), small, large, strict=True
    ):
        print(
            f"{FEW:,} to {MANY:,} stations: {high / low:.1f}× the memory {what} "
            f"({low:.0f} MB to {high:.0f} MB)"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--short", action="store_true", help="only the comparison with ns-3")
    short = parser.parse_args().short
    against_ns3()
    if not short:
        scaling()
