"""The report of one run. It leads with what the run is about, and has only what applies to it."""

from pathlib import Path
from typing import Any

import polars as pl

from bridge.indicators.corridors import sample_interval
from bridge.report.advice import with_outcome
from bridge.report.page import Block, Page, Section, chart, code, table
from bridge.report.replay import replay
from bridge.report.roadmap import RoadMap, event_map, read_table
from bridge.report.run_apps import recorded
from bridge.report.run_heading import facts, own_kpis, shown_kpis, tiles, title, value_text
from bridge.report.run_radio import advice_fates, radio
from bridge.report.run_traffic import traffic
from bridge.report.script_section import script_sections
from bridge.results import Run, load
from bridge.study.runs.values import dotted, frame, label
from bridge.study.statistics.kpis import capital, kpi_named
from bridge.study.statistics.soundness import traffic_caveats


def run_page(folder: Path) -> Page:
    run = load(folder)
    summary = run.summary
    advice = with_outcome(read_table(run, "advice"))
    trajectories, metrics = read_table(run, "trajectories"), read_table(run, "metrics")
    roads, events = RoadMap.of(run, trajectories), read_table(run, "events")
    sample = sample_interval(trajectories) or 1.0
    span = _span(read_table(run, "channel"), trajectories, metrics)
    own = own_kpis(run) if run.complete else metrics["name"].unique().sort().to_list()
    takeovers = (events["kind"] == "tor").any()
    sections = [
        Section("What the apps recorded", recorded(metrics, own, span)),
        *script_sections(summary),
        Section("Replay", replay(run, roads, trajectories, advice, sample)),
        Section("Traffic", traffic(run, roads, trajectories, events, sample)),
        Section("Takeovers and safety" if takeovers else "Safety", _events(roads, events)),
        Section("Advice", advice_fates(roads, advice)),
        Section("Radio", radio(run, roads)),
    ]
    page = Page(
        "run",
        title(summary),
        facts(run),
        [section for section in sections if section.blocks],
        summary.get("versions", {}),
        description=summary["config"].get("description", ""),
    )
    if not run.complete:
        page.caveats.append(f"This run is incomplete: {summary['incomplete']}")
        page.caveats.append("The page shows only what was saved before it ended.")
        return page
    page.tiles = tiles(run)
    page.caveats += summary.get("warnings", []) + traffic_caveats([run.kpi])
    page.sections.append(Section("Indicators", _indicators(run)))
    page.sections.append(Section("Repeat this run", _repeat(summary)))
    return page


def _span(*tables: pl.DataFrame) -> tuple[float, float]:
    """From the first time in any of them to the last."""
    times = pl.concat([each["time"].cast(pl.Float64) for each in tables]).to_numpy()
    first, last = (float(times.min()), float(times.max())) if len(times) else (0.0, 0.0)
    return first, max(last, first + 1)


def _events(roads: RoadMap, events: pl.DataFrame) -> list[Block]:
    if (figure := event_map(roads, events)) is None:
        return []
    caption = f"Where events happened.{roads.note}"
    return [chart("events", figure, caption), table("events", "Every event.", [], events)]


def _indicators(run: Run) -> list[Block]:
    kpis = run.kpi
    shown = [
        {"indicator": capital(kpi_named(key).title), "key": key, "value": value_text(kpis[key])}
        for key in shown_kpis(run)
    ]
    data = frame([{"kpi": key, "value": value} for key, value in kpis.items()], ["kpi", "value"])
    caption = "One run is one random draw. Compare variants with a sweep over several seeds."
    return [table("indicators", caption, shown, data)]


def _repeat(summary: dict[str, Any]) -> list[Block]:
    caption = f"In the run's folder, this gives the same digest ({summary['digest'][:16]}…):"
    rows = [{"key": key, "value": label(value)} for key, value in dotted(summary["config"]).items()]
    return [
        code(caption, "v2xbridge run summary.json"),
        table("settings", "Every setting.", rows, frame(rows, ["key", "value"]), folded=True),
    ]
