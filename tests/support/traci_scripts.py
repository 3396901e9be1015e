"""Runs a TraCI script through the bridge, and under plain `traci` to compare."""

import json
import os
import shutil
import subprocess
import sys
import textwrap
from contextlib import chdir

import town

import bridge
from bridge.traffic.install import use_own_sumo

IDEAL = {"channel.model": "ideal"}
POOR = {"channel.model": "80211p", "channel.loss": 0.3, "equipment.connected": 0.3}

HEAD = """\
import atexit, json, traci, traci.constants as tc
notes = []
note = notes.append
atexit.register(lambda: json.dump(notes, open("notes.json", "w")))
SUMO = ["sumo", "-c", "town.sumocfg", "--tripinfo-output", "trips.xml"]
def steps(count):
    for step in range(count):
        traci.simulationStep()
        yield step
"""


def write(folder, body, options=None, files=None):
    """A script in the town. What it passes to `note` comes back from `notes`."""
    town.write(folder, options, files)
    (folder / "runner.py").write_text(HEAD + textwrap.dedent(body))
    return folder / "runner.py"


def line_of(script, words):
    lines = script.read_text().splitlines()
    return f"{script.name}:{next(n for n, line in enumerate(lines, 1) if words in line)}"


def notes(folder):
    return json.loads((folder / "notes.json").read_text())


def bridged(script, settings=IDEAL, folder=None, args=(), **options):
    with chdir(folder or script.parent):
        return bridge.run(script, settings | {"script.args": list(map(str, args))}, **options)


def plain(script, folder=None, args=()):
    """In a copy of the folder, which it returns."""
    folder = folder or script.parent
    copy = shutil.copytree(folder, folder.with_name(f"{folder.name}-plain"))
    command = [sys.executable, script, *map(str, args)]
    environment = {"PATH": f"{use_own_sumo() / 'bin'}{os.pathsep}{os.environ['PATH']}"}
    environment = os.environ | environment
    done = subprocess.run(command, cwd=copy, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return copy
