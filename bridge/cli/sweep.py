"""`v2xbridge sweep`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from bridge.cli.run import ScriptArguments, Services, given_keys
from bridge.errors import RunError

if TYPE_CHECKING:
    from rich.console import Console

MOST_ROWS = 60

Out = Annotated[Path, Option(metavar="DIR", help="Its folder. A sweep in it resumes.")]
Settings = Annotated[
    list[str] | None, Option("--set", metavar="KEY=VALUE", help="Set a key for all runs.")
]
Jobs = Annotated[int | None, Option(metavar="N", help="Runs at a time. Default: one per core.")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
Timeout = Annotated[
    float, Option(metavar="SECONDS", help="End a run that makes no progress for this long.")
]
Report = Annotated[bool, Option(help="Write DIR/report.html at the end.")]


def sweep(
    source: Annotated[
        str,
        typer.Argument(
            metavar="SCENARIO-or-STUDY", help="A scenario, a TraCI script or a study file."
        ),
    ],
    out: Out,
    args: ScriptArguments = None,
    settings: Settings = None,
    services: Services = None,
    vary: Annotated[
        list[str] | None, Option(metavar="KEY=A,B,C", help="Run each level of a key.")
    ] = None,
    seeds: Annotated[int | None, Option(metavar="N", help="Run seeds 1 to N. Default: 1.")] = None,
    baseline: Annotated[
        bool, Option("--baseline", help="Add a baseline that all channel levels share.")
    ] = False,
    refine: Annotated[
        int | None, Option(metavar="N", help="Halve the gap around each breaking point N times.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    timeout: Timeout = 600.0,
    report: Report = True,
) -> None:
    """Run every combination of the varied keys over several seeds, and say what they show."""
    from bridge.study.runs.values import parse_vary
    from bridge.study.sweeping import sweep as run_sweep

    run_sweep(
        source,
        given_keys(source, settings, args, services),
        out=out,
        vary=parse_vary(vary or []),
        seeds=seeds,
        baseline=baseline,
        refine=refine,
        jobs=jobs,
        scheduler=scheduler,
        timeout=timeout,
        progress=True,
    )
    _print_results(out)
    conclude(out, report)


def conclude(out: Path, report: bool) -> None:
    """Say where the results are, and fail if a run did."""
    from bridge.report import write_report
    from bridge.study.runs.folder import SweepFolder

    folder = SweepFolder(out)
    runs = folder.table(folder.read_record())
    typer.echo(f"Runs: {out / 'runs.csv'}")
    if report:
        typer.echo(f"Report: {write_report(out)}")
    if failed := (runs["status"] != "ok").sum():
        raise RunError(
            f"{failed} of {len(runs)} runs failed; the column 'error' of runs.csv says why. "
            "The same command retries them."
        )


def terminal() -> "Console":
    from rich.console import Console

    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = 200
    return console


def _print_results(out: Path) -> None:
    from rich import box
    from rich.table import Table

    from bridge.study.statistics.analysis import Results
    from bridge.study.statistics.findings import told
    from bridge.study.statistics.kpis import kpi_named
    from bridge.study.statistics.tables import level_rows

    results, console = Results(out), terminal()
    for index, series in enumerate(results.record.series):
        rows = level_rows(results, [c for c in told(results.curves) if c.series == index])
        columns = list(dict.fromkeys(column for row in rows for column in row))
        table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
        for column in columns:
            table.add_column(column, justify="right", overflow="fold")
        for row in rows[:MOST_ROWS]:
            table.add_row(*(row.get(column, "") for column in columns))
        title = f"{kpi_named(results.kpi).title}, ± half the 95% interval"
        console.print(f"\n{series.name or results.record.scenario}: {title}", style="bold")
        console.print(table)
        if len(rows) > MOST_ROWS:
            console.print(f"… and {len(rows) - MOST_ROWS} more rows, which the report has.\n")
    for sentence in results.findings()[:MOST_ROWS] + results.caveats():
        console.print(sentence + "\n", soft_wrap=not console.is_terminal)
