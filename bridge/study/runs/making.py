"""Makes the runs of a plan that a folder lacks, in as many rounds as the plan grows."""

import errno
import math
import os
import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from bridge.errors import InputError, RunError, warn
from bridge.study.runs.cluster import run_on_cluster
from bridge.study.runs.folder import REQUIREMENTS, SweepFolder
from bridge.study.runs.job import Job, Outcome
from bridge.study.runs.local import cores, run_locally
from bridge.study.runs.plan import Plan
from bridge.study.runs.progress import Meter
from bridge.study.runs.warnings import run_warnings


@dataclass(frozen=True)
class Means:
    """Where and how runs are made. None of it changes a result."""

    jobs: int | None
    scheduler: str | None
    timeout: float
    progress: bool

    def __post_init__(self) -> None:
        if self.jobs is not None and self.jobs < 1:
            raise InputError(
                f"--jobs is {self.jobs}. Give 1 or more, or leave it out to use every core."
            )
        if math.isnan(self.timeout) or self.timeout <= 0:
            raise InputError(f"--timeout is {self.timeout:g}. Give a number of seconds above 0.")


class Maker:
    def __init__(self, plan: Plan, folder: SweepFolder, means: Means, lock: Sequence[int]) -> None:
        self.plan, self.folder = plan, folder
        self._means, self._lock, self._meter = means, lock, Meter(means.progress)
        self._seen: set[str] = set()
        self.say = self._meter.say

    def make(self, later: int = 0) -> None:
        """The runs that were planned since the last call. `later` is a guess at those to come."""
        record, folder = self.plan.record, self.folder
        jobs = [job for job in self.plan.jobs.values() if job.key not in self._seen]
        self._seen.update(self.plan.jobs)
        missing = [job for job in jobs if not folder.is_whole(job.key)]
        for job in missing:
            if names := folder.result(job.key).get("damaged"):
                self.say(f"Making runs/{job.key} again: {', '.join(names)} is missing or damaged.")
        missing.sort(key=lambda job: job.seed)  # So that a sweep cut short has whole curves.
        if not record.search:
            done = len(jobs) - len(missing)
            self.say(f"{len(jobs)} runs: {done} already done, {len(missing)} to go.")
        folder.write_record(record)
        folder.write_table(record)
        if missing:
            try:
                self._complete(missing, later)
            finally:
                folder.write_table(record)

    def _complete(self, jobs: list[Job], later: int) -> None:
        due = 0.0
        with self._meter.counting(len(jobs), later), closing(self._run(jobs)) as ended:
            for job, outcome in ended:
                self.folder.finish(job.key, outcome)
                self._meter.count(job, outcome)
                if os.strerror(errno.ENOSPC) in outcome.error:
                    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
                if (start := time.monotonic()) > due:
                    self.folder.write_table(self.plan.record)
                    due = start + 100 * (time.monotonic() - start)  # At most 1% of the time.

    def _run(self, jobs: list[Job]) -> Generator[tuple[Job, Outcome], None, None]:
        means = self._means
        if means.scheduler:
            return run_on_cluster(jobs, self.folder, means.timeout, means.scheduler, self.say)
        return run_locally(jobs, self.folder, means.timeout, means.jobs or cores(), self._lock)


@contextmanager
def making(plan: Plan, out: str | Path, means: Means) -> Iterator[Maker]:
    """Holds the folder, and at the end passes on the warnings of the runs."""
    folder = SweepFolder(out)
    with folder.claim(plan.record.scenario) as lock:
        try:
            (folder.path / REQUIREMENTS).unlink(missing_ok=True)  # They were another command's.
            yield Maker(plan, folder, means, lock)
        except OSError as error:
            raise RunError(
                f"The sweep in {folder.path} stopped: {error}. Finished runs are kept: "
                "put that right and start it again to resume."
            ) from None
        for text in run_warnings(plan.record, folder):
            warn(text)
