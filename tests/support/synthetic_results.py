"""Run and sweep folders with known contents, written without a simulation."""

import json
from itertools import product

import numpy as np
import polars as pl

from bridge.study.runs.record import Cell, Point, Record, SeriesRecord

LOSSES = [0, 0.2, 0.4, 0.6, 0.8, 1]
ADVICE = {
    "id": pl.Int64,
    "app": pl.String,
    "target": pl.Int64,
    "kind": pl.String,
    **dict.fromkeys(["issued", "sent", "received", "acted", "acknowledged", "expired"], pl.Float64),
    "transmissions": pl.Int64,
    "fate": pl.String,
    "lost_to": pl.String,
    "x": pl.Float64,
    "y": pl.Float64,
}


def advice_table(count, lost):
    """Vehicle i is advised at i + 5 s. The first `lost` never hear of it."""
    rows = []
    for i in range(1, count + 1):
        row = {"id": i, "app": "a", "target": i, "kind": "toc", "issued": i + 5, "sent": i + 5}
        if i <= lost:
            row |= {"expired": i + 15, "fate": "expired", "lost_to": "injected"}
        else:
            row |= {"received": i + 5.5, "acted": i + 6, "fate": "acted"}
        rows.append(row | {"transmissions": 1, "x": 100.0 + i, "y": -1.6})
    return pl.DataFrame(rows, schema=ADVICE)


def write_map(folder, name="rsu"):
    lane = {"lane": "a_0", "edge": "a", "internal": False, "width": 3.2, "length": 1000.0}
    lanes = pl.DataFrame([lane | {"x": [0.0, 1000.0], "y": [-1.6, -1.6]}])
    lanes.write_parquet(folder / "lanes.parquet")
    lanes.select("x", "y").clear().write_parquet(folder / "buildings.parquet")
    stations = [{"station": 0, "name": name, "kind": "rsu", "x": 500.0, "y": 10.0}]
    stations += [
        {"station": i, "name": f"v{i}", "kind": "vehicle", "x": 0.0, "y": -1.6}
        for i in range(1, 91)
    ]
    pl.DataFrame(stations).write_parquet(folder / "stations.parquet")


def steady_traffic():
    """A vehicle every 2 s at 20 m/s on 1 km: 1,800 veh/h, 25 veh/km and 72 km/h."""
    rows = [
        (float(t), i, 20.0 * (t - 2 * i) + 10, -1.6, 20.0, 90.0, "manual" if i % 2 else "automated")
        for t in range(180)
        for i in range(1, 91)
        if 0 <= t - 2 * i < 50
    ]
    columns = ["time", "station", "x", "y", "speed", "heading", "automation"]
    return pl.DataFrame(rows, schema=columns, orient="row")


def write_run(folder, name="steady"):
    """`name` is used wherever a user can choose one."""
    folder.mkdir(parents=True, exist_ok=True)
    write_map(folder, name)
    seconds = np.arange(180.0)
    tables = {
        "trajectories": steady_traffic(),
        "advice": advice_table(3, lost=1),
        "roads": {"road": name, "lanes": 1, "width": 3.2, "x": [[0.0, 1000.0]], "y": [[0.0, 0.0]]},
        "events": {
            "time": [20.0, 30.0],
            "kind": ["tor", "mrm"],
            "station": 2,
            "x": 330.0,
            "y": -1.6,
        },
        "coverage": {"x": [487.5, 512.5], "y": -12.5, "links": 20, "received": [20, 10]},
        "delivery": {"type": "CAM", "distance": [12.5, 37.5], "links": 20, "received": [20, 10]},
        "latency": {"type": "CAM", "from_ms": [0.1, 50.0], "to_ms": [0.2, 60.0], "count": 15},
        "channel": {"time": seconds, "stations": 25, "frames": 100, "age_ms_mean": 150.0}
        | {"busy_ratio_mean": 0.1, "busy_ratio_max": 0.2},
    }
    for table, data in tables.items():
        pl.DataFrame(data).write_parquet(folder / f"{table}.parquet")
    summary = {
        "format": 1,
        "scenario": name,
        "headline": {"kpi": "mean_speed_kmh", "better": "higher"},
        "config": {"name": name, "seed": 1, "output": {"sample": 1.0}},
        "versions": {"v2x-bridge": "0"},
        "digest": "abc",
        "kpi": {"mean_speed_kmh": 72.0, "co2_g_per_km": None, name: -1.5},
        "comm": {"CAM": {"sent": 9, "received": 30, "lost": {"range": 10}, "latency_ms_mean": 1.0}},
    }
    (folder / "summary.json").write_text(json.dumps(summary))
    return folder


def fading(levels, seed):
    """A benefit of 40 km/h that falls linearly with loss, under far larger differences by seed."""
    benefit = (
        0 if levels.get("variant") == "baseline" else (40 + seed - 3) * (1 - levels["channel.loss"])
    )
    return {"mean_speed_kmh": 10 * seed + benefit, "tor_count": seed + benefit // 4, "empty": None}


def write_sweep(folder, kpis=fading, vary=None, seeds=5, name="fading", better="higher"):
    """`kpis(levels, seed)` gives a run's KPIs, or None for a run that failed."""
    vary = vary or {"variant": ["baseline", "managed"], "channel.loss": LOSSES}
    grid = [dict(zip(vary, levels, strict=True)) for levels in product(*vary.values())]
    points, cells = [], []
    for index, levels in enumerate(grid):
        runs = [f"{index}-seed{seed}" for seed in range(1, seeds + 1)]
        points.append(Point(values=levels, variant=levels.get("variant", "managed"), runs=runs))
        partner = levels | {"variant": "baseline"}
        baseline = grid.index(partner) if partner in grid and partner != levels else None
        cells.append(Cell(levels=levels, point=index, baseline=baseline))
        for seed, key in enumerate(runs, 1):
            _write_member(folder / "runs" / key, levels, kpis(levels, seed), name)
    record = Record(
        title=name,
        scenario=name,
        kpi="mean_speed_kmh",
        better=better,
        seeds=seeds,
        columns=list(vary),
        series=[SeriesRecord(name="", set={}, keys=list(vary), cells=cells)],
        points=points,
        command=f"v2xbridge sweep {name}",
    )
    (folder / "sweep.json").write_text(record.model_dump_json())
    return folder


def _write_member(run, levels, kpi, name):
    run.mkdir(parents=True)
    outcome = {"status": "ok"} if kpi else {"status": "failed", "error": f"{name} went wrong"}
    (run / "outcome.json").write_text(json.dumps(outcome))
    (run / "summary.json").write_text(json.dumps({"format": 1, "digest": run.name, "kpi": kpi}))
    if levels.get("variant") != "baseline":
        lost = round(10 * levels.get("channel.loss", 0))
        advice_table(10, lost).write_parquet(run / "advice.parquet")
        write_map(run, name)
