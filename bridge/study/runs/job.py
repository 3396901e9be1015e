"""One run in a fresh process, on this machine or on a cluster's worker."""

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from netsim_adapters.system.processes import apart, kill_family

ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "POLARS_MAX_THREADS": "1"}
"""The sweep fills the cores with runs, so thread pools within a run only cost."""
HUGE_PAGES = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}
"""SUMO chases pointers all over its heap, which huge pages make cheaper. Only glibc reads it."""
SAME_ORDER = {"PYTHONHASHSEED": "0"}
"""Users' code goes through sets of names, and a run must still be like its baseline."""


@dataclass(frozen=True)
class Job:
    key: str
    name: str
    seed: int
    config: dict[str, Any]
    files: dict[str, str]
    """The digest of each input file, by path."""
    code: str
    copy: str = ""
    """The folder below which a script's inputs have been copied."""


@dataclass(frozen=True)
class Outcome:
    status: str
    """`ok`, `failed` (an error), `crashed` (the process died), `timed out` or `pending`."""
    error: str = ""


def execute(
    job: Job, out: Path, timeout: float, stopped: Callable[[], bool], keep: Sequence[int] = ()
) -> Outcome:
    """Run `job` into `out`. The process holds the descriptors in `keep` open while it lives."""
    shutil.rmtree(out, ignore_errors=True)
    with tempfile.TemporaryDirectory(prefix="v2xbridge-", ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        (scratch / "config.json").write_text(json.dumps(job.config | {"seed": job.seed}), "utf-8")
        expected = {"code": job.code, "files": job.files, "copy": job.copy}
        (scratch / "expected.json").write_text(json.dumps(expected), "utf-8")
        (scratch / "pulse").touch()
        with (scratch / "log.txt").open("wb") as log:
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", "bridge.study.runs.child", name, str(out)],
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                env=ONE_THREAD | HUGE_PAGES | SAME_ORDER | os.environ,
                pass_fds=keep,
                **apart(),
            )
        with process:
            try:
                outcome = _watch(process, scratch, timeout, stopped)
            finally:
                kill_family(process)
        out.mkdir(parents=True, exist_ok=True)
        if (scratch / "log.txt").stat().st_size:
            shutil.copyfile(scratch / "log.txt", out / "log.txt")
        return outcome


def _watch(
    process: subprocess.Popen[bytes], scratch: Path, timeout: float, stopped: Callable[[], bool]
) -> Outcome:
    pulse, since = 0, time.monotonic()
    while process.returncode is None:
        if stopped():
            return Outcome("pending")
        if (latest := (scratch / "pulse").stat().st_mtime_ns) != pulse:
            pulse, since = latest, time.monotonic()
        elif time.monotonic() - since > timeout:
            return Outcome("timed out", f"The run made no progress for {timeout:g} s (--timeout).")
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.2)
    if process.returncode < 0:
        cause = signal.strsignal(-process.returncode)
        return Outcome("crashed", f"The process died of signal {-process.returncode}: {cause}.")
    with suppress(OSError, ValueError):
        return Outcome(**json.loads((scratch / "outcome.json").read_bytes()))
    return Outcome("crashed", f"The process exited midway, with status {process.returncode}.")
