"""What the sidelinks and `cellular` cost against `80211p`, and how that grows with the stations.

    python benchmarks/sidelink.py

There are 60 stations per km. For the channel alone, each broadcasts 220 bytes at 10 Hz, and a
figure is the median of rounds in which the models take turns. In the whole run, cars send their
CAMs and no app runs. All is in processor time.
"""

import tempfile
import time
from contextlib import closing
from pathlib import Path
from statistics import median

from timing import bridge_run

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


def whole_run(model: str, seconds: int) -> float:
    cars = "".join(
        f'<vehicle id="{n}" route="all" depart="0" departLane="{n % 3}" '
        f'departPos="{1000 * n / DENSITY + 5}" departSpeed="max"/>'
        for n in range(FEW)
    )
    files = {
        "nod.xml": '<nodes><node id="a" x="0" y="0"/><node id="b" x="15000" y="0"/></nodes>',
        "edg.xml": '<edges><edge id="road" from="a" to="b" numLanes="3" speed="40"/></edges>',
        "rou.xml": f'<routes><route id="all" edges="road"/>{cars}</routes>',
        "scenario.toml": 'sumo = { nodes = "nod.xml", edges = "edg.xml", routes = ["rou.xml"] }',
    }
    with tempfile.TemporaryDirectory() as name:
        for file, text in files.items():
            Path(name, file).write_text(text)
        keys = f"channel.model={model}", f"duration={seconds}", "messages.cam_rate=10"
        return bridge_run(name, Path(name, "out"), *keys).processor_s


if __name__ == "__main__":
    sizes = (FEW, 10), (MORE, 3), (MANY, 1)
    rounds = [{m: [cost(m, *size) for size in sizes] for m in MODELS} for _ in range(ROUNDS)]
    whole_run("80211p", 1)  # so that no model pays for compiling the rest
    runs = {model: whole_run(model, 200) for model in MODELS}
    for model in MODELS:
        few = median(one[model][0] for one in rounds)
        ratio = median(one[model][0] / one["80211p"][0] for one in rounds)
        growth = median(one[model][2] / one[model][1] for one in rounds)
        print(
            f"{model}: {1000 * few:.1f} ms per simulated second at {FEW} stations, "
            f"{ratio:.2f}× 80211p; {growth:.1f}× from {MORE:,} to {MANY:,} stations; "
            f"a whole run {runs[model] / runs['80211p']:.2f}× 80211p"
        )
