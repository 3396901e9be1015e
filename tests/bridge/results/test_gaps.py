"""The gaps between receptions."""

import lab
import polars as pl
import pytest


def test_under_independent_loss_gaps_are_geometric_and_far_stations_have_none(tmp_path):
    cars = "".join(lab.car(f"near{i}", 100 + 10 * i) for i in range(4)) + lab.car("far", 350)
    settings = {"channel.model": "simple", "channel.loss": 0.5, "duration": 100}
    gaps = lab.run(tmp_path, cars, settings=settings, rsus=()).table("gaps").filter(type="CAM")
    # A standing car sends a CAM each second, so 12 links deliver 600 in all.
    total = gaps["count"].sum()
    assert total == pytest.approx(600, rel=0.12)
    assert gaps["to_ms"].min() >= 1000
    for lost in (1, 2):
        longer = gaps.filter(pl.col("from_ms") > 1000 * lost + 100)["count"].sum()
        assert longer / total == pytest.approx(0.5**lost, abs=0.06)


def test_an_rsu_times_its_gaps_too(tmp_path):
    settings = {"channel.model": "simple", "rsus.mast": {"x": 100, "y": 10}}
    gaps = lab.run(tmp_path, lab.car("alone", 100), settings=settings, rsus=()).table("gaps")
    # One CAM a second for 20 s, less the first second and the first reception.
    assert gaps.filter(type="CAM")["count"].sum() == pytest.approx(18, abs=1)
