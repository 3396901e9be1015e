"""The wall time and peak memory of a command."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from bridge.traffic.install import binary


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(*command: str | Path) -> Cost:
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Cost(time.perf_counter() - began, usage.ru_maxrss / 1024)


def bridge_command(*arguments: str | Path) -> Cost:
    return measure(sys.executable, "-m", "bridge.cli", *arguments)


def bridge_run(scenario: str | Path, out: Path, *settings: str) -> Cost:
    options = (f"--set={setting}" for setting in settings)
    return bridge_command("run", scenario, "--out", out, "--overwrite", *options)


def sumo_command(run: Path) -> list[str]:
    """Plain sumo with a run's demand and devices."""
    return [binary("sumo"), "-c", str(run / "sumo" / "run.sumocfg"), "--no-step-log", "-W"]
