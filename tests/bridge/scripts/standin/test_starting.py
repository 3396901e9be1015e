"""However a script starts SUMO, and however it ends."""

import os
import sys

import pytest
import traci_scripts as scripts

import bridge
from bridge import InputError, RunError
from bridge.scripts.standin.command_line import parse

STARTS = {
    "libsumo": "import libsumo as traci; traci.start(SUMO)",
    "a window": "traci.start(['/opt/bin/sumo-gui', '-SQ', *SUMO[1:]]); traci.gui.setZoom('V', 9)",
    "SUMO_HOME": """
        import os, sys; sys.path.insert(0, os.environ["SUMO_HOME"] + "/tools")
        import sumolib; traci.start([sumolib.checkBinary("sumo-gui"), *SUMO[1:]])""",
    "its own process": """
        import subprocess
        sumo = subprocess.Popen([*SUMO, "--remote-port", "8813"]); traci.init(8813)
        atexit.register(sumo.wait)""",
}


@pytest.mark.parametrize("start", STARTS.values(), ids=STARTS)
def test_ways_to_start(start, tmp_path, monkeypatch):
    monkeypatch.delenv("SUMO_HOME", raising=False)
    body = f"\n        {start.strip()}\n        traci.simulationStep(54020)"
    run = scripts.bridged(scripts.write(tmp_path, body))
    assert run.kpi["inserted"] > 5 and run.summary["warnings"] == []
    assert (tmp_path / "trips.xml").exists()


def test_a_command_line_is_read_as_sumo_reads_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    options = parse(["-Sc", "a.sumocfg", "--time-to-teleport", "-1", "--random", "-e=9"])
    config = str(tmp_path / "a.sumocfg")
    assert options == {
        "configuration-file": config,
        "time-to-teleport": "-1",
        "random": "true",
        "end": "9",
    }


@pytest.mark.parametrize(
    ("body", "error", "words"),
    [
        ("traci.init(8813)", InputError, r"runner.py:\d+: .* Change this line to traci.start"),
        ("pass", InputError, "ended without starting SUMO"),
        ("traci.start(['sumo', '-c', 'x.sumocfg'])", InputError, "x.sumocfg does not exist"),
        ("traci.start(SUMO); traci.simulation.loadState('x')", InputError, "--load-state"),
        ("traci.start(SUMO); raise SystemExit(3)", RunError, "exited at 54000 s with status 3"),
        ("def (", InputError, "SyntaxError"),
    ],
)
def test_what_cannot_run_says_why(body, error, words, tmp_path):
    with pytest.raises(error, match=words):
        scripts.bridged(scripts.write(tmp_path, body))


def test_an_error_shows_the_scripts_traceback_and_leaves_the_process_as_it_was(tmp_path):
    body = "import helper\ntraci.start(SUMO)\nlist(steps(3))\nhelper.ask()"
    helper = "import traci\ndef ask():\n    traci.vehicle.getSpeed('nobody')"
    script = scripts.write(tmp_path, body, files={"helper.py": helper})
    before = os.getcwd(), list(sys.path), list(sys.argv)
    with pytest.raises(RunError, match="failed at 54003 s") as caught:
        scripts.bridged(script, out="run")
    files = [line.split('"')[1] for line in str(caught.value).splitlines() if "File " in line]
    assert files == [str(script), str(tmp_path / "helper.py")]
    assert "Vehicle 'nobody' is not known" in str(caught.value)
    assert not bridge.load(tmp_path / "run").complete
    assert (os.getcwd(), sys.path, sys.argv) == before and "helper" not in sys.modules


def test_duration_ends_the_usual_loop_and_stops_any_other(tmp_path):
    body = """
        traci.start([*SUMO, "--end", "60000"])
        while traci.simulation.getMinExpectedNumber():
            traci.simulationStep()
        note(traci.simulation.getTime())
        while True:
            try:
                traci.simulationStep()
            except Exception:
                pass
    """
    run = scripts.bridged(scripts.write(tmp_path, body), scripts.IDEAL | {"duration": 9})
    assert scripts.notes(tmp_path) == [54009]
    assert ["later lines did not run" in text for text in run.summary["warnings"]] == [True]


def test_a_seed_decides_the_scripts_dice_too_and_the_summary_runs_it_again(tmp_path):
    body = """
        import random
        for episode in range(2):
            traci.start([*SUMO, "--random"])
            traci.simulationStep(54020)
            note([random.random(), traci.vehicle.getIDList()])
            traci.close()
    """
    script = scripts.write(tmp_path, body)
    run = scripts.bridged(script, seed=5, out="run")
    first = scripts.notes(tmp_path)
    again = bridge.run(run.folder / "summary.json", out=run.folder, overwrite=True)
    assert scripts.notes(tmp_path) == first and first[0][1] != first[1][1]
    assert again.summary["digest"] == run.summary["digest"]


def test_a_users_folder_named_episodes_is_kept(tmp_path):
    script = scripts.write(tmp_path, "traci.start(SUMO)", files={"run/episodes/mine.csv": "1"})
    with pytest.raises(InputError, match="is in the way"):
        scripts.bridged(script, out="run", overwrite=True)
    assert (tmp_path / "run/episodes/mine.csv").read_text() == "1"
