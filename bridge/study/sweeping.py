"""A sweep from start to end: plan it, make the runs that are missing, refine it."""

import errno
import math
import os
import shlex
import time
from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from bridge.config.text import read_text
from bridge.errors import InputError, RunError, warn
from bridge.study.runs.cluster import run_on_cluster
from bridge.study.runs.folder import SweepFolder
from bridge.study.runs.job import Job, Outcome
from bridge.study.runs.local import cores, run_locally
from bridge.study.runs.plan import Plan
from bridge.study.runs.progress import Meter
from bridge.study.runs.spec import is_study, load_study
from bridge.study.runs.values import as_option, plain
from bridge.study.runs.warnings import run_warnings
from bridge.study.statistics.curves import finer_levels

Runner = Callable[[Sequence[Job]], Generator[tuple[Job, Outcome], None, None]]


def sweep(
    source: str | Path,
    settings: Mapping[str, object] | None = None,
    *,
    out: str | Path,
    vary: Mapping[str, Sequence[object]] | None = None,
    seeds: int | None = None,
    baseline: bool = False,
    refine: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    timeout: float = 600.0,
    progress: bool = False,
) -> pl.DataFrame:
    """Run every combination of a scenario or a study file, and return a row per run.

    The arguments are the options of `v2xbridge sweep`. Runs that `out` already holds are not
    made again. A run that fails does not raise: its row has a `status` other than `ok`.
    """
    if jobs is not None and jobs < 1:
        raise InputError(f"--jobs is {jobs}. Give 1 or more, or leave it out to use every core.")
    if math.isnan(timeout) or timeout <= 0:
        raise InputError(f"--timeout is {timeout:g}. Give a number of seconds above 0.")
    settings, vary = plain(settings or {}), plain(vary or {})
    if both := sorted(settings.keys() & vary.keys()):
        raise InputError(f"'{both[0]}' is both set and varied. Remove one of them.")
    plan = Plan(load_study(source, settings, vary, baseline, seeds=seeds, refine=refine))
    plan.record.command = _command(source, settings, vary, baseline, plan, out)
    if is_study(source):
        plan.record.study_file = read_text(Path(source))[0]
    folder, meter = SweepFolder(out), Meter(progress)
    with folder.claim(plan.record.scenario) as lock:
        runner: Runner
        if scheduler:
            runner = partial(
                run_on_cluster, folder=folder, timeout=timeout, address=scheduler, say=meter.say
            )
        else:
            runner = partial(
                run_locally, folder=folder, timeout=timeout, at_once=jobs or cores(), lock=lock
            )
        try:
            _rounds(plan, folder, runner, meter)
        except OSError as error:
            raise RunError(
                f"The sweep in {folder.path} stopped: {error}. Finished runs are kept: "
                "put that right and start it again to resume."
            ) from None
        for text in run_warnings(plan.record, folder):
            warn(text)
        return folder.table(plan.record)


def _rounds(plan: Plan, folder: SweepFolder, runner: Runner, meter: Meter) -> None:
    _complete(plan, list(plan.jobs.values()), folder, runner, meter)
    for _ in range(plan.study.refine):
        known = set(plan.jobs)
        if not (finer := finer_levels(plan.record, folder)):
            meter.say("There is no breaking point to refine.")
            return
        for series, levels in finer:
            plan.add(series, levels)
        meter.say("Refining the levels around each breaking point.")
        _complete(
            plan, [j for j in plan.jobs.values() if j.key not in known], folder, runner, meter
        )


def _complete(
    plan: Plan, jobs: list[Job], folder: SweepFolder, runner: Runner, meter: Meter
) -> None:
    missing = [job for job in jobs if not folder.is_whole(job.key)]
    for job in missing:
        if names := folder.result(job.key).get("damaged"):
            meter.say(f"Making runs/{job.key} again: {', '.join(names)} is missing or damaged.")
    missing.sort(key=lambda job: job.seed)  # So that a sweep cut short has whole curves.
    meter.say(f"{len(jobs)} runs: {len(jobs) - len(missing)} already done, {len(missing)} to go.")
    folder.write_record(plan.record)
    folder.write_table(plan.record)
    if not missing:
        return
    due = 0.0
    try:
        with meter.counting(len(missing)), closing(runner(missing)) as ended:
            for job, outcome in ended:
                folder.finish(job.key, outcome)
                meter.count(job, outcome)
                if os.strerror(errno.ENOSPC) in outcome.error:
                    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
                if (start := time.monotonic()) > due:
                    folder.write_table(plan.record)
                    due = start + 100 * (time.monotonic() - start)  # At most 1% of the time.
    finally:
        folder.write_table(plan.record)


def _command(
    source: str | Path,
    settings: Mapping[str, Any],
    vary: Mapping[str, Any],
    baseline: bool,
    plan: Plan,
    out: str | Path,
) -> str:
    words = ["v2xbridge", "sweep", str(source)]
    for key, value in settings.items():
        words += ["--set", f"{key}={as_option(value)}"]
    for key, levels in vary.items():
        words += ["--vary", f"{key}={','.join(map(as_option, levels))}"]
    words += ["--baseline"] * baseline + ["--refine", str(plan.study.refine)] * bool(
        plan.study.refine
    )
    return shlex.join([*words, "--seeds", str(plan.study.seeds), "--out", str(out)])
