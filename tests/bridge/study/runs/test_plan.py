import shutil

import numpy as np
import pytest
from crawl_scenario import write_scenario
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import InputError, sweep
from bridge.study.runs import keys
from bridge.study.runs.plan import Plan
from bridge.study.runs.spec import load_study
from bridge.study.runs.values import as_option, parse_vary, plain

STUDY = """
format = 1
scenario = "scenario.toml"
seeds = 2
set.duration = 30
vary.messages.advice_repetition = [0.5, 0]
[baseline]

[[series]]
name = "Loss"
vary."channel.loss" = [0, 0.5]

[[series]]
name = "Bursts"
set.channel.loss = 0.5
vary.channel.burst = [0, 10]
"""


@pytest.fixture
def scenario(tmp_path):
    return write_scenario(tmp_path / "mine")


def plan(source, settings=None, vary=None, **options):
    return Plan(load_study(source, settings or {}, vary or {}, **options))


def study(scenario, text=STUDY):
    scenario.with_name("study.toml").write_text(text)
    return scenario.with_name("study.toml")


def test_exactly_the_combinations_asked_for(scenario):
    made = plan(scenario, vary={"channel.loss": [0, 1], "rsus.mast.x": [5, 9]}, seeds=3)
    assert {
        (job.config["channel"]["loss"], job.config["rsus"]["mast"]["x"], job.seed)
        for job in made.jobs.values()
    } == {(loss, x, seed) for loss in (0, 1) for x in (5, 9) for seed in (1, 2, 3)}
    assert len(made.jobs) == 12


def test_series_share_their_common_runs_and_one_baseline(scenario):
    record = plan(study(scenario)).record
    assert len(record.points) == 1 + 4 + 2
    assert {cell.baseline for series in record.series for cell in series.cells} == {0}
    assert record.points[0].values == {
        "variant": "baseline",
        "channel.loss": 0,
        "messages.advice_repetition": 0.5,
        "channel.burst": 0,
    }


def test_a_shared_baseline_still_follows_the_traffic(scenario):
    vary = {"duration": [20, 30], "channel.loss": [0, 1]}
    record = plan(scenario, vary=vary, baseline=True).record
    partners = [record.points[cell.baseline].values for cell in record.series[0].cells]
    assert [values["duration"] for values in partners] == [20, 20, 30, 30]
    assert len(record.points) == 6


def test_a_varied_baseline_pairs_level_by_level(scenario):
    record = plan(
        scenario, vary={"variant": ["baseline", "managed"], "channel.loss": [0, 1]}
    ).record
    assert [cell.baseline for cell in record.series[0].cells] == [None, None, 0, 1]
    assert len(record.points) == 4


def test_options_win_over_the_file(scenario):
    made = plan(study(scenario), {"messages.advice_repetition": 2, "duration": 9}, seeds=1)
    assert len(made.jobs) == 4
    assert {job.config["duration"] for job in made.jobs.values()} == {9}


def test_paths_in_a_study_file_are_relative_to_it(scenario):
    other = shutil.copy(scenario.with_name("cars.rou.xml"), scenario.with_name("more.rou.xml"))
    text = 'scenario = "scenario.toml"\nvary.sumo.routes = ["more.rou.xml"]'
    (job,) = plan(study(scenario, text)).jobs.values()
    assert job.config["sumo"]["routes"] == [str(other)]


@pytest.mark.parametrize("name", ["crawl.py", "cars.rou.xml", "helper.py", "lib/deep.py", "t.csv"])
def test_a_key_changes_with_the_content_of_every_input(scenario, name):
    folder = scenario.parent
    (folder / "lib").mkdir()
    for file, text in [
        ("crawl.py", "def later():\n    import helper\n"),
        ("helper.py", "from lib.deep import x\n"),
        ("lib/deep.py", "x = 1\n"),
        ("t.csv", "1\n"),
    ]:
        with (folder / file).open("a") as opened:
            opened.write(text)
    settings = {"apps.starter.params.gate": str(folder / "t.csv")}
    before = plan(scenario, settings).jobs.keys()
    (folder / name).write_text((folder / name).read_text() + "\n")
    assert plan(scenario, settings).jobs.keys() != before


def test_a_key_ignores_place_time_spelling_and_threads(scenario, tmp_path):
    before = plan(scenario, {"channel.loss": 0}).jobs.keys()
    moved = write_scenario(tmp_path / "élsewhere")
    assert plan(moved, {"channel.loss": 0.0, "channel.threaded": False}).jobs.keys() == before


def test_a_key_changes_with_installed_code(scenario, tmp_path, monkeypatch):
    package = tmp_path / "site" / "their_apps"
    metadata = tmp_path / "site" / "their_apps-1.dist-info"
    package.mkdir(parents=True)
    metadata.mkdir()
    (metadata / "METADATA").write_text("Name: their-apps\nVersion: 1\n")
    (metadata / "entry_points.txt").write_text("[v2xbridge.apps]\ntheirs = their_apps.main\n")
    (package / "__init__.py").write_text("GAIN = 1\n")
    monkeypatch.syspath_prepend(package.parent)
    code, before = keys.code_digest(), plan(scenario).jobs.keys()
    (package / "__init__.py").write_text("GAIN = 22\n")
    assert keys.code_digest() != code
    assert plan(scenario).jobs.keys() != before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"vary": {"channel.los": [0]}}, "Did you mean 'channel.loss'"),
        ({"vary": {"channel.loss": [0, 30]}}, "With channel.loss = 30: "),
        ({"vary": parse_vary(["channel.loss=0,1,0,2"])}, "decimals with a point"),
        ({"vary": {"channel.loss": []}}, "no levels"),
        ({"vary": {"channel.loss": 0.5}}, "list"),
        ({"vary": {"seed": [1, 2]}}, "--seeds"),
        ({"vary": {"duration": [9]}, "settings": {"duration": 8}}, "both set and varied"),
        ({"vary": {"variant": ["baseline"]}, "baseline": True}, "compared with itself"),
        ({"vary": {"duration": np.arange(1, 2000)}, "seeds": 99}, "limit is 100,000"),
        ({"seeds": 0}, "seeds"),
        ({"jobs": 0}, "--jobs"),
        ({"timeout": 0}, "--timeout"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(scenario, tmp_path, arguments, message):
    with pytest.raises(InputError, match=message):
        sweep(scenario, out=tmp_path / "out", **arguments)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2", r"study\.toml: format"),
        ("seeds", "seed", "Did you mean 'seeds'"),
        ('"Bursts"', '"Loss"', "same name"),
        ('"scenario.toml"', '"gone.toml"', r"gone\.toml: there is no such file"),
    ],
)
def test_a_bad_study_file_is_named(scenario, old, new, message):
    with pytest.raises(InputError, match=message):
        plan(study(scenario, STUDY.replace(old, new)))


@pytest.mark.parametrize("option", ["a", "a=", "=1", "a=1,,2"])
def test_a_bad_vary_option(option):
    with pytest.raises(InputError, match="KEY=A,B,C"):
        parse_vary([option])


TEXT = st.text("ab1 ,.=[{'é\"\\", max_size=6)
SCALARS = st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | TEXT


@settings(derandomize=True, deadline=None)
@given(st.lists(SCALARS | st.lists(SCALARS) | st.dictionaries(TEXT, SCALARS), min_size=1))
def test_the_printed_command_gives_the_same_levels(levels):
    assert parse_vary(["key=" + ",".join(map(as_option, plain(levels)))]) == {"key": levels}
