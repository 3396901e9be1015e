"""Reports: one offline HTML file for a run or a sweep."""

from pathlib import Path

from bridge.errors import InputError, RunError

__all__ = ["write_report"]


def write_report(folder: str | Path, kpi: str | None = None, better: str | None = None) -> Path:
    """Write `folder/report.html`, with its figures and tables as files in `folder/report/`.

    A sweep is judged by its scenario's headline KPI, or by `kpi`, of which `better` says
    whether `higher` or `lower` is better.
    """
    from bridge.report.page import write_page
    from bridge.report.style import styled

    folder = Path(folder)
    with styled():
        if (folder / "sweep.json").is_file():
            from bridge.report.stress_page import stress_page
            from bridge.report.sweep_page import sweep_page
            from bridge.study.statistics.analysis import Results

            results = Results(folder, kpi, better)
            page = stress_page(results) if results.record.search else sweep_page(results)
        elif (folder / "summary.json").is_file() or (folder / "incomplete.json").is_file():
            from bridge.report.run_page import run_page

            if kpi or better:
                raise InputError(f"{folder} holds one run. --kpi and --better are for a sweep.")
            page = run_page(folder)
        else:
            raise InputError(
                f"{folder} has no summary.json or sweep.json. Name the --out of a run or a sweep."
            )
    try:
        return write_page(page, folder)
    except OSError as error:
        raise RunError(f"The report cannot be written in {folder}: {error.strerror}.") from None
