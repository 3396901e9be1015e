"""Runs on this machine's cores."""

import os
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import Empty, SimpleQueue

from bridge.study.runs.folder import SweepFolder
from bridge.study.runs.job import Job, Outcome
from bridge.study.runs.shipping import execute_here


def cores() -> int:
    """Those that this process may use, which under SLURM are fewer than the machine's."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_locally(
    jobs: Sequence[Job], folder: SweepFolder, timeout: float, at_once: int, lock: Sequence[int]
) -> Generator[tuple[Job, Outcome], None, None]:
    """Each job as it ends. Closing the generator kills the runs that are under way."""
    stop = threading.Event()
    pool = ThreadPoolExecutor(at_once)
    try:
        futures = {
            pool.submit(
                execute_here, job, folder.run_folder(job.key), timeout, stop.is_set, lock
            ): job
            for job in jobs
        }
        ended: SimpleQueue[Future[Outcome]] = SimpleQueue()
        for future in futures:
            future.add_done_callback(ended.put)
        while futures:
            # Polars has Ctrl-C restart system calls, so a wait without a time limit would miss it.
            with suppress(Empty):
                future = ended.get(timeout=0.2)
                yield futures.pop(future), future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        stop.set()
        pool.shutdown()
