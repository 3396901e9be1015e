"""The report of one run."""

from pathlib import Path
from typing import Any

import polars as pl

from bridge.indicators.corridors import corridors_of, sample_interval
from bridge.report import run_figures
from bridge.report.advice import palette, with_outcome
from bridge.report.page import Block, Page, Section, chart, code, table, text
from bridge.report.replay import RING_S, replay_data
from bridge.report.roadmap import RoadMap, coverage_map, event_map, lost_advice_map, read_table
from bridge.report.script_section import script_sections
from bridge.results import Run, load
from bridge.study.runs.values import describe, dotted, frame, is_number, label, look_up
from bridge.study.statistics.kpis import capital, kpi_named, number, percent
from bridge.study.statistics.soundness import traffic_caveats

TILES = ("mean_speed_kmh", "throughput_vph", "tor_count", "mrm_count", "critical_events")
FACTS = ("variant", "seed", "duration", "demand.los", "demand.mix", "channel.model")
IMPAIRMENTS = ("channel.loss", "channel.burst", "channel.latency", "channel.jitter")


def run_page(folder: Path) -> Page:
    run = load(folder)
    summary, config = run.summary, run.summary["config"]
    roads, events = RoadMap.of(run), read_table(run, "events")
    advice = with_outcome(read_table(run, "advice"))
    trajectories = read_table(run, "trajectories")
    sample = sample_interval(trajectories) or 1.0
    facts = {key: look_up(config, key) for key in FACTS if look_up(config, key) is not None}
    facts |= {key: look_up(config, key) for key in IMPAIRMENTS if look_up(config, key)}
    page = Page(
        "run",
        f"A run of {summary['scenario']}",
        [describe({key: value}) for key, value in facts.items()],
        [
            *script_sections(summary),
            Section("Replay", _replay(roads, trajectories, advice, sample)),
            Section("Traffic", _traffic(run, trajectories, events, sample)),
            Section("Takeovers and safety", _events(roads, events, _seeks_conflicts(run))),
            Section("Radio", _messages(summary.get("comm", {})) + _radio(run, roads)),
            Section("Advice", _advice(roads, advice)),
        ],
        summary.get("versions", {}),
        description=config.get("description", ""),
    )
    if not run.complete:
        page.caveats.append(f"This run is incomplete: {summary['incomplete']}")
        page.caveats.append("The page shows only what was saved before it ended.")
        return page
    page.caveats += summary.get("warnings", [])
    page.caveats += traffic_caveats([run.kpi])
    page.sections.append(Section("Indicators", _indicators(run.kpi)))
    page.sections.append(Section("Repeat this run", _repeat(summary)))
    page.tiles = [
        (capital(kpi_named(key).name), _value(run.kpi[key]), kpi_named(key).unit)
        for key in dict.fromkeys([summary["headline"]["kpi"], *TILES, "collisions"])
        if key in run.kpi
    ]
    return page


def _value(value: Any) -> str:
    return number(value) if value is None or is_number(value) else label(value)


def _replay(
    roads: RoadMap, trajectories: pl.DataFrame, advice: pl.DataFrame, sample: float
) -> list[Block]:
    if trajectories.is_empty():
        return [text("No trajectories were recorded.")]
    caption = (
        "A dot is a road user, coloured by who drives, and a triangle an RSU. A ring shows the "
        f"latest advice: for {RING_S:g} s after it arrived, or from its sending if it never does. "
        f"Drag to move the map.{roads.note}"
    )
    return [Block("replay", caption, content=replay_data(roads, trajectories, advice, sample))]


