from pathlib import Path

import pytest

import bridge
from bridge.config import load_scenario
from bridge.traffic.network import read_map

CHEAP = {
    "warmup": 0,
    "channel.model": "simple",
    "output": {"safety": False, "fundamental_diagram": False, "emissions": False, "sample": 0},
}


def lone_trip(folder, **settings):
    """One automated vehicle crosses the arterial from a side street, and nobody else is about."""
    routes = Path(folder, "one.rou.xml")
    routes.write_text(
        '<routes><vType id="av.0" accel="2" sigma="0" speedDev="0"/>'
        '<vehicle id="one" type="av.0" depart="0" departLane="1" departSpeed="max" arrivalPos="30">'
        '<route edges="s1-A A-C"/></vehicle></routes>'
    )
    lone = {"duration": 25, "demand.scale": 0, "sumo.routes": [str(routes)]}
    return bridge.run(
        "occluded-junctions", CHEAP | lone | settings, out=folder / "out", overwrite=True
    )


def test_regions_spare_the_stop_and_the_gain_goes_with_the_cpms(tmp_path):
    baseline = lone_trip(tmp_path, variant="baseline")
    assert baseline.table("time_loss")["time_loss"].item() > 5
    assert baseline.kpi["speed_overrides"] == baseline.kpi["forced_entries"] == 0
    assert lone_trip(tmp_path).kpi["av_time_loss_pct"] < 1
    assert lone_trip(tmp_path, **{"channel.loss_by_type.CPM": 1}).digest == baseline.digest
    cleared = lone_trip(tmp_path, variant="keep-clear")
    assert 1 < cleared.kpi["av_time_loss_pct"] < baseline.kpi["av_time_loss_pct"]


def test_a_lone_vehicle_loses_nothing_in_the_baseline_and_time_under_lower_limits(tmp_path):
    routes = tmp_path / "flow.rou.xml"
    routes.write_text(
        '<routes><vType id="av.0" accel="2" decel="4.5" tau="0.5" sigma="0" speedDev="0"/>'
        '<vehicle id="s1-n1.0" type="av.0" depart="0" departLane="best" departSpeed="max">'
        '<route edges="s1-A A-C C-n1"/></vehicle></routes>'
    )
    whole = {"duration": 60, "sumo.routes": [str(routes)]}
    usual, slow = (
        lone_trip(tmp_path, variant=variant, **whole).kpi["av_time_loss_pct"]
        for variant in ("baseline", "slow-down")
    )
    assert usual == pytest.approx(0, abs=2)
    assert slow > 100 * (370 / 8.33 / 36.8 - 1)  # 370 m at 30 km/h, against 36.8 s


@pytest.mark.parametrize(
    ("variant", "kinds"),
    [
        ("baseline", set()),
        ("managed", {"CAM", "CPM", "MCM"}),
        ("v2v", {"CAM", "CPM", "MCM"}),
        ("v2i", {"CPM"}),
        ("slow-down", set()),
        ("keep-clear", set()),
    ],
)
def test_every_variant_runs_with_its_own_messages(tmp_path, variant, kinds):
    settings = {"variant": variant, "duration": 25, "demand.shares": {"av": 2}}
    run = bridge.run("occluded-junctions", CHEAP | settings, out=tmp_path / "out")
    assert {kind for kind, counts in run.summary["comm"].items() if counts["sent"]} == kinds
    assert run.kpi["collisions"] == run.kpi["teleports"] == 0


def test_slow_down_spares_the_arterial_and_the_cycle_track():
    lanes = read_map(load_scenario("occluded-junctions", {"variant": "slow-down"})).lanes
    limits = [lanes[name].speed_limit for name in ("w1-A_1", "s1-A_1", "C-N_1", "M-N_0")]
    assert limits == [13.89, 8.33, 8.33, 5.56]
