"""`v2xbridge compare`."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bridge.errors import InputError, suggest

if TYPE_CHECKING:
    from bridge.study.statistics.side_by_side import Change

_MOST_LEVELS = 3
"""Beyond them, a table for each would fill many screens."""


def compare(
    first: Annotated[Path, typer.Argument(metavar="A", help="The folder of a run or a sweep.")],
    second: Annotated[Path, typer.Argument(metavar="B", help="Another of the same kind.")],
    kpi: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Show only this KPI. Repeatable.")
    ] = None,
) -> None:
    """Show two runs or two sweeps side by side: the keys that differ, then the KPIs."""
    from bridge.cli.display import print_table
    from bridge.study.statistics.side_by_side import changes, differing_keys, read_side

    a, b = read_side(first), read_side(second)
    if a.is_sweep != b.is_sweep:
        sweep = first if a.is_sweep else second
        raise InputError(
            f"{sweep}: is a sweep, and the other a run. Name one of its runs: runs.csv lists them."
        )
    found, alone = changes(a, b)
    if not found:
        raise InputError(
            f"{first} and {second} have no finished runs at the same levels. "
            "Give both sweeps the same --vary."
        )
    known = list(dict.fromkeys(change.kpi for change in found))
    for name in kpi or ():
        if name not in known:
            raise InputError(f"--kpi: neither has '{name}'. {suggest(name, known)}")

    print(f"A is {first}, and B is {second}.")
    if keys := differing_keys(a, b):
        print_table(("Key", "A", "B"), [(key, *_told_apart(*pair)) for key, pair in keys.items()])
    else:
        print("No key differs. The contents of their files are not compared.")
    _print_changes(found, kpi, list(dict.fromkeys([a.headline, b.headline])), a.is_sweep)
    if a.is_sweep:
        print("Differences are paired by seed, with ± half their 95% interval.")
    elif a.digest == b.digest:
        print("The traffic is identical: both have the same digest.")
    else:
        print("One run is one random draw. A sweep over several seeds tells if a difference holds.")
    if alone:
        print(f"Left out, since only one of them has it: {alone} combination(s) of levels.")
    for name, side in (("A", a), ("B", b)):
        for note in side.notes:
            print(f"{name}: {note}")


def _told_apart(*values: Any) -> list[str]:
    from bridge.study.runs.values import label, labelled_files

    files = labelled_files(values)
    shown = (files.get(value, value) if isinstance(value, str) else value for value in values)
    return ["–" if value is None else label(value) for value in shown]


def _print_changes(
    found: list["Change"], wanted: list[str] | None, headlines: list[str], intervals: bool
) -> None:
    from bridge.cli.display import print_table
    from bridge.study.statistics.kpis import in_words, kpi_named

    def level(change: "Change") -> str:
        return in_words({key: v for key, v in change.levels.items() if v is not None})

    header = "A", "B", "B − A", "Verdict" if intervals else "Change"
    levels = list(dict.fromkeys(map(level, found)))
    if len(levels) > _MOST_LEVELS:
        for kpi in wanted or headlines:
            rows = [(level(c), *_cells(c, intervals)) for c in found if c.kpi == kpi]
            print_table((kpi_named(kpi).title, *header), rows)
        if not wanted:
            print("--kpi NAME shows another KPI.")
        return
    shown = sorted(found, key=lambda change: change.kpi not in headlines)
    for name in levels:
        here = [c for c in shown if level(c) == name and (not wanted or c.kpi in wanted)]
        same = [c.kpi for c in here if c.difference.low == 0 == c.difference.high]
        same = [] if wanted else [kpi for kpi in same if kpi not in headlines]
        rows = [(c.kpi, *_cells(c, intervals)) for c in here if c.kpi not in same]
        print_table((name or "KPI", *header), rows)
        if same:
            print(f"Equal in every seed: {', '.join(same)}")


def _cells(change: "Change", intervals: bool) -> tuple[str, ...]:
    from bridge.study.statistics.intervals import verdict
    from bridge.study.statistics.kpis import number, percent, with_interval

    difference = change.difference
    if math.isnan(difference.value):
        last = ""
    elif intervals:
        last = verdict(difference)
    else:
        share = difference.value / abs(change.first) if change.first else 0
        last = "+" * (share > 0) + percent(share) if share else ""
    return number(change.first), number(change.second), with_interval(difference, True), last
