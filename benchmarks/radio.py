"""The speed of `80211p` against the ns-3 federate, and its growth with the number of stations.

    python benchmarks/radio.py

Every station broadcasts 220 bytes at 10 Hz, on a line with 60 stations per km.
"""

import argparse
import multiprocessing
import resource
import sys
import time
import tracemalloc
from collections.abc import Generator
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from itertools import islice

import numpy as np
import psutil

from netsim_adapters.curve import STEP_NS, broadcasts, line_of
from netsim_adapters.errors import ChannelInputError
from netsim_adapters.factory import create_network
from netsim_adapters.interface import Surroundings
from netsim_adapters.settings import ChannelSettings

DENSITY, RATE_HZ, BYTES = 60, 10, 220
FEW, MANY = 1000, 10_000
ROUNDS = 15


def processor_s() -> float:
    """Of all threads and children."""
    children = psutil.Process().children(recursive=True)
    return time.process_time() + sum(sum(child.cpu_times()[:2]) for child in children)


def costs(model: str, stations: int, steps: int) -> Generator[float, None, None]:
    """Seconds of processor time per simulated second, for one round of `steps` after another."""
    line = line_of(DENSITY, 1000 * stations / DENSITY)
    traffic = broadcasts(line, RATE_HZ, BYTES, 10**15, seed=1, periodic=False)
    with closing(create_network(ChannelSettings(model=model), Surroundings())) as network:
        for step in islice(traffic, 2):
            network.advance(step)
        while True:
            due = list(islice(traffic, steps))
            reading_s = -processor_s() + processor_s()  # the search for children takes time too
            began = processor_s()
            for step in due:
                network.advance(step)
            yield (processor_s() - began - reading_s) / (steps * STEP_NS / 1e9)


def in_turns(*cases: tuple[str, int, int]) -> tuple[float, str]:
    """The first case's cost, and the second's as a multiple. Drift slows them alike."""
    with closing(costs(*cases[0])) as one, closing(costs(*cases[1])) as other:
        rounds = list(islice(zip(one, other, strict=True), ROUNDS))
    low, middle, high = np.quantile([b / a for a, b in rounds], [0, 0.5, 1])
    spread = f"the median of {ROUNDS} rounds, from {low:.1f} to {high:.1f}"
    return float(np.median([a for a, _ in rounds])), f"{middle:.1f}× the time ({spread})"


def memory_mb(stations: int) -> tuple[float, float]:
    """The peak of a run's own allocations, and that of its whole process."""
    next(costs("80211p", 100, 1))  # loads the compiled code, which is not the run's
    tracemalloc.start()
    next(costs("80211p", stations, 5))
    whole = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return tracemalloc.get_traced_memory()[1] / 1e6, whole / (
        1e6 if sys.platform == "darwin" else 1e3
    )


def against_ns3() -> None:
    try:
        ours, ratio = in_turns(("80211p", 300, 300), ("ns3", 300, 1))
    except ChannelInputError as missing:
        print(f"No comparison with ns-3. {missing}")
    else:
        print(f"300 stations: 80211p takes {1e3 * ours:.1f} ms a simulated second, ns-3 {ratio}")


def scaling() -> None:
    _, ratio = in_turns(("80211p", FEW, 100), ("80211p", MANY, 10))
    print(f"{FEW:,} to {MANY:,} stations: {ratio}")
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
