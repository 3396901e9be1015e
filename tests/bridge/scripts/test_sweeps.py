import shutil

import pytest
import town
import traci_scripts as scripts
from traci_scripts import IDEAL
from typer.testing import CliRunner

import bridge
from bridge.cli import app
from bridge.study.runs import shipping
from bridge.study.runs.plan import Plan
from bridge.study.runs.spec import load_study

BODY = """
    import os, sys, helper
    limit = float(open(sys.argv[1]).read())
    os.mkdir("made")
    with open("made/new.add.xml", "w") as file:
        file.write("<additional/>")
    traci.start([*SUMO, "-a", "town.add.xml,made/new.add.xml"])
    for _ in steps(helper.STEPS):
        for name in traci.vehicle.getIDList():
            traci.vehicle.setMaxSpeed(name, limit)
    traci.close()
    note(open("".join(["la", "te.txt"])).read())
"""
FILES = {"helper.py": "STEPS = 30", "limit.txt": "2", "late.txt": "read"}
SETTINGS = IDEAL | {"script.args": ["limit.txt"], "script.inputs": "late.txt"}


@pytest.fixture
def script(tmp_path, monkeypatch):
    written = scripts.write(tmp_path / "mine", BODY, files=FILES)
    monkeypatch.chdir(written.parent)
    return written


def jobs(script, settings=SETTINGS):
    return Plan(load_study(script, settings, {})).jobs


def test_each_run_works_on_a_copy_and_keeps_what_it_wrote(script, tmp_path):
    before = town.state_of(script.parent)
    runs = bridge.sweep(script, SETTINGS, out=tmp_path / "study", baseline=True, jobs=1)
    speeds = dict(runs.select("variant", "mean_speed_kmh").iter_rows())
    assert speeds["managed"] < 7.2 < speeds["baseline"]
    after = town.state_of(script.parent)
    assert {
        path: state for path, state in after.items() if "__pycache__" not in path.parts
    } == before
    for folder in (tmp_path / "study/runs").iterdir():
        assert scripts.notes(folder / "script") == ["read"]
        assert (folder / "script/trips.xml").exists()
        assert bridge.load(folder).summary["config"]["script"]["file"] == str(script)


def test_a_changed_input_makes_new_runs_and_an_output_does_not(script, monkeypatch):
    seen = set(jobs(script))
    scripts.bridged(script, args=["limit.txt"])
    shutil.rmtree("made")
    moved = script.parent.rename(script.parent.with_name("moved"))
    monkeypatch.chdir(moved)
    assert set(jobs(moved / script.name)) == seen
    for name in (script.name, *FILES, "town.add.xml"):
        with open(name, "a") as file:
            file.write("\n")
        new = jobs(moved / script.name)
        assert seen.isdisjoint(new), name
        seen |= set(new)


def test_a_worker_needs_none_of_the_users_files(script, tmp_path):
    (job,) = jobs(script).values()
    packed = shipping.pack_inputs(job)
    script.parent.rename(tmp_path / "away")
    outcome, results = shipping.execute_shipped(job, packed, 600, lambda: False)
    assert (outcome.status, outcome.error) == ("ok", "")
    shipping.unpack(results, tmp_path / "run")
    assert scripts.notes(tmp_path / "run/script") == ["read"]


def test_an_input_that_was_not_foreseen_is_named(script, tmp_path):
    settings = SETTINGS | {"script.inputs": []}
    (error,) = bridge.sweep(script, settings, out=tmp_path / "study", jobs=1)["error"]
    assert f"reads {script.parent / 'late.txt'}" in error and "script.inputs" in error


def test_check_starts_the_script_and_leaves_nothing(script):
    before = {*script.parent.iterdir(), script.parent / "__pycache__"}
    done = CliRunner().invoke(app, ["check", "runner.py", "--", "limit.txt"])
    assert done.exit_code == 0 and "cover-1" in done.output
    assert set(script.parent.iterdir()) <= before
