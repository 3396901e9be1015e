"""A sweep from start to end: plan it, make the runs that are missing, refine it."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import polars as pl

from bridge.errors import InputError
from bridge.study.runs.making import Maker, Means, making
from bridge.study.runs.plan import Plan
from bridge.study.runs.spec import command_line, load_study, study_text
from bridge.study.runs.values import as_option, plain
from bridge.study.search.refining import finer_levels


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
    means = Means(jobs, scheduler, timeout, progress)
    settings, vary = plain(settings or {}), plain(vary or {})
    if both := sorted(settings.keys() & vary.keys()):
        raise InputError(f"'{both[0]}' is both set and varied. Remove one of them.")
    plan = Plan(load_study(source, settings, vary, baseline, seeds=seeds, refine=refine))
    options: list[object] = []
    for key, levels in vary.items():
        options += ["--vary", f"{key}={','.join(map(as_option, levels))}"]
    options += ["--baseline"] * baseline + ["--refine", plan.study.refine] * bool(plan.study.refine)
    options += ["--seeds", plan.study.seeds, "--out", out]
    plan.record.command = command_line("sweep", source, settings, *options)
    plan.record.study_file = study_text(source)
    with making(plan, out, means) as maker:
        maker.make()
        _refine(plan, maker)
        return maker.folder.table(plan.record)


def _refine(plan: Plan, maker: Maker) -> None:
    for _ in range(plan.study.refine):
        if not (finer := finer_levels(plan.record, maker.folder)):
            maker.say("There is no breaking point to refine.")
            return
        for series, levels in finer:
            plan.add(series, levels)
        maker.say("Refining the levels around each breaking point.")
        maker.make()
