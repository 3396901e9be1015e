"""The report of a stress test."""

from bridge.report.limits import comparisons_figure, limits_figure
from bridge.report.page import Block, Page, Section, chart, code, table, text
from bridge.report.sensitivity import kpi_title
from bridge.report.sweep_page import closing_sections, study_page
from bridge.study.runs.values import as_option, frame
from bridge.study.statistics import comparisons
from bridge.study.statistics.analysis import Analysis, Results
from bridge.study.statistics.curves import Curve, curve_for
from bridge.study.statistics.delivered import NEAR, Delivery, unimpaired
from bridge.study.statistics.kpis import capital, listed, number, percent
from bridge.study.statistics.requirements import Row, as_frame, caption, for_reading, requirements
from bridge.study.statistics.tables import level_rows

METHOD = (
    "The benefit is the service's headline indicator against the baseline's with the same seed, "
    "and the share left is the mean benefit at a level over that without the impairment. One run "
    "at every few levels shows a curve's shape; seeds then go where they narrow the interval most. "
    "A limit's interval runs from the last level that clearly keeps the share to the first that "
    "clearly does not, by paired t-tests that are stricter because the search looks repeatedly. "
    "A dip between two tested levels would go unseen. Impairments come on top of the radio's own "
    "losses and delays. The baseline suffers them too, if a trial run shows that it feels them."
)
COMPARED = {
    "radios": "Over each radio",
    "types": "Without a message type",
    "directions": "Without a direction",
}


def stress_page(results: Results) -> Page:
    curves, analysis = results.curves, results.analysis()
    rows = requirements(results.record, results.folder, curves)
    sections = [
        Section("Limits, one at a time", _limits(results, analysis, rows)),
        Section("All at once", _together(results, analysis)),
        Section("Radios, message types and directions", _compared(results, analysis)),
        Section("What the radio delivered", _delivered(results)),
    ]
    sections = [section for section in sections if section.blocks]
    page = study_page(results, sections + closing_sections(results, analysis, [text(METHOD)]))
    page.kind = "stress test"
    services = results.record.set.get("services") or []
    named = listed([services] if isinstance(services, str) else services)
    scenario = results.record.scenario  # often a file's name, such as "run"
    subject = f"{named} in the scenario '{scenario}'" if named else scenario
    page.title = results.record.title or f"{subject}: how good must the network be?"
    benefit = comparisons.benefit(curves[0], results.samples, results.kpi)
    for finding in [("", benefit), *comparisons.others(curves)]:
        page.add_finding(*finding)
    if any(curve.shares for curve in curves):
        page.answer = table(
            "requirements", caption(curves[0].keep), for_reading(rows), as_frame(rows)
        )
    return page


def _levels(results: Results, analysis: Analysis, curve: Curve, title: str) -> Block:
    name = results.record.series[curve.series].name
    data = analysis.differences.filter(series=name, kpi=results.kpi)
    words = f"{title}: {kpi_title(results.kpi)} at each level, ± half the 95% interval."
    rows = level_rows(results, [curve])
    return table(f"levels-{curve.series + 1}", words, rows, data, folded=True)


def _limits(results: Results, analysis: Analysis, rows: list[Row]) -> list[Block]:
    curves = {curve.axis: curve for curve in results.curves if curve.role == "axis"}
    axes = [(curves[row["key"]], row) for row in rows if row["runs"] and curves[row["key"]].shares]
    if not axes:
        return []
    words = (
        "The share of the benefit that is left along each axis, from mild to harsh. The dotted "
        "line is the share to be kept, and each title the limit's interval."
    )
    tables = [_levels(results, analysis, curve, capital(row["name"])) for curve, row in axes]
    return [chart("limits", limits_figure(axes), words), *tables]


def _together(results: Results, analysis: Analysis) -> list[Block]:
    if (curve := curve_for(results.curves, "together")) is None:
        return []
    first = results.record.points[curve.cells[0].point].first_seed
    rows = [
        {"operating point": comparisons.operating_point(cell) or "unimpaired"}
        | {name: value for name, value in row.items() if name not in (curve.axis, "verdict")}
        for cell, row in zip(curve.cells, level_rows(results, [curve]), strict=True)
    ]
    words = (
        "Limits found one at a time do not hold at once. These points lie inside all of them, and "
        f"were run on seeds from {first} on, which had no part in their choice."
    )
    data = analysis.differences.filter(series=curve.role, kpi=results.kpi)
    keys = " ".join(f"--set {key}={as_option(value)}" for key, value in curve.cells[-1].set.items())
    return [table("together", words, rows, data), code("The last one's settings:", keys)]


def _compared(results: Results, analysis: Analysis) -> list[Block]:
    found = {title: curve_for(results.curves, role) for role, title in COMPARED.items()}
    curves = {title: curve for title, curve in found.items() if curve and curve.shares}
    if not curves:
        return []
    words = (
        "The share of the benefit over each radio, and with every message of one type or one "
        "direction lost: v is a vehicle, and i an RSU."
    )
    tables = [_levels(results, analysis, curve, title) for title, curve in curves.items()]
    return [chart("comparisons", comparisons_figure(curves), words), *tables]


def _delivered(results: Results) -> list[Block]:
    delivered = unimpaired(results.record, results.folder)
    each = {name: delivered.of([name]) for name in delivered.types}
    shown = [
        {
            "message": name,
            f"lost within {NEAR} m": percent(delivery.loss),
            "latency, 99% (ms)": number(1000 * delivery.latency),
            "gap, 99% (s)": number(delivery.gap),
            "longest gap (s)": number(delivery.longest_gap),
        }
        for name, delivery in each.items()
    ]
    words = (
        "In the unimpaired runs. A gap is the time between two receptions from one sender within "
        f"{NEAR} m, at a sample of the stations, and includes the sender's own pauses. Times are "
        "rounded up, by at most a quarter."
    )
    rows = [{"type": name} | delivery._asdict() for name, delivery in each.items()]
    data = frame(rows, ["type", *Delivery._fields])
    return [table("delivered", words, shown, data)] * bool(shown)
