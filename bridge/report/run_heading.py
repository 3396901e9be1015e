"""The top of a run's page: what was run, and the figures that matter for it."""

from pathlib import PurePath
from typing import Any

from bridge.report.roadmap import read_table
from bridge.results import Run
from bridge.study.runs.values import is_number, label, look_up
from bridge.study.statistics.kpis import capital, is_built_in, kpi_named, number, percent

MOST_TILES = 11
_USUAL = ("mean_speed_kmh", "delay_h", "stops_per_km", "throughput_vph")
_IF_ANY = ("collisions", "tor_count", "mrm_count", "critical_events")
_ONLY_WITH = {
    "tor_count": "tor_count",
    "mrm_count": "tor_count",
    "speed_overrides": "speed_overrides",
    "speed_override_share": "speed_overrides",
}
"""A KPI of zero says nothing of a run in which this other one is zero too."""
_RADIOS = {
    "80211p": "802.11p radio",
    "lte-v2x": "LTE-V2X radio",
    "nr-v2x": "NR-V2X radio",
    "cellular": "mobile network",
    "ns3": "ns-3 radio",
}
_IMPAIRMENTS = {
    "loss": lambda share: f"{percent(share)} injected loss",
    "burst": lambda seconds: f"in bursts of {seconds:g} s",
    "latency": lambda seconds: f"{1000 * seconds:g} ms added latency",
    "jitter": lambda seconds: f"{1000 * seconds:g} ms jitter",
}


def title(summary: dict[str, Any]) -> str:
    """A file called run.sumocfg or runner.py says little without its folder."""
    name = str(summary["scenario"])
    for key in ("script.file", "sumo.config"):
        file = PurePath(look_up(summary["config"], key) or "")
        if name == file.stem:
            return f"{file.parent.name}/{file.name}"
    return name


def facts(run: Run) -> list[str]:
    config, stations = run.summary["config"], read_table(run, "stations")
    said = [f"service {name}" for name in config.get("services", ())]
    said += [f"app {name}" for name, app in config.get("apps", {}).items() if app["enabled"]]
    if said or config.get("variant", "managed") != "managed":
        said.insert(0, f"variant {config['variant']}")
    for kind, noun in (("vehicle", "vehicle"), ("person", "person"), ("rsu", "RSU")):
        if count := len(these := stations.filter(kind=kind)):
            share = int(these["connected"].sum()) / count if "connected" in these.columns else 0
            radios = f", {percent(share)} with a radio" if share and kind != "rsu" else ""
            said.append(f"{count:,} {noun}{'s' * (count > 1)}{radios}")
    if (demand := config.get("demand")) and any(
        flow["rate_vph"] is None for flow in demand["flows"].values()
    ):
        said.append(f"level of service {demand['los']}")
    if model := look_up(config, "channel.model"):
        said.append(_RADIOS.get(model, f"{model} channel"))
    said += [
        words(level)
        for key, words in _IMPAIRMENTS.items()
        if (level := look_up(config, f"channel.{key}"))
    ]
    forms = {
        "duration": "{:,.10g} s",
        "warmup": "{:,.10g} s of warm-up, in the charts but not in the indicators",
        "seed": "seed {}",
    }
    return said + [form.format(config[key]) for key, form in forms.items() if config.get(key)]


def own_kpis(run: Run) -> list[str]:
    """What the apps recorded, the headline first."""
    own = {*read_table(run, "metrics")["name"], *(key for key in run.kpi if not is_built_in(key))}
    return sorted(own & run.kpi.keys(), key=lambda key: (key != _headline(run), key))


def shown_kpis(run: Run) -> list[str]:
    kpis = run.kpi
    keys = dict.fromkeys([_headline(run), *own_kpis(run), *kpis])
    idle = {key for key, other in _ONLY_WITH.items() if not (kpis.get(key) or kpis.get(other))}
    return [key for key in keys if key in kpis and (key not in idle or key == _headline(run))]


def tiles(run: Run) -> list[tuple[str, str, str]]:
    kpis, headline = run.kpi, _headline(run)
    usual = [key for key in _USUAL if kpis.get(key) is not None]
    usual += [key for key in _IF_ANY if kpis.get(key)]
    own = [key for key in own_kpis(run) if key != headline and kpis[key] is not None]
    keys = dict.fromkeys([headline, *own[: MOST_TILES - 1 - len(usual)], *usual])
    better = f": {run.summary['headline']['better']} is better"
    return [
        (
            capital(kpi_named(key).name) + better * (key == headline),
            value_text(kpis.get(key)),
            "" if kpis.get(key) is None else kpi_named(key).unit,
        )
        for key in keys
    ]


def value_text(value: Any) -> str:
    return "not measured" if value is None else number(value) if is_number(value) else label(value)


def _headline(run: Run) -> str:
    return str(run.summary["headline"]["kpi"])
