"""A stress test from start to end: a sweep that chooses its own levels and seeds."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import polars as pl

from bridge import limits
from bridge.errors import InputError, warn
from bridge.study.runs.files import write_atomically
from bridge.study.runs.folder import REQUIREMENTS
from bridge.study.runs.making import Means, making
from bridge.study.runs.plan import Plan
from bridge.study.runs.record import SearchRecord
from bridge.study.runs.spec import Study, command_line, load_study, study_text
from bridge.study.runs.values import as_option, plain
from bridge.study.search.axes import axis_of, parse_along, usual_keys
from bridge.study.search.stages import Stages
from bridge.study.search.trials import Trials
from bridge.study.statistics.analysis import Results
from bridge.study.statistics.evidence import SEQUENTIAL
from bridge.study.statistics.requirements import as_frame, requirements


def stress(
    source: str | Path,
    settings: Mapping[str, object] | None = None,
    *,
    out: str | Path,
    along: Mapping[str, tuple[float, float] | None] | Sequence[str] | None = None,
    keep: float = 0.5,
    budget: int | None = None,
    seeds: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    timeout: float = 600.0,
    progress: bool = False,
) -> pl.DataFrame:
    """Search for the communication that a service needs, and return a row per axis.

    The arguments are the options of `v2xbridge stress`. `along` lists keys, or maps them to their
    mild and harsh ends. The rows are those of `out/requirements.json`.
    """
    means = Means(jobs, scheduler, timeout, progress)
    settings, keep, budget, seeds = plain([settings or {}, keep, budget, seeds])
    _check(keep, budget, seeds)
    ends = plain(along) if isinstance(along, Mapping) else parse_along(_listed(along))
    plan = Plan(_study(source, settings))
    chosen = ends or dict.fromkeys(usual_keys(plan.scenario({}).model_dump(mode="json")))
    axes = [axis_of(plan, key, each) for key, each in chosen.items()]
    record = plan.record
    record.search = SearchRecord(keep=keep, budget=budget, axes=list(chosen))
    options = _options(ends, {"--keep": keep, "--budget": budget, "--seeds": seeds, "--out": out})
    record.command = command_line("stress", source, settings, *options)
    record.study_file = study_text(source)
    with making(plan, out, means) as maker:
        Stages(Trials(maker, budget), axes, keep, not ends).run(seeds or SEQUENTIAL.seeds)
        record.search.finished = True
        maker.make()
        results = Results(out)
        rows = requirements(record, results.folder, results.curves)
        text = json.dumps(rows, indent=1, ensure_ascii=False, allow_nan=False)
        write_atomically(maker.folder.path / REQUIREMENTS, text + "\n")
        return as_frame(rows)


def _listed(along: Sequence[str] | None) -> Sequence[str]:
    return [along] if isinstance(along, str) else along or []


def _check(keep: float, budget: int | None, seeds: int | None) -> None:
    if not 0 < keep < 1:
        raise InputError(f"--keep is {keep:g}. Give a share between 0 and 1: 80% is 0.8.")
    if budget is not None and not 2 <= budget <= limits.SWEEP_RUNS:
        raise InputError(
            f"--budget is {budget}. Give 2 to {limits.SWEEP_RUNS:,} runs: about 15 show the "
            "benefit, and about 40 more search an axis."
        )
    if seeds is not None and not 1 <= seeds <= limits.SWEEP_RUNS // 10:
        raise InputError(f"--seeds is {seeds}. Give 1 to {limits.SWEEP_RUNS // 10:,}.")
    if seeds is not None and seeds < SEQUENTIAL.seeds:
        warn(f"--seeds {seeds} has no effect: a benefit takes at least {SEQUENTIAL.seeds} to show.")


def _study(source: str | Path, settings: Mapping[str, Any]) -> Study:
    """Of a study file, the scenario, its settings and its baseline."""
    study = load_study(source, settings, {}, baseline=True, seeds=1)
    if study.vary or study.series:
        warn(f"{source}: a stress test chooses its own levels, and leaves out the file's.")
    return study.model_copy(update={"vary": {}, "series": []})


def _options(ends: Mapping[str, Any], others: Mapping[str, object]) -> list[object]:
    options: list[object] = []
    for key, each in ends.items():
        options += ["--along", f"{key}={':'.join(map(as_option, each))}" if each else key]
    return options + [word for pair in others.items() if pair[1] is not None for word in pair]
