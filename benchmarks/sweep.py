"""Two jobs against one, and a report on 1,000 runs: python benchmarks/sweep.py

The 1,000 runs are links to the real runs of the first part, so their tables have a real size.
"""

import argparse
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path

from timing import bridge_command

import bridge
from bridge.study.runs.folder import SweepFolder
from bridge.study.runs.plan import Plan
from bridge.study.runs.spec import load_study

SCENARIO = "no-ad-zone"


def compare_jobs(folder: Path, settings: dict[str, object]) -> bool:
    bridge.sweep(SCENARIO, settings | {"duration": 10}, out=folder / "caches")
    seconds, digests = {}, {}
    for jobs in (1, 2):
        start = time.perf_counter()
        vary = {"channel.loss": [0.5, 0.9]}
        runs = bridge.sweep(
            SCENARIO, settings, vary=vary, seeds=4, jobs=jobs, out=folder / str(jobs)
        )
        seconds[jobs], digests[jobs] = time.perf_counter() - start, runs["digest"].to_list()
        if runs["error"].count():
            sys.exit(runs["error"].drop_nulls()[0])
        print(f"{len(runs)} runs, {jobs} at a time: {seconds[jobs]:.1f} s")
    speed_up, same = seconds[1] / seconds[2], digests[1] == digests[2]
    print(f"Two jobs are {speed_up:.2f}× as fast (target 1.7×); the same digests: {same}")
    return speed_up >= 1.7 and same


def time_report(folder: Path, real_runs: list[Path], settings: dict[str, object]) -> bool:
    vary = {
        "variant": ["baseline", "managed"],
        "channel.loss": [step / 10 for step in range(10)],
        "channel.latency": [0, 0.1, 0.5, 1, 5],
    }
    plan = Plan(load_study(SCENARIO, settings, vary, seeds=10))
    (folder / "runs").mkdir(parents=True)
    SweepFolder(folder).write_record(plan.record)
    for key, run in zip(plan.jobs, cycle(real_runs)):
        (folder / "runs" / key).symlink_to(run)
    seconds, megabytes = bridge_command("report", folder)
    print(f"Report on {len(plan.jobs):,} runs: {seconds:.1f} s (target 30 s), ", end="")
    print(f"{megabytes:.0f} MB (target 1,000 MB)")
    return seconds < 30 and megabytes < 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--duration", type=float, default=300, help="simulated seconds per run")
    settings = {"duration": parser.parse_args().duration, "warmup": 0, "demand.los": "C"}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        parallel = compare_jobs(folder, settings)
        quick = time_report(folder / "large", sorted(folder.glob("1/runs/*")), settings)
    sys.exit(0 if parallel and quick else "A target was missed.")


if __name__ == "__main__":
    main()
