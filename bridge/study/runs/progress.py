"""A sweep's progress on standard error: a bar in a terminal, a line per run in a log."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from bridge.study.runs.job import Job, Outcome
from netsim_adapters.arrays.cache import cache_folder


class Meter:
    def __init__(self, shown: bool) -> None:
        self._console = Console(stderr=True, quiet=not shown, markup=False, highlight=False)
        self._bar = Progress(
            BarColumn(),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
            TextColumn("{task.description}"),
            console=self._console,
            disable=not (shown and (self._console.is_terminal or self._console.is_jupyter)),
            refresh_per_second=2,
            transient=True,
        )
        self._done, self._seconds = 0, 0.0

    def say(self, text: str) -> None:
        self._console.print(text, soft_wrap=True, emoji=False)

    @contextmanager
    def counting(self, runs: int, later: int = 0) -> Iterator[None]:
        """The count goes on from the last. `later` is a guess at the runs that will follow."""
        self._total, self._guessed = self._done + runs + later, bool(later)
        self._start = time.monotonic() - self._seconds
        if not (self._done or self._bar.disable or (cache_folder() / "kernels").exists()):
            self.say("The first runs compile kernels, and take longer. Those are kept.")
        self._task = self._bar.add_task("", total=self._total, completed=self._done)
        with self._bar:
            yield
        self._bar.remove_task(self._task)

    def count(self, job: Job, outcome: Outcome) -> None:
        self._done += 1
        self._seconds = time.monotonic() - self._start
        seconds = round(self._seconds / self._done * (self._total - self._done))
        left = f"{'about ' * self._guessed}{timedelta(seconds=seconds)} remaining"
        self._bar.update(self._task, completed=self._done, description=left)
        if self._bar.disable or outcome.status != "ok":
            self.say(f"{self._done}/{self._total} {outcome.status}: {job.name} ({left})")
        if outcome.error:
            self.say("  " + outcome.error.strip().splitlines()[0])
