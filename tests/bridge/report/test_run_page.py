"""A run's page has what applies to it, in plain words."""

import re

import lab
import polars as pl
import pytest
import town
from matplotlib.figure import Figure
from synthetic_results import write_run

import bridge
from bridge import RoadsideApp
from bridge.report import run_apps
from bridge.report.colourings import colourings
from bridge.report.run_page import run_page
from bridge.study.statistics.kpis import kpi_named


@pytest.fixture(autouse=True)
def undrawn(monkeypatch):
    """Drawing takes most of a page's time, and other tests do it."""
    monkeypatch.setattr(Figure, "savefig", lambda *_, **__: None)


def test_a_city_without_apps(tmp_path):
    config = town.write(tmp_path / "leeds").rename(tmp_path / "leeds/run.sumocfg")
    run = bridge.run(config, {"duration": 60, "equipment.connected": 0}, out=tmp_path / "out")
    page = run_page(run.folder)
    assert page.title == "leeds/run.sumocfg" and "1 person" in page.facts
    sections = {section.title: section.blocks for section in page.sections}
    assert list(sections) == ["Replay", "Traffic", "Safety", "Indicators", "Repeat this run"]
    assert [block.name for block in sections["Traffic"]] == ["figure-traffic", "figure-speeds"]
    assert [one["name"] for one in sections["Replay"][0].content["colourings"]] == ["speed"]
    shown = str([page.tiles, sections["Indicators"][0].content, sections["Replay"][0].caption])
    assert not re.search("akeover|manoeuvre|advice|RSU", shown)


def test_it_leads_with_the_headline_and_what_the_apps_recorded(tmp_path, monkeypatch):
    class Gauge(RoadsideApp):
        def step(self):
            self.count("^a.*$", 2)
            self.record("queue_length_m", 40)

    drawn = []
    monkeypatch.setattr(run_apps, "chart", lambda name, figure, caption: drawn.append(figure))
    settings = {"duration": 5, "headline": {"kpi": "queue_length_m", "better": "lower"}}
    run = lab.run(tmp_path, lab.car("a", 0, 25), Gauge, settings=settings)
    page = run_page(run.folder)
    assert page.tiles[:3] == [
        ("Queue length: lower is better", "40", "m"),
        ("^a.*$", "10", ""),
        ("Mean speed", "90", "km/h"),
    ]
    assert page.sections[0].title == "What the apps recorded"
    mean, total = (ax.lines[0].get_ydata() for ax in drawn[0].axes)
    assert set(mean) == {40} and list(total) == [0, 2, 4, 6, 8, 10, 10]


def test_colours():
    samples = pl.DataFrame(
        {
            "time": 20.0,
            "speed": [0.0, 5, 15, 100 / 3.6],
            "automation": ["manual", "automated", "mrm", "manual"],
            "connected": [True, True, True, False],
            "informed": [19.0, 2.0, None, None],
        }
    )
    found = {name: [key[int(c)][0] for c in codes] for name, key, codes in colourings(samples)}
    assert list(found) == ["who drives", "information", "speed", "equipment"]
    assert found["speed"] == ["standing", "1 to 25 km/h", "50 to 75 km/h", "75 km/h or more"]
    assert found["information"][1:] == ["informed earlier", "not informed", "no radio"]
    assert found["equipment"][2:] == ["with a radio", "no radio"]


@pytest.mark.parametrize(
    ("key", "title"),
    [
        ("works_speed_kmh", "works speed (km/h)"),
        ("bus_travel_time_min_per_km", "bus travel time (min/km)"),
        ("cost_per_h", "cost per h"),
        ("cyclist_pet_conflicts", "cyclist conflicts by PET"),
        ("min_ttc_s", "min TTC (s)"),
        ("My_KPI 1", "My_KPI 1"),
    ],
)
def test_a_key_in_words(key, title):
    assert kpi_named(key).title == title


def test_the_map_is_of_where_the_traffic_is(tmp_path):
    lanes = pl.read_parquet(write_run(tmp_path) / "lanes.parquet")
    far = lanes.with_columns(x=pl.lit([0.0, 9000.0]), y=pl.lit([0.0, 9000.0]))
    pl.concat([lanes, far]).write_parquet(tmp_path / "lanes.parquet")
    left, _, width, _ = run_page(tmp_path).sections[0].blocks[0].content["box"]
    assert -300 < left < 0 and 1000 < left + width < 1300
