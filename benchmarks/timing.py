"""What a command costs: wall time, processor time and memory."""

import os
import subprocess
import sys
import time
from pathlib import Path
from resource import struct_rusage
from typing import NamedTuple, Self

from bridge.traffic.install import binary

Command = list[str | Path]

BRIDGE: Command = [sys.executable, "-P", "-m", "bridge.cli"]


class Cost(NamedTuple):
    seconds: float
    processor_s: float  # of all its threads and children
    megabytes: float  # the peak of its largest process

    @classmethod
    def of(cls, seconds: float, usage: struct_rusage) -> Self:
        return cls(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def measure(*command: str | Path) -> Cost:
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Cost.of(time.perf_counter() - began, usage)


def run_arguments(scenario: str | Path, out: Path, *settings: str) -> Command:
    return ["run", scenario, "--out", out, "--overwrite", *(f"--set={one}" for one in settings)]


def bridge_command(*arguments: str | Path) -> Cost:
    return measure(*BRIDGE, *arguments)


def bridge_run(scenario: str | Path, out: Path, *settings: str) -> Cost:
    return bridge_command(*run_arguments(scenario, out, *settings))


def sumo_command(*arguments: str | Path) -> Command:
    """The program itself, without the Python script that the wheel puts on the path."""
    return [binary("sumo"), *arguments, "--no-step-log", "--no-warnings"]
