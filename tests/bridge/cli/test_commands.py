"""`run`, `check`, `new` and `list`, and bad input to them."""

import json
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest
import town

import bridge

BRIEF = "--set", "duration=5", "--set", "channel.model=simple"


@pytest.mark.parametrize("name", ["run", "check"])
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("no-ad-zon", "Unknown scenario 'no-ad-zon'. Did you mean 'no-ad-zone'?"),
        ("gone.sumocfg", "gone.sumocfg: there is no such file"),
        (".", "a folder without a scenario.toml"),
        ("no-ad-zone --set chanel.loss=0.3", "Did you mean 'channel'?"),
        ("no-ad-zone --set channel.loss=30", "30% is 0.3"),
        ("no-ad-zone --set demand.los=E", "demand.los = 'E': it should be 'A', 'B', 'C' or 'D'"),
        ("no-ad-zone --set duration", "Write KEY=VALUE"),
        ("no-ad-zone --set sumo.routes=gone.xml", "gone.xml does not exist"),
        ("no-ad-zone --set sumo.options.step-length=0", "the minimum step-length is 0.001"),
        ("no-ad-zone --set sumo.netconvert.no-turnaround=1", "Did you mean 'no-turnarounds'?"),
    ],
)
def test_bad_input_gets_one_line_and_leaves_nothing(command, tmp_path, name, arguments, message):
    status, printed = command(name, *arguments.split())
    assert (status, printed.count("\n")) == (2, 1), printed
    assert message in printed
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("backend", ["libsumo", "traci"])
def test_errors_from_sumo_at_the_start_and_on_the_way(command, tmp_path, backend):
    choice = "--set", f"sumo.backend={backend}", "--set", "channel.model=simple"
    broken = town.ADDITIONAL.replace('"loop" lane="A1B1_1"', '"loop" lane="nowhere_0"')
    status, printed = command("run", town.write(tmp_path, files={"town.add.xml": broken}), *choice)
    assert (status, printed.count("\n")) == (2, 1), printed
    assert "SUMO cannot load" in printed and "nowhere_0" in printed

    late = town.ROUTES.replace('line="7" depart="15:00:10" from="A1B1"', 'depart="54010" from="X"')
    config = town.write(tmp_path, {"route-steps": 2}, {"demand/all.rou.xml.gz": late})
    status, printed = command("check", config, *choice)
    assert status == 2 and "edge 'X'" in printed
    status, printed = command("run", config, *choice, "--out", "late")
    assert status == 1 and "SUMO stopped at 540" in printed and "edge 'X'" in printed
    assert len(bridge.load("late").table("trajectories")) > 0


def test_results_are_never_overwritten_unasked(command, tmp_path):
    config = town.write(tmp_path / "town")
    assert command("run", config, *BRIEF, "--out", "out")[0] == 0
    (tmp_path / "out" / "notes.txt").write_text("mine")
    before = town.state_of(tmp_path / "out")
    status, printed = command("run", config, *BRIEF, "--out", "out")
    assert status == 2 and "--overwrite" in printed
    failing = "--set", "equipment.types=['tank']"
    assert command("run", config, *BRIEF, *failing, "--out", "out", "--overwrite")[0] == 2
    assert town.state_of(tmp_path / "out") == before
    assert command("run", config, *BRIEF, "--seed", 9, "--out", "out", "--overwrite")[0] == 0
    assert bridge.load("out").summary["config"]["seed"] == 9
    assert (tmp_path / "out" / "notes.txt").read_text() == "mine"

    assert [command("run", config, *BRIEF)[0] for _ in range(2)] == [0, 0]
    assert sorted(p.name for p in Path("results").iterdir()) == ["town-managed-1", "town-managed-2"]


def test_another_programs_folder_is_not_taken_for_results(command, tmp_path):
    config = town.write(tmp_path / "sumo")
    (tmp_path / "summary.json").write_text(json.dumps({"mean": 3}))
    before = town.state_of(tmp_path)
    for out in (".", "summary.json"):
        assert command("run", config, *BRIEF, "--out", out, "--overwrite")[0] == 2
    assert town.state_of(tmp_path) == before


def test_new_writes_a_scenario_that_works_and_a_test_that_passes(command, tmp_path):
    assert command("new", "my study")[0] == 0
    status, printed = command("check", "my study")
    assert status == 0 and "RSUs      works" in printed and "baseline, managed" in printed
    speeds = {}
    for variant in ("baseline", "managed"):
        choice = "--set", f"variant={variant}", "--set", "duration=90"
        status, printed = command("run", "my study", *choice, "--out", variant)
        assert status == 0 and "works_speed_kmh" in printed
        speeds[variant] = bridge.load(variant).kpi["works_speed_kmh"]
    assert speeds["managed"] < 0.85 * speeds["baseline"]
    tests = [sys.executable, "-m", "pytest", "-p", "no:hypothesispytest", "my study"]
    assert "2 passed" in subprocess.run(tests, capture_output=True, text=True).stdout

    Path("my study/slow_zone.py").write_text("mine")
    assert command("new", "my study")[0] == 2
    assert Path("my study/slow_zone.py").read_text() == "mine"


def test_check_warns_of_an_rsu_that_covers_no_road_and_writes_nothing(command, tmp_path, caplog):
    config = town.write(tmp_path, {"tripinfo-output": "trips.xml"})
    before = town.state_of(tmp_path)
    rsus = "rsus={near = {x = 100, y = -250}, far = {x = 100, y = -350}}"
    status, printed = command("check", config, "--set", rsus, *BRIEF)
    assert status == 0 and "54000 s to 54005 s" in printed and "Buildings 1" in printed
    (warning,) = caplog.messages
    assert "'far' covers no road" in warning and "reach of 300 m" in warning
    assert town.state_of(tmp_path) == before


def test_check_looks_at_every_variant_and_at_studies(command, tmp_path):
    Path("s.toml").write_text('base = "no-ad-zone"\nvariants.wet.rsus.first.detectors = ["x"]')
    status, printed = command("check", "s.toml")
    assert status == 2 and "variant wet: rsus.first.detectors" in printed
    Path("study.toml").write_text('scenario = "no-ad-zone"\nseeds = 3\nvary.channel.loss = [0, 1]')
    assert command("check", "study.toml") == (0, "study.toml is valid. It has 6 runs.\n")
    Path("study.toml").write_text('scenario = "no-ad-zone"\nvary.channel.loss = [0, 50]')
    assert command("check", "study.toml")[0] == 2


def test_the_gui_without_a_display(command, tmp_path, monkeypatch):
    # Without DISPLAY, sumo-gui tries :0, which the Xvfb of a test beside this one may have taken.
    monkeypatch.setenv("DISPLAY", "none")
    status, printed = command("run", town.write(tmp_path), "--gui")
    assert status == 2 and "Set DISPLAY" in printed


def test_a_missing_argument(command):
    for words in (["run"], ["sweep", "no-ad-zone"]):
        status, printed = command(*words)
        assert status == 2 and "Missing" in printed


def test_the_version_and_the_short_help(command):
    assert command("--version") == (0, f"v2x-bridge {version('v2x-bridge')}, with SUMO 1.28.0\n")
    for words in ([], ["run"], ["netsim", "serve"]):
        assert command(*words, "-h") == command(*words, "--help")
        assert command(*words, "-h")[0] == 0