def _traffic(
    run: Run, trajectories: pl.DataFrame, events: pl.DataFrame, sample: float
) -> list[Block]:
    vehicles = read_table(run, "stations").filter(pl.col("kind") == "vehicle")["station"]
    driven = trajectories.filter(pl.col("station").is_in(vehicles.implode()))
    driven = driven.select("time", "station", "x", "y", "speed", "heading")
    corridors = corridors_of(read_table(run, "roads"), driven) if len(driven) else []
    roads = [(road, located) for road in corridors if len(located := road.locate(driven))]
    if not roads:
        return [text("No vehicle was recorded driving along a road.")]
    blocks = [
        chart(
            f"time-space-{index}",
            run_figures.time_space(road, located, events, sample),
            f"Speed, flow and events along {road.name}, by Edie's definitions. Traffic drives "
            "upwards, and the warm-up is included.",
        )
        for index, (road, located) in enumerate(roads, 1)
    ]
    caption = "The fundamental diagram, over all lanes. A dot is about 200 m of road for a minute."
    return [*blocks, chart("fundamental-diagram", run_figures.fundamental(roads, sample), caption)]


def _seeks_conflicts(run: Run) -> bool:
    return run.complete and run.kpi.get("critical_events") is not None


def _events(roads: RoadMap, events: pl.DataFrame, conflicts: bool) -> list[Block]:
    unknown = "" if conflicts else " Critical events were not measured."
    if (figure := event_map(roads, events)) is None:
        if unknown:
            return [text(f"There was no takeover request or minimum-risk manoeuvre.{unknown}")]
        return [text("There was no takeover request, minimum-risk manoeuvre or critical event.")]
    caption = f"Where events happened, those of the warm-up included.{unknown}{roads.note}"
    return [chart("events", figure, caption), table("events", "Every event.", [], events)]


def _messages(comm: dict[str, Any]) -> list[Block]:
    rows = [
        {"type": kind, "sent": counts["sent"], "received": counts["received"]}
        | {f"lost: {cause}": count for cause, count in counts["lost"].items() if count}
        | {"mean latency (ms)": counts["latency_ms_mean"]}
        for kind, counts in comm.items()
        if counts["sent"]
    ]
    if not rows:
        return [text("No message was counted.")]
    columns = sorted({key: 0 for row in rows for key in row}, key=lambda key: "latency" in key)
    data = frame(rows, columns).with_columns(pl.selectors.starts_with("lost").fill_null(0))
    shown = [{key: _value(value) for key, value in row.items()} for row in data.to_dicts()]
    caption = "Frames sent, and their links to receivers: delivered, or lost by cause."
    return [table("messages", caption, shown, data)]


def _radio(run: Run, roads: RoadMap) -> list[Block]:
    blocks = []
    if figure := coverage_map(roads, read_table(run, "coverage")):
        caption = (
            "RSU coverage: the share of their frames that reached vehicles, by 25 m square. "
            "Grey road had no vehicle with a radio within channel.horizon of an RSU."
        )
        blocks.append(chart("coverage", figure, caption + roads.note))
    if len(delivery := read_table(run, "delivery")):
        figure = run_figures.links(delivery, read_table(run, "latency"))
        caption = (
            "Delivery by distance, and latency, for each message type. Distances with fewer than "
            f"{run_figures.FEWEST_LINKS} links are left out."
        )
        blocks.append(chart("delivery-and-latency", figure, caption))
    if len(channel := read_table(run, "channel")):
        figure = run_figures.channel_load(channel)
        blocks.append(chart("channel-load", figure, "The load on the channel, second by second."))
    return blocks


def _advice(roads: RoadMap, advice: pl.DataFrame) -> list[Block]:
    if advice.is_empty():
        return [text("No advice was issued.")]
    counts = advice.group_by(pl.col("kind").cast(pl.String), "outcome").len("count")
    counts = counts.with_columns(share=pl.col("count") / pl.col("count").sum().over("kind"))
    counts = counts.sort("kind", "outcome")
    shown = [
        row | {"count": number(row["count"]), "share": percent(row["share"])}
        for row in counts.to_dicts()
    ]
    blocks = [table("advice", "What became of each kind of advice.", shown, counts)]
    if len(lost := advice.filter("lost")):
        caption = "Where the vehicles were when the advice that they never got was issued."
        figure = lost_advice_map(roads, lost, palette(advice["outcome"]))
        blocks.append(chart("advice-lost", figure, caption + roads.note))
    return blocks


def _indicators(kpis: dict[str, Any]) -> list[Block]:
    shown = [
        {"indicator": capital(kpi_named(key).title), "key": key, "value": _value(value)}
        for key, value in kpis.items()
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
