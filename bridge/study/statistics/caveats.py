"""What a reader must know before trusting a sweep's findings."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from bridge.errors import suggest
from bridge.study.runs.folder import SweepFolder
from bridge.study.runs.record import Record, SeriesRecord
from bridge.study.runs.values import describe
from bridge.study.statistics.curves import Curve, Samples
from bridge.study.statistics.evidence import SEQUENTIAL
from bridge.study.statistics.findings import harm, recovery, unjudged
from bridge.study.statistics.impairments import is_unimpaired
from bridge.study.statistics.intervals import ENOUGH_SEEDS, mean_interval
from bridge.study.statistics.kpis import amount, kpi_named, listed
from bridge.study.statistics.side_effects import side_effects
from bridge.study.statistics.soundness import traffic_caveats

Result = dict[str, Any]
MOST_NAMED = 5


def caveats(
    record: Record, folder: SweepFolder, curves: list[Curve], samples: Samples, kpi: str
) -> list[str]:
    results = {key: folder.result(key) for key in record.runs}
    done = [result["kpi"] for result in results.values() if result["status"] == "ok"]
    notes = [*_missing(results), *_damaged(results)]
    notes += _of_search(record, curves, samples, kpi)
    if done and kpi not in samples.kpis:
        notes.append(f"No run records headline.kpi = '{kpi}'. {suggest(kpi, samples.kpis)}")
    elif undefined := sum(run.get(kpi) is None for run in done):
        notes.append(f"{undefined} finished runs have no value for {kpi} and are left out.")
    notes += side_effects(record, _references(curves) if record.search else curves, samples, kpi)
    notes += traffic_caveats(done)
    traces = [[folder.trace(key) for key in point.runs] for point in record.points]
    notes += _idle_keys([each for each in record.series if each.role in ("", "axis")], traces)
    notes += _idle_seeds(traces)
    if record.seeds < ENOUGH_SEEDS and not record.search:
        notes.append(
            f"Too few seeds to tell an effect from chance: {record.seeds}, where "
            f"{ENOUGH_SEEDS} are the least. Add --seeds 5; finished runs are kept."
        )
    if not any(curve.paired for curve in curves):
        notes.append(
            "There is no baseline to compare with, and so no benefit or breaking point. "
            "Add --baseline, or --vary variant=baseline,managed; finished runs are kept."
        )
    return notes


def _of_search(record: Record, curves: list[Curve], samples: Samples, kpi: str) -> Iterator[str]:
    """With harm and unjudged levels, which a sweep tells in its findings."""
    if not (search := record.search):
        return
    if not search.finished:
        yield "The search is not finished: the command that started it resumes it."
    elif search.budget and len(record.runs) > search.budget - SEQUENTIAL.seeds:
        yield f"The budget of {search.budget} runs is spent. A larger one reuses these runs."
    yield from search.notes
    axes = [curve for curve in curves if curve.role == "axis"]
    own = {str(c.axis): c.levels[0] for c in [curves[0], *axes] if not c.cells[0].set}
    if impaired := {key: level for key, level in own.items() if not is_unimpaired(key, level)}:
        yield f"The scenario has {describe(impaired)} already. Each limit is of the benefit there."
    for curve in axes:
        if (cell := curve.cells[0]).set:
            change = amount(mean_interval(samples.difference(cell, kpi)), kpi, signed=True)
            yield (
                f"Along {curve.axis}, the whole benefit is that at {describe(cell.set)}, where "
                f"the service changes {kpi_named(kpi).name} by {change}."
            )
    for curve in curves:
        if curve.shares and curve.role != "together":
            estimates = [mean_interval(column) for column in curve.benefits.T]
            yield from filter(None, [harm(curve), unjudged(curve, estimates), recovery(curve)])


def _references(curves: list[Curve]) -> list[Curve]:
    """A search has so many levels that some KPI would look worse at one of them by chance."""
    return [replace(curve, axis=None, cells=curve.cells[:1]) for curve in curves[:1]]


def _missing(results: dict[str, Result]) -> Iterator[str]:
    count = Counter(result["status"] for result in results.values())
    if pending := count["pending"]:
        yield f"{pending} of {len(results)} runs are not made yet. Run the sweep to resume it."
    if failed := len(results) - count["ok"] - pending:
        yield (
            f"{failed} of {len(results)} runs failed and are left out. "
            "If they failed because of their traffic, the rest are a biased sample."
        )


def _damaged(results: dict[str, Result]) -> Iterator[str]:
    files = [f"runs/{key}/{name}" for key, r in results.items() for name in r.get("damaged", [])]
    if files:
        more = [f"{len(files) - MOST_NAMED} more"] * (len(files) > MOST_NAMED)
        yield (
            f"Missing or damaged: {listed(files[:MOST_NAMED] + more)}. What is drawn from such a "
            "file leaves its run out. Run the sweep again to make those runs anew."
        )


def _idle_keys(all_series: list[SeriesRecord], traces: list[list[str | None]]) -> Iterator[str]:
    for series in all_series:
        for key in series.keys:
            alike: dict[tuple[str, int], list[str]] = defaultdict(list)
            for cell in series.cells:
                others = json.dumps({k: level for k, level in cell.levels.items() if k != key})
                for seed, trace in enumerate(traces[cell.point]):
                    alike[others, seed] += [trace] if trace else []
            if not _all_alike(list(alike.values())):
                continue
            if series.role:
                yield f"No level of {key} changed a run at all: nothing here depends on it."
            else:
                yield (
                    f"{key} changes nothing{f' in {series.name}' * bool(series.name)}: each seed "
                    "has the same traffic and KPIs at all its levels. Check that something in "
                    "the scenario depends on it."
                )


def _idle_seeds(traces: list[list[str | None]]) -> Iterator[str]:
    if _all_alike([list(filter(None, point)) for point in traces]):
        yield (
            "The seed changes nothing: all seeds give the same traffic and KPIs. The intervals "
            "therefore describe this one case, and say nothing of other traffic."
        )


def _all_alike(groups: list[list[str]]) -> bool:
    compared = [group for group in groups if len(group) > 1]
    return bool(compared) and all(len(set(group)) == 1 for group in compared)
