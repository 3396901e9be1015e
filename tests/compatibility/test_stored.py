"""A scenario, a study, a run and a sweep as commit b1bf210 wrote them, in /srv/study."""

import json
import subprocess
import sys
import tarfile
from pathlib import Path
from statistics import fmean

import polars as pl
import pytest

import bridge

ARCHIVE = Path(__file__).parent / "release_1" / "study.tar.xz"


@pytest.fixture
def stored(tmp_path, monkeypatch):
    with tarfile.open(ARCHIVE) as archive:
        archive.extractall(tmp_path, filter="data")
    for file in tmp_path.rglob("*.json"):
        file.write_text(file.read_text().replace("/srv/study", tmp_path.as_posix()))
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_a_run_opens_whole_and_gives_a_report(stored):
    run, summary = bridge.load("run"), json.loads(Path("run/summary.json").read_text())
    assert run.complete and (run.kpi, run.digest) == (summary["kpi"], summary["digest"])
    files = sorted(Path("run").glob("*.parquet"))
    assert len(files) == 15
    for file in files:
        written = pl.read_parquet(file)
        assert run.table(file.stem).select(written.columns).equals(written)
    assert summary["digest"][:8] in bridge.write_report("run").read_text(encoding="utf-8")


def test_a_sweep_opens_whole_and_gives_a_report(stored):
    written, analysis = pl.read_csv("sweep/runs.csv"), bridge.analyse("sweep")
    assert analysis.runs["status"].to_list() == ["ok"] * 6
    assert set(written.columns) <= set(analysis.runs.columns)
    assert sorted(analysis.runs["digest"]) == sorted(written["digest"])
    speeds = written.filter(pl.col("channel.loss") == 0).partition_by("variant", as_dict=True)
    managed, baseline = (fmean(speeds[(v,)]["works_speed_kmh"]) for v in ("managed", "baseline"))
    found = analysis.differences.filter(pl.col("channel.loss") == 0, kpi="works_speed_kmh")
    assert found["difference"].item() == pytest.approx(managed - baseline)
    assert not [sentence for sentence in analysis.findings if "damaged" in sentence]
    assert "works" in bridge.write_report("sweep").read_text(encoding="utf-8")


def test_a_stored_configuration_runs_again_without_a_warning(stored):
    old = bridge.load("run")
    new = bridge.run("run/summary.json", out="again")
    assert new.summary["warnings"] == []
    assert old.kpi.keys() <= new.kpi.keys() and new.kpi["inserted"] == old.kpi["inserted"]
    assert new.kpi["works_speed_kmh"] == pytest.approx(old.kpi["works_speed_kmh"], abs=5)


def test_a_study_resumes_in_its_folder_and_loses_no_run(stored):
    before = {file: file.read_bytes() for file in Path("sweep/runs").rglob("summary.json")}
    runs = bridge.sweep("study.toml", out="sweep", seeds=1, jobs=1)
    assert runs["status"].to_list() == ["ok"] * 3
    assert all(file.read_bytes() == content for file, content in before.items())


def test_an_app_still_passes_its_own_test(stored):
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider"]
    done = subprocess.run(command, cwd="mine", capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
