"""Without what only POSIX has, as on Windows, the package imports, runs and sweeps."""

import os
import subprocess
import sys

import polars as pl
import psutil
import pytest
from crawl_scenario import is_gone, start_command, wait_for, waiting_at, write_scenario

from bridge.study.runs.shipping import _rootless

HIDE = """
import ctypes, os, select, signal, socket, subprocess, sys, warnings
import psutil  # its Linux half needs some of these

for name in "fcntl termios resource pwd grp pty tty".split():
    sys.modules[name] = None
for module, names in {
    os: "killpg setsid setpgid getpgid getpgrp fork getuid geteuid sched_getaffinity wait4 O_ASYNC",
    signal: "SIGHUP SIGBUS SIGALRM SIGSTOP SIGUSR1 alarm setitimer pause",
    select: "poll epoll",
}.items():
    for name in names.split():
        delattr(module, name)
pair, family = socket.socketpair, socket.AF_UNIX
socket.socketpair = lambda: pair(family)
del socket.AF_UNIX

def unprivileged(*_, **__):
    raise OSError(22, "A required privilege is not held by the client")
os.symlink = unprivileged

class Popen(subprocess.Popen):
    def __init__(self, *arguments, **options):
        assert not any(map(options.get, ("pass_fds", "preexec_fn", "start_new_session")))
        super().__init__(*arguments, **options)
subprocess.Popen = Popen

class CDLL(ctypes.CDLL):
    def __init__(self, name, *arguments, **options):
        assert name or not sys._getframe(1).f_globals["__name__"].startswith(("bridge", "netsim"))
        super().__init__(name, *arguments, **options)
ctypes.CDLL = CDLL

warnings.filterwarnings("ignore", category=EncodingWarning)
warnings.filterwarnings("error", category=EncodingWarning, module="apps|bridge|messages|netsim")
"""


@pytest.fixture
def hidden(tmp_path):
    """Options for a process in which, as in its children, POSIX is hidden."""
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "sitecustomize.py").write_text(HIDE)
    write_scenario(tmp_path)
    changed = {"PYTHONPATH": str(tmp_path / "site"), "PYTHONWARNDEFAULTENCODING": "1"}
    return {"env": os.environ | changed, "cwd": tmp_path}


def test_every_module_imports(hidden):
    script = """
import importlib, os, pkgutil
assert not hasattr(os, "killpg")
for package in ("apps", "bridge", "messages", "netsim_adapters"):
    for module in pkgutil.walk_packages(importlib.import_module(package).__path__, package + "."):
        if not module.name.endswith(("__main__", "generate")):
            importlib.import_module(module.name)
"""
    subprocess.run([sys.executable, "-c", script], check=True, **hidden)


def test_a_sweep_with_its_report(hidden, tmp_path):
    sweep = start_command("sweep", ".", "--set", "duration=5", "--out", "out", **hidden)
    errors = sweep.communicate(timeout=600)[1]
    assert sweep.returncode == 0, errors
    assert pl.read_csv(tmp_path / "out/runs.csv")["status"].to_list() == ["ok"]
    assert (tmp_path / "out/report.html").exists()


def test_a_run_in_several_processes(hidden):
    apart = "--set", "transport=zmq", "--set", "sumo.backend=traci", "--set", "duration=2"
    run = start_command("run", ".", *apart, **hidden)
    errors = run.communicate(timeout=600)[1]
    assert run.returncode == 0, errors


def test_a_sweep_holds_its_folder_and_takes_its_runs_along_when_killed(hidden, tmp_path):
    (gate := tmp_path / "gate").mkdir()
    words = "sweep", ".", "--set", f"apps.starter.params.gate={gate}", "--out", "out"
    with start_command(*words, "--set", "sumo.backend=traci", **hidden) as sweep:
        try:
            wait_for(lambda: waiting_at(gate) or sweep.poll() is not None, 600)
            family = psutil.Process(sweep.pid).children(recursive=True)
            errors = start_command(*words, **hidden).communicate(timeout=600)[1]
        finally:
            sweep.kill()
    assert "Another sweep is writing" in errors and len(family) == 2  # the run, and its SUMO
    wait_for(lambda: all(is_gone(process.pid) for process in family), 30)


def test_a_drive_is_shipped_as_a_folder():
    assert _rootless(r"C:\nets\a.xml") == "C/nets/a.xml"
    assert _rootless("/nets/a:b.xml") == "nets/a:b.xml"
