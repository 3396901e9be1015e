from pathlib import Path

import pytest

import scenarios
from bridge.study.runs.plan import Plan
from bridge.study.runs.spec import is_study, load_study

FOLDER = Path(scenarios.__file__).parent
STUDIES = sorted(file for file in FOLDER.glob("*/*.toml") if is_study(file))


@pytest.mark.parametrize("file", STUDIES, ids=lambda file: f"{file.parent.name}/{file.stem}")
def test_every_point_of_a_shipped_study_is_valid(file):
    assert len(Plan(load_study(file, {}, {}, False)).record.points) > 1
