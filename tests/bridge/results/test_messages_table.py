"""The table `messages`."""

import lab
import polars as pl
import pytest

import bridge
from bridge.results import tables

CARS = lab.car("a", 100) + lab.car("b", 200) + lab.car("c", 300)


def test_all_links_add_up_to_the_summary_and_watching_changes_nothing(tmp_path):
    settings = {"duration": 5, "channel.loss": 0.3}
    plain = lab.run(tmp_path, CARS, settings=settings)
    run = lab.run(tmp_path, CARS, settings=settings | {"output.messages": ["*"]})
    assert plain.table("messages").is_empty() and plain.summary["comm"] == run.summary["comm"]
    cams, totals = run.table("messages").filter(type="CAM"), run.summary["comm"]["CAM"]
    counts = dict(cams["outcome"].value_counts().rows())
    assert counts == {"received": totals["received"], "injected": totals["lost"]["injected"]}
    assert cams["message"].n_unique() == totals["sent"]
    assert cams["power_dbm"].null_count() == len(cams)


def test_a_chosen_station_is_one_end_of_each_row(tmp_path):
    settings = {"duration": 5, "channel.model": "80211p", "output.messages": ["a", "nobody"]}
    run = lab.run(tmp_path, CARS, settings=settings, rsus=())
    a, b, c = run.table("stations").sort("name")["station"]
    rows = run.table("messages")
    distances = {(a, b): 100, (b, a): 100, (a, c): 200, (c, a): 200}
    assert set(rows["sender", "receiver", "distance"].rows()) == {
        (*ends, metres) for ends, metres in distances.items()
    }
    near, far = rows.group_by("distance").agg(pl.mean("power_dbm")).sort("distance")["power_dbm"]
    assert -100 < far < near < -40
    cams = rows.filter(type="CAM", outcome="received")
    latency = cams["time"] - cams["sent"]
    assert (latency > cams["bytes"] * 8 / 6e6).all() and latency.max() < 0.01  # at 6 Mbit/s
    assert any("output.messages" in one and "'nobody'" in one for one in run.summary["warnings"])


def test_it_is_written_while_the_run_goes_on(tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "_ROWS_PER_PART", 20)
    file, out = lab.scenario(tmp_path, CARS), tmp_path / "run"
    with bridge.Simulation(file, {"output.messages": True}, out=out) as running:
        while running.now < 10:
            running.step()
        written = bridge.load(out).table("messages")
    assert written["time"].max() == pytest.approx(10, abs=4)
    assert running.finish().table("messages").head(len(written)).equals(written)
