"""Watching a user's scenario changes nothing: the trips are those of plain `sumo`."""

import shutil
from pathlib import Path

import pytest
import town
from town import QUICK, plain_trips, records, state_of

import bridge
from bridge.config import input_files, load_scenario
from bridge.config.sumocfg import read_sumocfg
from bridge.traffic.install import use_own_sumo

BOLOGNA = Path(__file__).parents[4] / "shared" / "scenarios" / "bologna-acosta"
GAMES = use_own_sumo() / "tools" / "game"
UNFINISHED = "tripinfo-output.write-unfinished"


def trips(run):
    return records(run.folder / "sumo" / "tripinfo.xml")


@pytest.mark.parametrize(
    ("step", "backend"), [(1, "libsumo"), (0.25, "libsumo"), (0.05, "libsumo"), (1, "traci")]
)
def test_a_scenario_with_everything_and_no_end(tmp_path, step, backend):
    # A share of rerouting devices, so that a draw for another device would show.
    options = {"step-length": step, "device.rerouting.probability": 0.5}
    config = town.write(tmp_path / "Città mia", options)
    before = state_of(config.parent)
    settings = {"sumo.backend": backend}
    run = bridge.run(config, settings, out=tmp_path / "résultats 1")
    assert state_of(config.parent) == before
    assert trips(run) == plain_trips(config, tmp_path / "plain")
    assert {"ride", "walk"} <= {tag for tag, _ in trips(run)}
    assert run.summary["config"]["seed"] == 7
    assert run.kpi["teleports"] >= 1
    assert run.kpi["arrived"] == run.kpi["loaded"] > 10
    assert run.summary["comm"]["CAM"]["received"] > 0
    stations = run.table("stations")
    assert 15 * 3600 < stations["joined"].min() <= 15 * 3600 + 1
    assert "rider" in stations["name"]

    written = records(run.folder / "sumo" / "tripinfo.xml")
    moved = shutil.move(run.folder, tmp_path / "moved") / "sumo"
    (moved / "tripinfo.xml").unlink()
    town.sumo(moved / "run.sumocfg")
    assert records(moved / "tripinfo.xml") == written


@pytest.mark.skipif(not BOLOGNA.is_dir(), reason=f"needs the Bologna scenario in {BOLOGNA}")
def test_bologna(tmp_path):
    settings = {"duration": 180, f"sumo.options.{UNFINISHED}": True}
    run = bridge.run(BOLOGNA / "run.sumocfg", QUICK | settings, out=tmp_path / "run")
    expected = plain_trips(BOLOGNA / "run.sumocfg", tmp_path / "plain", "-e=180", f"--{UNFINISHED}")
    assert len(expected) > 300
    assert trips(run) == expected == records(run.folder / "sumo" / "tripinfos.xml")
    loops = records(run.folder / "sumo" / "e1_output.xml")
    assert loops == records(tmp_path / "plain" / "e1_output.xml") != []


@pytest.mark.parametrize(
    ("name", "begin", "seconds"),
    [
        ("cross", 0, 60),  # writes from an additional file
        ("square", 0, 40),  # has its vehicles in an additional file
        ("fkk_in", 0, 30),  # a gzipped network, bicycles and pedestrians
        ("fokr_bs_demo", 54_000, 20),  # clock times and steps of 0.05 s
        ("rail", 0, 100),
        ("hiking/hiking", 0, 60),  # persons only
    ],
)
def test_scenarios_that_come_with_sumo(tmp_path, name, begin, seconds):
    config = GAMES / f"{name}.sumocfg"
    settings = {"duration": seconds, f"sumo.options.{UNFINISHED}": True}
    run = bridge.run(config, QUICK | settings, out=tmp_path / "run")
    # Plain SUMO writes beside its inputs, so it gets copies of them.
    view = Path(read_sumocfg(config)["gui-settings-file"])
    for file in [view, *input_files(load_scenario(config))]:
        copy = tmp_path / "plain" / file.relative_to(GAMES)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
    flags = f"-e={begin + seconds}", f"--{UNFINISHED}", f"--tripinfo-output={tmp_path}/t.xml"
    town.sumo(tmp_path / "plain" / f"{name}.sumocfg", *flags)
    assert trips(run) == records(tmp_path / "t.xml") != []


def test_every_way_to_write_an_option(tmp_path, monkeypatch):
    monkeypatch.setenv("DEMAND", "demand")
    text = r"""<?xml version="1.0" encoding="UTF-16"?><configuration>
        <input><n v="town.net.xml.gz"/><routes>${DEMAND}\all.rou.xml.gz</routes></input>
        <a value=" town.add.xml "/><b value="54000"/><e value="15:00:40"/><srand value="7"/>
        <time-to-teleport value="12"/><weight-files value=""/><remote-port value="8813"/>
        <gui_only><g value="lost.xml"/><osg-view value="true"/><start value="true"/></gui_only>
    </configuration>"""
    odd = town.write(tmp_path / "odd", files={"town.sumocfg": text.encode("utf-16")})
    usual = town.write(tmp_path / "usual", {"end": 54040})
    digests = [bridge.run(c, QUICK, out=c.parent / "out").digest for c in (odd, usual)]
    assert digests[0] == digests[1]


def test_a_random_seed_is_kept_so_that_the_run_can_be_repeated(tmp_path):
    config = town.write(tmp_path / "town", {"random": "true", "end": 54020})
    first, second = (bridge.run(config, QUICK, out=tmp_path / name) for name in "ab")
    assert first.digest != second.digest
    assert bridge.run(first.folder / "summary.json", out=tmp_path / "c").digest == first.digest
    seeded = (bridge.run(config, QUICK, seed=3, out=tmp_path / name).digest for name in "de")
    assert len(set(seeded)) == 1


def test_a_seed_among_the_options_of_a_built_in_scenario(tmp_path):
    settings = QUICK | {"duration": 1, "warmup": 0, "sumo.options.seed": 5}
    assert bridge.run("no-ad-zone", settings, out=tmp_path).summary["config"]["seed"] == 5


def test_a_saved_state_sets_the_begin(tmp_path):
    config = town.write(tmp_path / "town", {"save-state.times": "15:00:20", "end": 54021})
    (state,) = (bridge.run(config, QUICK, out=tmp_path / "first").folder / "sumo").glob("state*")
    config = town.write(tmp_path / "later", {"load-state": state, "begin": None})
    run = bridge.run(config, QUICK | {"duration": 40}, out=tmp_path / "second")
    assert trips(run) == plain_trips(config, tmp_path / "plain", "-e=54060") != []


@pytest.mark.parametrize("name", ["one, two", "100%41", "12:30"])
def test_folders_whose_names_sumo_would_misread(tmp_path, name):
    outputs = {"end": 54040, "summary-output": "steps.xml"}
    run = bridge.run(town.write(tmp_path / name, outputs), QUICK, out=tmp_path / f"{name} out")
    assert trips(run) == plain_trips(town.write(tmp_path / "usual", outputs), tmp_path / "plain")
    assert len(records(run.folder / "sumo" / "steps.xml")) == 40


def test_the_mesoscopic_model_is_refused(tmp_path):
    with pytest.raises(bridge.InputError, match="mesosim"):
        bridge.run(town.write(tmp_path / "town", {"mesosim": "true"}), QUICK, out=tmp_path / "out")
