"""What the sidelinks and `cellular` cost against `80211p`, and how that grows with the stations.

    python benchmarks/sidelink.py

Every station broadcasts 220 bytes at 10 Hz, on a line with 60 stations per km. The models take
turns, and each figure is the median of its rounds, in processor time.
"""

import time
from contextlib import closing
from statistics import median

from netsim_adapters.curve import RESERVATION_WARMUP_NS, broadcasts, line_of
from netsim_adapters.factory import create_network
from netsim_adapters.interface import Surroundings
from netsim_adapters.settings import ChannelSettings

MODELS = ("80211p", "lte-v2x", "nr-v2x", "cellular")
DENSITY, RATE_HZ, BYTES = 60, 10, 220
FEW, MORE, MANY, ROUNDS = 300, 1000, 10_000, 3


def cost(model: str, stations: int, seconds: int) -> float:
    """Seconds of advancing per simulated second, after the warm-up."""
    line, spent = line_of(DENSITY, 1000 * stations / DENSITY), 0.0
    end_ns = RESERVATION_WARMUP_NS + seconds * 10**9
    with closing(create_network(ChannelSettings(model=model), Surroundings())) as network:
        for step in broadcasts(line, RATE_HZ, BYTES, end_ns, seed=1, periodic=True):
            began = time.process_time()
            network.advance(step)
            spent += (time.process_time() - began) * (step.start_ns >= RESERVATION_WARMUP_NS)
    return spent / seconds


if __name__ == "__main__":
    sizes = (FEW, 10), (MORE, 3), (MANY, 1)
    rounds = [{m: [cost(m, *size) for size in sizes] for m in MODELS} for _ in range(ROUNDS)]
    for model in MODELS:
        few = median(one[model][0] for one in rounds)
        ratio = median(one[model][0] / one["80211p"][0] for one in rounds)
        growth = median(one[model][2] / one[model][1] for one in rounds)
        print(
            f"{model}: {1000 * few:.1f} ms per simulated second at {FEW} stations, "
            f"{ratio:.2f}× 80211p; {growth:.1f}× from {MORE:,} to {MANY:,} stations"
        )
