"""Sweeps on a real Dask scheduler with two workers, all on loopback."""

import json
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from crawl_scenario import is_gone, start_command, wait_for, waiting_at, write_scenario

import bridge

pytest.importorskip("distributed", reason="needs the extra 'dask'")
GATE = "apps.starter.params.gate"


@pytest.fixture
def cluster(tmp_path):
    """The scheduler's address, the scheduler, and the workers."""
    processes = []

    def dask(*arguments):
        command = [sys.executable, "-P", "-m", "dask", *arguments, "--host", "127.0.0.1"]
        command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command += ["--scheduler-file", tmp_path / "scheduler.json"]
        processes.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))

    def address():
        try:
            return json.loads((tmp_path / "scheduler.json").read_text())["address"]
        except (OSError, ValueError):
            return None

    try:
        dask("scheduler", "--port", "0")
        found = wait_for(address)
        for _ in range(2):
            dask("worker", "--nthreads", "1", "--no-nanny", "--local-directory", tmp_path)
        yield found, processes[0], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_worker_is_killed_and_the_digests_equal_local_ones(cluster, tmp_path):
    address, _, workers = cluster
    scenario, gate = write_scenario(tmp_path / "my scénario"), tmp_path / "gate"
    study = {"settings": {GATE: gate, "channel.loss": 0.5}, "seeds": 3}
    local = bridge.sweep(scenario, **study, out=tmp_path / "local")
    gate.mkdir()
    with ThreadPoolExecutor() as pool:
        remote = pool.submit(
            bridge.sweep, scenario, **study, scheduler=address, out=tmp_path / "far"
        )
        try:
            wait_for(lambda: len(waiting_at(gate)) == 2 or remote.done())
            shutil.rmtree(scenario.parent)  # From here on, the workers have only what was shipped.
            (orphan,) = psutil.Process(workers[0].pid).children()
            workers[0].kill()
            wait_for(lambda: is_gone(orphan.pid), 30)
        finally:
            shutil.rmtree(gate)
        runs = remote.result()
    assert runs["status"].to_list() == ["ok"] * 3
    assert runs.equals(local)
    for run in runs["run"]:
        far, near = bridge.load(tmp_path / "far" / run), bridge.load(tmp_path / "local" / run)
        assert far.summary["config"] == near.summary["config"]
        assert far.table("trajectories").equals(near.table("trajectories"))


def test_a_search_goes_on_in_rounds(cluster, tmp_path):
    scenario = write_scenario(tmp_path / "my scénario")
    options = {"along": ["channel.latency"], "budget": 4, "out": tmp_path / "far"}
    bridge.stress(scenario, {"duration": 5}, scheduler=cluster[0], **options)
    assert bridge.analyse(tmp_path / "far").runs["status"].to_list() == ["ok"] * 4


@pytest.mark.parametrize("victim", ["sweep", "scheduler"])
def test_runs_end_with_the_sweep_and_the_sweep_with_its_scheduler(cluster, tmp_path, victim):
    address, scheduler, _ = cluster
    scenario, gate = write_scenario(tmp_path / "mine"), tmp_path / "gate"
    gate.mkdir()
    options = ["--set", f"{GATE}={gate}", "--scheduler", address, "--out", tmp_path / "out"]
    with start_command("sweep", scenario, *options) as command:
        try:
            (child,) = wait_for(lambda: waiting_at(gate))
            if victim == "sweep":
                command.send_signal(signal.SIGKILL)
                wait_for(lambda: is_gone(child), 30)
            else:
                scheduler.kill()
                assert "is gone. Finished runs are kept" in command.communicate(timeout=120)[1]
                assert command.returncode == 1
        finally:
            command.kill()
