import base64
import csv
import json
import re
from xml.etree import ElementTree

import polars as pl
import pytest
from synthetic_results import LOSSES, advice_table, fading, write_run, write_sweep

from bridge import InputError, write_report
from bridge.report.advice import with_outcome
from bridge.study.runs.files import csv_text


def cells(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def sweep(tmp_path_factory):
    def kpis(levels, seed):
        return None if seed == 1 and levels["channel.loss"] == 1 else fading(levels, seed)

    vary = {"variant": ["baseline", "managed"], "channel.loss": LOSSES, "demand.los": ["B", "C"]}
    folder = write_sweep(tmp_path_factory.mktemp("sweep"), kpis, vary)
    (folder / "report").mkdir()
    for name in ("figure-stale.svg", "mine.svg"):
        (folder / "report" / name).touch()
    write_report(folder)
    return folder


def test_a_sweeps_page_has_its_finding_failures_and_command(sweep):
    page = (sweep / "report.html").read_text()
    assert page.count("benefit is gone at channel.loss between 0.4 and 0.6 ") == 2
    assert "4 of 120 runs failed" in page
    assert page.count("<td>fading went wrong</td>") == 4
    assert "<pre>v2xbridge sweep fading</pre>" in page


def test_it_refers_to_nothing_outside_itself(sweep):
    targets = re.findall(r'(?:src|href)="(.{1,5})', (sweep / "report.html").read_text())
    assert len(targets) > 10
    assert all(target.startswith(("data:", "#")) for target in targets)


def test_figures_and_tables_are_in_the_page_and_beside_it(sweep):
    links = re.findall(r'download="(.*?)" href="[^,]*,(.*?)"', (sweep / "report.html").read_text())
    files = {name: base64.b64decode(content) for name, content in links}
    beside = {path.name: path.read_bytes() for path in (sweep / "report").iterdir()}
    assert beside == files | {"mine.svg": b""}
    for figure in ("sensitivity", "heat-map", "indicators", "advice", "advice-lost"):
        assert files[f"figure-{figure}.pdf"].startswith(b"%PDF")
        assert ElementTree.fromstring(files[f"figure-{figure}.svg"]).tag.endswith("svg")
    texts = list(ElementTree.fromstring(files["figure-heat-map.svg"]).itertext())
    assert [texts.count(f"+{gain}") for gain in (32, 24, 16, 8)] == [2] * 4


def test_lost_advice_is_counted_by_level_and_cause(sweep):
    rows = [row for row in cells(sweep / "report/table-advice.csv") if row["demand.los"] == "B"]
    assert [int(row["lost: injected"]) for row in rows] == [0, 10, 20, 30, 40, 40]


def test_advice_is_lost_only_if_it_was_sent_and_never_arrived():
    changes = {
        "sent": [1.0, None, 1, 1, 1],
        "received": [None, None, None, None, 2.0],
        "expired": [9.0, 9, None, 9, 9],
        "lost_to": ["range", None, "range", "late", "range"],
    }
    advice = advice_table(5, lost=5).update(pl.DataFrame(changes), include_nulls=True)
    assert with_outcome(advice)["outcome"].to_list() == [
        "lost: range",
        "never sent",
        "under way at the end",
        "lost: late",
        "delivered, not acted on",
    ]


@pytest.mark.parametrize(
    ("vary", "kpis", "expected"),
    [
        ({"channel.loss": [0, 1]}, fading, "Add --baseline"),
        ({"channel.loss": [0, 1]}, lambda *_: None, "2 of 2 runs failed"),
        ({"channel.loss": [0, 1]}, lambda *_: {"mean_speed_kmh": None}, "no run with a value"),
        ({"variant": ["baseline", "managed"]}, lambda *_: {"mean_speed_kmh": 1}, "Too few seeds"),
    ],
)
def test_a_sweep_with_little_to_show_says_why(tmp_path, vary, kpis, expected):
    assert expected in write_report(write_sweep(tmp_path, kpis, vary, seeds=1)).read_text()


def test_a_run_in_which_nothing_happened(tmp_path):
    for path in write_run(tmp_path).glob("*.parquet"):
        if path.stem != "lanes":
            pl.read_parquet(path).clear().write_parquet(path)
    page = write_report(tmp_path).read_text()
    assert re.findall("<h2>(.*)</h2>", page) == ["Radio", "Indicators", "Repeat this run"]


def test_an_incomplete_run_is_marked_and_has_no_kpis(tmp_path):
    summary = json.loads((write_run(tmp_path) / "summary.json").read_text())
    marker = {key: summary[key] for key in ("format", "scenario", "config")}
    (tmp_path / "incomplete.json").write_text(json.dumps(marker | {"incomplete": "interrupted"}))
    (tmp_path / "summary.json").unlink()
    page = write_report(tmp_path).read_text()
    assert "This run is incomplete: interrupted" in page
    assert "figure-time-space-1" in page
    assert "Mean speed" not in page


def test_a_folder_without_results_or_with_damaged_ones(tmp_path):
    with pytest.raises(InputError, match=r"no summary\.json or sweep\.json"):
        write_report(tmp_path)
    (write_run(tmp_path) / "events.parquet").write_text("cut")
    with pytest.raises(InputError, match=r"events\.parquet is damaged"):
        write_report(tmp_path)


def test_formulas_stay_text_in_a_spreadsheet_and_numbers_stay_numbers():
    table = pl.DataFrame({"=a": ["=1+1", "@x", " -2", "a=b"], "b": [-1.5, 0, 1, 2]})
    assert csv_text(table) == "'=a,b\n'=1+1,-1.5\n'@x,0.0\n' -2,1.0\na=b,2.0\n"


def test_a_reference_series_is_a_table_and_a_long_study_folds_its_side_figures(tmp_path):
    folder = write_sweep(tmp_path, seeds=3)
    record = json.loads((folder / "sweep.json").read_text())
    (whole,) = record["series"]
    one = {"set": {}, "keys": [], "cells": [whole["cells"][-1] | {"levels": {}}]}
    record["series"] = [whole | {"name": "Loss"}, one | {"name": "A"}, one | {"name": "B"}]
    (folder / "sweep.json").write_text(json.dumps(record))
    page = write_report(folder).read_text()
    assert '<details id="figure-indicators-1">' in page
    assert 'id="table-levels-2"' in page
    assert "figure-sensitivity-2" not in page


def test_a_lane_of_no_length(tmp_path):
    lanes = pl.read_parquet(write_run(tmp_path) / "lanes.parquet")
    point = lanes.with_columns(x=pl.lit([5.0, 5.0]), length=0.1)
    pl.concat([lanes, point]).write_parquet(tmp_path / "lanes.parquet")
    assert "figure-coverage" in write_report(tmp_path).read_text()
