"""Sweeps of real runs."""

import csv
import errno
import os
import shlex
import shutil
import signal

import polars as pl
import pytest
from crawl_scenario import is_gone, start_command, wait_for, waiting_at, write_scenario

import bridge
from bridge import analyse
from bridge.study.runs.files import write_atomically
from bridge.study.runs.folder import SweepFolder

FAULT = "apps.starter.params.fault"
GATE = "apps.starter.params.gate"


@pytest.fixture
def scenario(tmp_path):
    return write_scenario(tmp_path / "my scénario")


def stamps(out):
    return {path: path.stat().st_mtime_ns for path in out.glob("runs/*/summary.json")}


def rows(out):
    with (out / "runs.csv").open() as file:
        return list(csv.DictReader(file))


def test_from_one_command_to_a_refined_breaking_point(scenario, tmp_path):
    out = tmp_path / "out"
    options = ["--vary", "channel.loss=0,1", "--baseline", "--seeds", 3, "--refine", 1]
    command = start_command("sweep", scenario, *options, "--out", out)
    printed, progress = command.communicate()
    assert command.returncode == 0, progress
    assert "Half of the service's benefit is gone at channel.loss" in printed
    assert "remaining" in progress
    assert (out / "report.html").is_file()

    analysis = analyse(out)
    assert analysis.shares["channel.loss"].to_list() == [0, 0.5, 1]
    assert analysis.shares["share"].gather([0, 2]).to_list() == [1, 0]
    assert 0.5 < analysis.breaking_points["level"].item() < 1
    assert [row["status"] for row in rows(out)] == ["ok"] * 12

    made = stamps(out)
    printed_command = SweepFolder(out).read_record().command
    again = start_command(*shlex.split(printed_command)[1:], "--no-report")
    assert again.communicate()[0] in printed
    assert stamps(out) == made


def test_it_grows_without_repeating_and_equals_single_runs(scenario, tmp_path):
    out = tmp_path / "out"
    bridge.sweep(scenario, vary={"channel.loss": [0.5]}, jobs=1, out=out)
    first = stamps(out)
    runs = bridge.sweep(scenario, vary={"channel.loss": [0.5]}, seeds=2, jobs=2, out=out)
    assert first.items() < stamps(out).items()
    assert runs.columns[:4] == ["channel.loss", "seed", "status", "digest"]
    single = bridge.run(scenario, {"channel.loss": 0.5}, seed=2, out=tmp_path / "single")
    assert runs.row(1, named=True).items() >= {"digest": single.digest, **single.kpi}.items()
    assert runs["digest"][0] != single.digest

    app = scenario.with_name("crawl.py")
    app.write_text(app.read_text().replace("set_speed(3)", "set_speed(1)"))
    edited = bridge.sweep(scenario, vary={"channel.loss": [0.5]}, out=out)
    assert edited["digest"].item() != runs["digest"][0]


def test_runs_that_fail_are_marked_and_the_rest_go_on(scenario, tmp_path):
    out = tmp_path / "out"
    options = ["--vary", f"{FAULT}=raise,crash,none", "--no-report", "--out", out]
    command = start_command("sweep", scenario, *options)
    progress = command.communicate()[1]
    assert command.returncode == 1
    assert "2 of 3 runs failed" in progress
    assert [row["status"] for row in rows(out)] == ["failed", "crashed", "ok"]
    assert "[bold]on purpose" in rows(out)[0]["error"]


def test_a_run_that_hangs_is_ended(scenario, tmp_path):
    runs = bridge.sweep(scenario, {FAULT: "hang"}, timeout=3, out=tmp_path / "out")
    assert runs["status"].to_list() == ["timed out"]


