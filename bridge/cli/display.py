"""Tables and the progress bar. Users' names are printed as text, never as markup."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from rich import box
from rich.console import Console, JustifyMethod
from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn
from rich.table import Column, Table
from rich.text import Text

from bridge.results import Run


def number(value: object) -> str:
    if not isinstance(value, int | float):
        return "–" if value is None else str(value)
    return f"{value:,.0f}" if value == int(value) or abs(value) >= 1000 else f"{value:.4g}"


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    cells = list(rows)
    columns = []
    for i, title in enumerate(header):
        words = any(isinstance(row[i], str) for row in cells)
        justify: JustifyMethod = "left" if words else "right"
        columns.append(
            Column(
                Text(title), justify=justify, overflow="fold", no_wrap=i == 0 and len(header) > 1
            )
        )
    table = Table(*columns, box=box.SIMPLE_HEAD)
    for row in cells:
        table.add_row(*(Text(number(cell)) for cell in row))
    Console().print(table)


def print_run(run: Run) -> None:
    summary = run.summary
    config = summary["config"]
    print_table(
        (f"{summary['scenario']}, {config['variant']}", f"seed {config['seed']}"), run.kpi.items()
    )
    messages = [
        (kind, c["sent"], c["received"], sum(c["lost"].values()), c["latency_ms_mean"])
        for kind, c in summary["comm"].items()
        if c["sent"]
    ]
    if messages:
        print_table(("Message", "Sent", "Links received", "Links lost", "Latency (ms)"), messages)
    if summary["advice"]["issued"]:
        print_table(("Advice", *summary["advice"]), [("", *summary["advice"].values())])
    if script := summary.get("script"):
        calls = {way: sum(counts.values()) for way, counts in script["calls"].items()}
        print_table(("TraCI calls", "Count"), [item for item in calls.items() if item[1]])
        print(f"The script knew {script['known_share'] or 0:.0%} of the vehicles on the road.")
    if (age_ms := summary["information"]["age_ms_mean"]) is not None:
        print(f"Mean age of information: {age_ms:,.0f} ms")
    if run.kpi["waiting"] > 0.02 * run.kpi["loaded"]:
        print(
            f"{run.kpi['waiting']} vehicles were still waiting to enter. Only delay_h counts them."
        )
    print(f"Results are in {run.folder} ({summary['timing']['wall_s']:.1f} s)")


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float, float | None], None]]:
    """Yields a function of the simulated seconds done and in all. Silent unless on a terminal."""
    console = Console(stderr=True)
    if not console.is_terminal:
        yield lambda done, total: None
        return
    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TextColumn("{task.completed:.0f} s simulated"),
        TimeRemainingColumn(),
    )
    with Progress(
        *columns,
        console=console,
        transient=True,
        redirect_stdout=Console().is_terminal,  # a script's own output may be going to a file
        refresh_per_second=4,
    ) as bar:
        task = bar.add_task(title, total=None)

        def update(done: float, total: float | None) -> None:
            if abs(done - bar.tasks[0].completed) >= 1:
                bar.update(task, completed=done, total=total)

        yield update
