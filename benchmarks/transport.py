"""The cost of `transport=zmq`: no-ad-zone with 30% loss, in one process and in three.

    python benchmarks/transport.py [--repeats 3] [--set duration=300]

It times the whole command, start-up included, and fails if the results differ.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from timing import bridge_run

TRANSPORTS = ("inprocess", "zmq")


class Measured(NamedTuple):
    wall_s: float
    cpu_s: float  # of all its processes
    results: dict[str, Any]


def measure(transport: str, settings: list[str]) -> Measured:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "run"
        cost = bridge_run(
            "no-ad-zone", out, "channel.loss=0.3", *settings, f"transport={transport}"
        )
        summary = json.loads((out / "summary.json").read_bytes())
    return Measured(
        cost.seconds, cost.processor_s, {key: summary[key] for key in ("digest", "comm", "kpi")}
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="the fastest counts")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    arguments = parser.parse_args()
    for transport in TRANSPORTS:  # so that Numba has compiled
        measure(transport, [*arguments.set, "duration=20", "warmup=0"])
    rounds = [[measure(t, arguments.set) for t in TRANSPORTS] for _ in range(arguments.repeats)]
    local, remote = (min(runs, key=lambda run: run.wall_s) for runs in zip(*rounds, strict=True))
    print(
        f"zmq takes {remote.wall_s / local.wall_s:.2f}× the time of inprocess "
        f"({remote.wall_s:.1f} s against {local.wall_s:.1f} s), and "
        f"{remote.cpu_s / local.cpu_s:.2f}× the CPU time "
        f"({remote.cpu_s:.1f} s against {local.cpu_s:.1f} s)"
    )
    if any(run.results != local.results for runs in rounds for run in runs):
        sys.exit("The results differ.")
    print(f"The same message counts, KPIs and digest: {local.results['digest']}")


if __name__ == "__main__":
    main()
