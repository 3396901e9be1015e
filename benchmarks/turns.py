"""Times commands against each other on a machine whose speed drifts.

Only one runs at a time, and they take short turns, so that a slow minute of the machine slows
them all. One that ends before the others starts again.
"""

import os
import signal
import subprocess
import time
from statistics import fmean

from timing import Command, Cost

_TURN_S, _POLL_S = 0.5, 0.01


class _Job:
    def __init__(self, command: Command) -> None:
        self._command = command
        self._process: subprocess.Popen[bytes] | None = None
        self._seconds = 0.0
        self.costs: list[Cost] = []

    @property
    def under_way(self) -> bool:
        return self._process is not None

    def take_turn(self) -> None:
        began = time.perf_counter()
        if self._process is None:
            self._process = subprocess.Popen(
                self._command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, process_group=0
            )
        os.killpg(self._process.pid, signal.SIGCONT)
        while (spent := time.perf_counter() - began) < _TURN_S:
            ended, status, usage = os.wait4(self._process.pid, os.WNOHANG)
            if ended:
                self._process.returncode = code = os.waitstatus_to_exitcode(status)
                self.costs.append(Cost.of(self._seconds + spent, usage))
                self._process, self._seconds = None, 0.0
                if code:
                    raise subprocess.CalledProcessError(code, self._command)
                return
            time.sleep(_POLL_S)
        os.killpg(self._process.pid, signal.SIGSTOP)
        self._seconds += spent

    def end(self) -> None:
        if self._process:
            os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()


def take_turns(*commands: Command, repeats: int = 1, finish: bool = False) -> list[Cost]:
    """Each command's mean cost, once all have run `repeats` times.

    Those under way are then killed, unless they are to `finish` because their output is wanted.
    """
    jobs = [_Job(command) for command in commands]
    try:
        while any(len(job.costs) < repeats for job in jobs):
            for job in jobs:
                job.take_turn()
        for job in jobs:
            while finish and job.under_way:
                job.take_turn()
    finally:
        for job in jobs:
            job.end()
    return [Cost(*map(fmean, zip(*job.costs, strict=True))) for job in jobs]
