"""`v2xbridge stress`."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Option

from bridge.cli.run import ScenarioArgument, ScriptArguments, Services, given_keys
from bridge.cli.sweep import Jobs, Out, Report, Scheduler, Settings, Timeout, conclude, terminal
from bridge.errors import InputError


def stress(
    source: ScenarioArgument,
    out: Out,
    args: ScriptArguments = None,
    settings: Settings = None,
    services: Services = None,
    along: Annotated[
        list[str] | None,
        Option(metavar="KEY[=MILD:HARSH]", help="Search only along such numeric keys."),
    ] = None,
    keep: Annotated[
        float, Option(metavar="SHARE", help="The share of the benefit that must be left.")
    ] = 0.5,
    budget: Annotated[
        int | None, Option(metavar="RUNS", help="The most runs in all. Default: 60 an axis.")
    ] = None,
    seeds: Annotated[
        int | None, Option(metavar="N", help="Seeds with which to look for a benefit. Default: 5.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    timeout: Timeout = 600.0,
    report: Report = True,
    baseline: Annotated[bool, Option("--baseline", hidden=True)] = True,  # It always has one.
    vary: Annotated[list[str] | None, Option(hidden=True)] = None,
    refine: Annotated[int | None, Option(hidden=True)] = None,
) -> None:
    """Find how good the network must be for a service to keep its benefit."""
    if vary or refine:
        raise InputError(
            "A stress test chooses and refines its own levels. Name an axis with --along KEY, "
            "and fix another key with --set."
        )
    from bridge.study.stressing import stress as run_stress

    run_stress(
        source,
        given_keys(source, settings, args, services),
        out=out,
        along=along,
        keep=keep,
        budget=budget,
        seeds=seeds,
        jobs=jobs,
        scheduler=scheduler,
        timeout=timeout,
        progress=True,
    )
    _print_results(out)
    conclude(out, report)


def _print_results(out: Path) -> None:
    from rich import box
    from rich.table import Table

    from bridge.study.runs.folder import REQUIREMENTS
    from bridge.study.statistics import comparisons
    from bridge.study.statistics.analysis import Results
    from bridge.study.statistics.requirements import caption, for_reading, requirements

    results, console = Results(out), terminal()
    benefit = comparisons.benefit(results.curves[0], results.samples, results.kpi)
    others = [": ".join(finding) for finding in comparisons.others(results.curves)]
    for sentence in ["\n" + benefit, *others, *results.caveats()]:
        console.print(sentence + "\n", soft_wrap=not console.is_terminal)
    if any(curve.shares for curve in results.curves):
        rows = for_reading(requirements(results.record, results.folder, results.curves))
        table = Table(*rows[0], box=box.SIMPLE_HEAD, pad_edge=False)
        for row in rows:
            table.add_row(*row.values())
        console.print(caption(results.curves[0].keep), style="bold")
        console.print(table)
    typer.echo(f"Requirements: {out / REQUIREMENTS}")
