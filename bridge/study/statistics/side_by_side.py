"""Two runs, or two sweeps, side by side."""

import json
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from bridge.errors import InputError
from bridge.results import load
from bridge.study.runs.values import dotted, is_number
from bridge.study.statistics.analysis import Results
from bridge.study.statistics.intervals import Estimate, mean_interval
from bridge.study.statistics.soundness import traffic_caveats

Levels = dict[str, Any]
Kpis = dict[str, Any]


class Change(NamedTuple):
    levels: Levels
    kpi: str
    first: float
    second: float
    difference: Estimate
    """The second minus the first, seed by seed."""


@dataclass
class Side:
    """A run counts as a sweep of one point and one seed."""

    is_sweep: bool
    headline: str
    keys: dict[str, Any]
    """What all its runs have in common."""
    points: list[tuple[Levels, list[Kpis]]]
    notes: list[str]
    digest: str = ""


def read_side(folder: Path) -> Side:
    if (folder / "sweep.json").is_file():
        return _read_sweep(folder)
    if not any((folder / name).is_file() for name in ("summary.json", "incomplete.json")):
        raise InputError(f"{folder}: is not the folder of a run or a sweep. Name their --out.")
    run = load(folder)
    kpis, summary = run.kpi, run.summary
    notes = summary.get("warnings", []) + traffic_caveats([kpis])
    return Side(
        False, summary["headline"]["kpi"], _keys(summary), [({}, [kpis])], notes, run.digest
    )


def _read_sweep(folder: Path) -> Side:
    results = Results(folder)
    record, each = results.record, []
    points = [
        (point.values, [results.folder.result(key).get("kpi", {}) for key in point.runs])
        for point in record.points
    ]
    for point in record.points:
        for key in point.runs:
            with suppress(InputError, KeyError):
                each.append(_keys(load(results.folder.run_folder(key)).summary))
                break
    # A key that a sweep varies, or that its baseline changes, has several values.
    keys = {}
    for key in dict.fromkeys(key for found in each for key in found):
        values = {_text(found.get(key)): found.get(key) for found in each}
        distinct = [values[text] for text in sorted(values)]
        keys[key] = distinct[0] if len(distinct) == 1 else distinct
    keys.pop("seed", None)
    notes = results.warnings() + results.caveats()
    return Side(True, record.kpi, keys | {"seeds": record.seeds}, points, notes)


def _keys(summary: dict[str, Any]) -> dict[str, Any]:
    return dotted({**summary["config"], "versions": summary.get("versions", {})})


def differing_keys(first: Side, second: Side) -> dict[str, tuple[Any, Any]]:
    keys = dict.fromkeys([*first.keys, *second.keys])
    pairs = {key: (first.keys.get(key), second.keys.get(key)) for key in keys}
    unset: tuple[object, ...] = (None, {}, [])
    return {
        key: (a, b) for key, (a, b) in pairs.items() if a != b and not (a in unset and b in unset)
    }


def changes(first: Side, second: Side) -> tuple[list[Change], int]:
    """At the levels that both have run, and the number of points that have no partner."""
    shared = [key for key in first.points[0][0] if key in second.points[0][0]]
    found: list[Change] = []
    partnered: set[tuple[int, int]] = set()
    for i, (levels, runs) in enumerate(first.points):
        for j, (other_levels, others) in enumerate(second.points):
            if all(levels[key] == other_levels[key] for key in shared):
                partnered |= {(0, i), (1, j)}
                kpis = dict.fromkeys(kpi for run in runs + others for kpi in run)
                found += [_change(levels | other_levels, kpi, runs, others) for kpi in kpis]
    return found, len(first.points) + len(second.points) - len(partnered)


def _change(levels: Levels, kpi: str, first: list[Kpis], second: list[Kpis]) -> Change:
    """The means are of the seeds that both have, so that they differ by the difference."""
    values = np.array(
        [
            [run[kpi] if is_number(run.get(kpi)) else np.nan for run in pair]
            for pair in zip(first, second, strict=False)
        ],
        dtype=float,
    ).reshape(-1, 2)
    paired = values[np.isfinite(values).all(axis=1)]
    a, b = (mean_interval(side).value for side in (paired if len(paired) else values).T)
    return Change(levels, kpi, a, b, mean_interval(paired[:, 1] - paired[:, 0]))


def _text(value: Any) -> str:
    return json.dumps(value, sort_keys=True)
