"""Times long jobs against each other on a machine whose speed drifts.

Each job runs in a process group of its own, and only one runs at a time. They take turns lap by
lap, so that a slow minute of the machine slows them all.
"""

import os
import signal
import time
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress

from timing import Cost

Job = Callable[[], None]


def end_lap() -> None:
    """A job calls this after each lap. It returns when the job has its next turn."""
    os.killpg(0, signal.SIGSTOP)


def take_turns(jobs: Mapping[str, Job]) -> dict[str, Cost]:
    """The wall time of each job's own turns, and the peak memory of its largest process."""
    running = {name: _start(job) for name, job in jobs.items()}
    seconds, costs = dict.fromkeys(jobs, 0.0), {}
    try:
        while running:
            for name, group in list(running.items()):
                began = time.perf_counter()
                os.killpg(group, signal.SIGCONT)
                _, status, usage = os.wait4(group, os.WUNTRACED)
                seconds[name] += time.perf_counter() - began
                if not os.WIFSTOPPED(status):
                    del running[name]
                    if status:
                        raise RuntimeError(f"'{name}' failed.")
                    costs[name] = Cost(seconds[name], usage.ru_maxrss / 1024)
    finally:
        for group in running.values():
            with suppress(ProcessLookupError):
                os.killpg(group, signal.SIGKILL)
    return {name: costs[name] for name in jobs}


def _start(job: Job) -> int:
    """A process that waits for its first turn."""
    if not (child := os.fork()):
        status = 1
        try:
            os.setpgid(0, 0)
            end_lap()
            job()
            status = 0
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(status)
    os.waitpid(child, os.WUNTRACED)
    return child