@pytest.mark.parametrize(("blow", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_an_interrupted_sweep_leaves_no_process_and_resumes(scenario, tmp_path, blow, status):
    out, gate = tmp_path / "out", tmp_path / "gate"
    gate.mkdir()
    options = ["--vary", f'{GATE}="",{gate}', "--jobs", 1, "--out", out]
    # A test runner in the background passes on an ignored SIGINT.
    hear = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with start_command("sweep", scenario, *options, **hear) as command:
        try:
            (child,) = wait_for(lambda: waiting_at(gate))
            with pytest.raises(bridge.InputError, match="Another sweep is writing"):
                bridge.sweep(scenario, out=out)
        finally:
            command.send_signal(blow)
        assert "Traceback" not in command.communicate()[1]
    assert command.returncode == status
    wait_for(lambda: is_gone(child), 30)
    assert [row["status"] for row in rows(out)] == ["ok", "pending"]

    first = stamps(out)
    shutil.rmtree(gate)
    runs = bridge.sweep(scenario, vary={GATE: ["", gate]}, out=out)
    assert runs["status"].to_list() == ["ok", "ok"]
    assert first.items() < stamps(out).items()


def test_a_run_whose_input_changed_under_it_is_not_kept(scenario, tmp_path):
    out, gate = tmp_path / "out", tmp_path / "gate"
    gate.mkdir()
    options = ["--set", f"{GATE}={gate}", "--no-report", "--out", out]
    with start_command("sweep", scenario, *options) as command:
        try:
            wait_for(lambda: waiting_at(gate))
            scenario.with_name("cars.rou.xml").write_text("<routes/>")
        finally:
            shutil.rmtree(gate)
        command.communicate()
    assert "cars.rou.xml changed during the sweep" in rows(out)[0]["error"]


def test_a_full_disk_stops_the_sweep_and_damages_nothing(scenario, tmp_path, monkeypatch):
    out = tmp_path / "out"
    bridge.sweep(scenario, out=out)
    before = {path: path.read_bytes() for path in out.rglob("*") if path.is_file()}

    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(bridge.RunError, match="No space left"):
        bridge.sweep(scenario, seeds=2, out=out)
    assert {path: path.read_bytes() for path in out.rglob("*") if path.is_file()} == before
    monkeypatch.undo()

    # A summary that was cut short is no result.
    (summary,) = stamps(out)
    write_atomically(summary, summary.read_text()[:50])
    assert analyse(out).runs.filter(pl.col("status") == "ok").is_empty()
    with pytest.raises(bridge.InputError, match="holds a sweep of 'crawl'"):
        bridge.sweep(scenario, {"name": "other"}, out=out)


def test_other_results_are_not_overwritten(scenario, tmp_path):
    (tmp_path / "runs.csv").write_text("mine")
    with pytest.raises(bridge.InputError, match="holds other results"):
        bridge.sweep(scenario, out=tmp_path)


def test_a_damaged_table_is_named_and_its_run_made_again(scenario, tmp_path):
    out = tmp_path / "out"
    bridge.sweep(scenario, seeds=2, jobs=1, out=out)
    first, second = sorted(out.glob("runs/*"))
    whole = stamps(out)[second / "summary.json"]
    (first / "advice.parquet").unlink()
    events = (first / "events.parquet").read_bytes()
    (first / "events.parquet").write_bytes(events[:20] + bytes([events[20] ^ 1]) + events[21:])
    named = f"runs/{first.name}/advice.parquet and runs/{first.name}/events.parquet."
    assert named in analyse(out).findings[1]

    bridge.sweep(scenario, seeds=2, out=out)
    assert "damaged" not in " ".join(analyse(out).findings)
    assert stamps(out)[second / "summary.json"] == whole

    # The first release kept no list of a run's tables.
    (first / "outcome.json").write_text('{"status": "ok", "error": ""}')
    (first / "advice.parquet").unlink()
    (first / "events.parquet").write_bytes(events[:-9])
    assert named in analyse(out).findings[1]


def test_a_warning_of_the_runs_reaches_the_terminal_once(scenario, tmp_path, caplog):
    bridge.sweep(scenario, {FAULT: "warn"}, seeds=2, jobs=1, out=tmp_path / "out")
    assert caplog.messages.count("Mind the gap.") == 1
