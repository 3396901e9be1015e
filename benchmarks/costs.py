"""What a run costs, against plain sumo and the first release: python benchmarks/costs.py [ROW…]

Each figure compares whole commands, in the processor time of all their threads and children.
Only the city's speed is by the wall clock. `--parts` adds where the time goes.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import cached_property
from pathlib import Path

import polars as pl
from city import write_city
from release import COMMIT, first_release
from timing import BRIDGE, Command, Cost, measure, run_arguments, sumo_command
from turns import take_turns

from bridge import load

HERE = Path(__file__).resolve().parent
BOLOGNA = HERE.parents[1] / "shared" / "scenarios" / "bologna-acosta"
NO_DEVICES = "output.conflicts=false", "output.emissions=false"
_IMPORTS = (
    "from bridge.process import tune_process; tune_process(); from pydantic import BaseModel; "
    "import google.protobuf.descriptor_pool, libsumo, numba, polars, rich.table, simpy, typer"
)


class Bench:
    def __init__(self, given: argparse.Namespace, scratch: Path) -> None:
        self.given, self.scratch = given, scratch

    @cached_property
    def release(self) -> Command:
        return first_release(self.scratch, self.given.release)

    def duration(self, full: float) -> float:
        return self.given.duration or (full / 10 if self.given.short else full)

    def bologna(self, copy: str) -> Path:
        """A copy, because its configuration writes files beside itself."""
        if not (self.given.bologna / "run.sumocfg").is_file():
            sys.exit("Give --bologna: bologna/acosta from github.com/DLR-TS/sumo-scenarios.")
        (self.scratch / copy).mkdir(exist_ok=True)
        for file in filter(Path.is_file, self.given.bologna.iterdir()):
            shutil.copyfile(file, self.scratch / copy / file.name)
        return self.scratch / copy / "run.sumocfg"

    def run(
        self, program: Command, out: str, scenario: str | Path, *settings: str, warm: float = 30
    ) -> Command:
        """The command for a run. A first one of `warm` seconds has compiled its kernels."""
        command = [*program, *run_arguments(scenario, self.scratch / out, *settings)]
        command += [f"--set={setting}" for setting in self.given.set]
        measure(*command, f"--set=duration={warm}")
        return command

    def parts(self, scenario: str | Path, *settings: str) -> None:
        if self.given.parts:
            options = (f"--set={setting}" for setting in (*settings, *self.given.set))
            subprocess.run([sys.executable, HERE / "parts.py", scenario, *options], check=True)


def compare(what: str, ours: Cost, other: str, theirs: Cost) -> None:
    print(
        f"{what}: {ours.processor_s:.2f} s and {ours.megabytes:.0f} MB. That is "
        f"{ours.processor_s / theirs.processor_s:.2f} times {other}, {theirs.processor_s:.2f} s"
    )


def bologna(bench: Bench) -> None:
    end = bench.duration(1200)
    run = bench.bologna("ours"), f"duration={end}"
    plain, traci = (sumo_command("-c", bench.bologna(c), f"--end={end}") for c in ("a", "b"))
    ours, *others = take_turns(
        bench.run(BRIDGE, "out", *run), plain, [sys.executable, HERE / "subscriber.py", *traci]
    )
    for name, cost in zip(("plain sumo", "a TraCI script that reads"), others, strict=True):
        compare(f"Bologna, {end:g} s", ours, name, cost)
    bench.parts(*run)


def motorway(bench: Bench) -> None:
    run = "no-ad-zone", f"duration={bench.duration(900):g}", "warmup=0"
    ours, old = take_turns(bench.run(BRIDGE, "new", *run), bench.run(bench.release, "old", *run))
    compare(", ".join(run), ours, COMMIT, old)
    bench.parts(*run)


def app(bench: Bench) -> None:
    """In each vehicle. The costly devices are off, or the difference would drown in their noise."""
    reader = f"apps.reader.use={HERE / 'reader.py'}:Reader"
    for name, scenario in (("Bologna", bench.bologna("ours")), ("no-ad-zone", "no-ad-zone")):
        run = scenario, f"duration={bench.duration(120)}", "warmup=0", *NO_DEVICES
        costs = take_turns(
            bench.run(BRIDGE, "new", *run, reader),
            bench.run(BRIDGE, "new-without", *run),
            bench.run(bench.release, "old", *run, reader),
            bench.run(bench.release, "old-without", *run),
            finish=True,
        )
        ours, old = (
            1e6 * (a.processor_s - b.processor_s) / load(bench.scratch / out).kpi["calls"]
            for out, a, b in zip(("new", "old"), costs[::2], costs[1::2], strict=True)
        )
        print(
            f"A vehicle app in {name}: {ours:.1f} µs a call. "
            f"That is {ours / old:.2f} times {COMMIT}, {old:.1f} µs"
        )
        bench.parts(*run, reader)


def city(bench: Bench) -> None:
    end, config = bench.duration(30), write_city(bench.scratch / "city", bench.given.vehicles)
    run = config, f"duration={end}", *NO_DEVICES
    ours = measure(*bench.run(BRIDGE, "out", *run, warm=0.5))
    plain = measure(*sumo_command("-c", config, f"--end={end}"))
    stations = load(bench.scratch / "out").table("channel").select(pl.mean("stations")).item()
    compare(f"A city with {stations:.0f} stations, {end:g} s", ours, "plain sumo", plain)
    print(f"    {end / ours.seconds:.2f} times real time; plain sumo {end / plain.seconds:.2f}")
    bench.parts(*run)


def start(bench: Bench) -> None:
    run = "no-ad-zone", "duration=0.1", "warmup=0"
    commands = (
        bench.run(program, out, *run, warm=0.1)
        for out, program in (("new", BRIDGE), ("old", bench.release))
    )
    libraries = [sys.executable, "-c", _IMPORTS]
    ours, old, floor = take_turns(*commands, libraries, repeats=2 if bench.given.short else 5)
    compare("A whole run of one step", ours, COMMIT, old)
    print(f"    by the wall clock {ours.seconds:.2f} s against {old.seconds:.2f} s")
    compare("    Importing its libraries, and no more", floor, COMMIT, old)


def first(bench: Bench) -> None:
    """With an empty cache, and long enough for the kernels that only traffic calls."""
    costs = []
    for name, program in (("new", BRIDGE), ("old", bench.release)):
        cache = f"V2XBRIDGE_CACHE={bench.scratch / f'{name}-cache'}"
        run = run_arguments("no-ad-zone", bench.scratch / name, "duration=20", "warmup=0")
        costs.append(measure("env", cache, *program, *run))
    compare("The first run, which compiles", costs[0], COMMIT, costs[1])


ROWS: dict[str, Callable[[Bench], None]] = {
    row.__name__: row for row in (bologna, motorway, app, city, start, first)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"{', '.join(ROWS)}; default: all")
    parser.add_argument("--short", action="store_true", help="a tenth of each, and no first run")
    parser.add_argument("--duration", type=float, help="simulated seconds")
    parser.add_argument("--parts", action="store_true", help="also print a profile")
    parser.add_argument("--bologna", type=Path, default=BOLOGNA, help="the scenario's folder")
    parser.add_argument("--release", type=Path, help=f"a checkout of {COMMIT}; default: from git")
    parser.add_argument("--vehicles", type=int, default=10_000, help="in the city")
    parser.add_argument("--set", action="append", metavar="KEY=VALUE", default=[])
    arguments = parser.parse_args()
    if unknown := set(arguments.rows) - set(ROWS):
        parser.error(f"there is no row {', '.join(unknown)}. Choose from {', '.join(ROWS)}.")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    sys.stdout.reconfigure(line_buffering=True)
    for row in arguments.rows or [row for row in ROWS if not (arguments.short and row == "first")]:
        with tempfile.TemporaryDirectory() as folder:
            ROWS[row](Bench(arguments, Path(folder)))
