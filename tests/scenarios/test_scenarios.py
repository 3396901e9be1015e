import subprocess
import sys
from pathlib import Path

import pytest

import scenarios
from bridge.study.runs.spec import is_study

FOLDER = Path(scenarios.__file__).parent
DERIVED = sorted(
    file for file in FOLDER.glob("*/*.toml") if file.name != "scenario.toml" and not is_study(file)
)


@pytest.mark.parametrize("file", DERIVED, ids=lambda file: f"{file.parent.name}/{file.stem}")
def test_every_variant_of_a_further_scenario_file_loads(file):
    command = [sys.executable, "-m", "bridge.cli", "check", file]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
