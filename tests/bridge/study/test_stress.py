"""Stress tests of real runs, of a service whose limits can be calculated."""

import json
import shlex

import pytest
from beacon_scenario import COPIES, DEADLINE, run_here, write_scenario
from crawl_scenario import start_command, wait_for

import bridge
from bridge.study.runs import making
from bridge.study.runs.folder import SweepFolder


@pytest.fixture
def scenario(tmp_path):
    return write_scenario(tmp_path / "my scénario")


def test_the_limits_are_the_calculated_ones(scenario, tmp_path, monkeypatch):
    monkeypatch.setattr(making, "run_locally", run_here)
    along = {"channel.loss": None, "channel.latency": (0, 4)}
    loss, latency = bridge.stress(scenario, out=tmp_path / "out", along=along).to_dicts()
    assert loss["low"] < 0.5 ** (1 / COPIES) < loss["high"]
    assert 1 - loss["low"] <= 2 * (1 - loss["high"])
    assert latency["low"] < DEADLINE < latency["high"] <= 2 * latency["low"]
    assert max(loss["runs"], latency["runs"]) <= 60

    # Every car is in range, and a frame of some 200 bytes is on the air for 0.3 ms at 6 Mbit/s.
    assert loss["delivered"] == 0
    assert 0.0002 < latency["delivered"] < 0.001
    findings = " ".join(bridge.analyse(tmp_path / "out").findings)
    assert "All of that needs messages" in findings
    assert "confirmed on 5 fresh seeds" in findings


def test_the_command_resumes_after_a_kill_and_keeps_to_its_budget(scenario, tmp_path):
    out = tmp_path / "out"
    options = ["--along", "channel.latency", "--set", "duration=3", "--budget", 5, "--jobs", 1]
    killed = start_command("stress", scenario, *options, "--out", out)
    wait_for(lambda: len(list(out.glob("runs/*/outcome.json"))) >= 2)
    killed.kill()
    killed.communicate()
    made = {path: path.stat().st_mtime_ns for path in out.glob("runs/*/outcome.json")}
    assert "The search is not finished" in " ".join(bridge.analyse(out).findings)

    again = start_command(*shlex.split(SweepFolder(out).read_record().command)[1:])
    printed, progress = again.communicate()
    assert again.returncode == 0, progress
    assert "Too few runs to tell if there is a benefit" in printed
    assert "The budget of 5 runs is spent" in printed
    assert {path: path.stat().st_mtime_ns for path in made} == made
    assert len(list(out.glob("runs/*"))) == 4
    (row,) = json.loads((out / "requirements.json").read_bytes())
    assert (row["key"], row["outcome"], row["level"]) == ("channel.latency", "too few seeds", None)
    assert (out / "report.html").is_file()
