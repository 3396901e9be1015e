"""What a run's page says of its TraCI script."""

from typing import Any

from bridge.report.page import Block, Section, table, text
from bridge.study.runs.values import frame
from bridge.study.statistics.kpis import number, percent

_WAYS = {
    "report": "radio: answered from reports",
    "command": "radio: sent to a vehicle",
    "wired": "wire: read",
    "wired_command": "wire: command",
    "truth": "the truth",
    "subscription": "as each variable's getter",
    "experimenter": "the experimenter's",
}


def script_sections(summary: dict[str, Any]) -> list[Section]:
    if not (script := summary.get("script")):
        return []
    calls = [
        {"call": call, "way": way, "count": count}
        for key, way in _WAYS.items()
        for call, count in script["calls"][key].items()
    ]
    blocks = [text(_knowledge(script)), text(_commands(script["commands"]))]
    if script["truth"]:
        caption = "Lines that bypassed the radio. With them the script does better than it could."
        blocks.append(_table("script-truth", caption, script["truth"]))
    else:
        blocks.append(text("No call was answered from the truth."))
    if calls:
        blocks.append(_table("script-calls", "The way that each of its calls went.", calls))
    return [Section("Script", blocks)]


def _knowledge(script: dict[str, Any]) -> str:
    reports, ages = script["reports"], script["age_s"]
    words = (
        f"The script knew {percent(script['known_share'] or 0)} of the vehicles on the road. "
        f"Of {reports['sent']:,} reports, of up to {reports['bytes']} bytes, "
        f"{reports['received']:,} arrived."
    )
    if not ages:
        return words
    return (
        f"{words} {percent(ages['current_share'])} of its answers were from the current step. "
        f"Their age was {number(ages['mean'])} s on average, {number(ages['p95'])} s at the 95th "
        f"percentile and {number(ages['max'])} s at most."
    )


def _commands(commands: dict[str, Any]) -> str:
    if commands["dropped"]:
        return f"Its {commands['dropped']:,} control commands were dropped, as in a baseline."
    if not (issued := commands["issued"]):
        return "It sent no command to a vehicle."
    done, delay = commands["carried_out"], commands["delay_s_mean"]
    after = f", after {number(delay)} s on average" if done else ""
    lost = issued - done - commands["refused"] - commands["unconnected"]
    return (
        f"Of {issued:,} commands to vehicles, {done:,} were carried out{after}. "
        f"{commands['unconnected']:,} were for vehicles without a radio, SUMO refused "
        f"{commands['refused']:,}, and {lost:,} never arrived or were replaced on the way."
    )


def _table(name: str, caption: str, rows: list[dict[str, Any]]) -> Block:
    shown = [row | {"count": f"{row['count']:,}"} for row in rows]
    return table(name, caption, shown, frame(rows, list(rows[0])))
