"""The three keys in real runs, on a road of 2 km and 25 m/s."""

import lab
import polars as pl
import pytest

from bridge import InputError

ALL = {"output.safety": True, "output.time_loss": True, "output.fundamental_diagram": True}


def test_the_least_ttc_is_that_of_sumos_device_and_watching_changes_nothing(tmp_path):
    cars = lab.car("standing", 200) + lab.car("beside", 199, lane=1) + lab.car("coming", 0, 25)
    plain = lab.run(tmp_path, cars, settings={"output.conflicts": "ssm"})
    watched = lab.run(tmp_path, cars, settings=ALL)
    (least,) = plain.table("events").filter(kind="critical")["value"]
    assert watched.table("encounters")["ttc"].to_list() == [pytest.approx(least, abs=0.02)]
    assert watched.kpi["vehicle_drac_conflicts"] == 1
    assert watched.digest == plain.digest
    assert "vehicle_drac_conflicts" not in plain.kpi and plain.table("encounters").is_empty()


def test_time_loss_against_free_flow_times(tmp_path, caplog):
    """Each trip is 200 m at 25 m/s, so 8 s."""
    cars = lab.car("east.0", 1800, 25) + lab.car("west.0", 1800, 25, lane=1)

    def loss(**times):
        given = {f"output.free_flow_times.{flow}.car": time for flow, time in times.items()}
        return lab.run(tmp_path, cars, settings=ALL | given).kpi["car_time_loss_pct"]

    assert loss(east=4, west=6) == pytest.approx(100 * (16 - 10) / 10, abs=2.5)
    assert "free_flow_times" not in caplog.text
    assert loss(east=4) == 0
    assert "no time for 'car' in the flow 'west'" in caplog.text


def test_time_loss_by_group_type_and_on_foot(tmp_path):
    """From rest, reaching 25 m/s at 2.6 m/s² loses 25 / 5.2 s on a trip of 200 m and 8 s."""
    walker = '<person id="w" depart="0"><walk edges="road" arrivalPos="10"/></person>'
    cars = lab.car("flying", 1800, 25, lane=1) + lab.car("late", 0, 25, type="auto")
    cars += lab.car("starting", 1800, 0, type="driven")
    run = lab.run(tmp_path, cars + walker, settings=ALL | {"groups.quick.types": ["car"]})
    trips = dict(run.table("time_loss").select("class", "trips").rows())
    assert trips == {"auto": 0, "driven": 1, "pedestrian": 1, "quick": 1}
    assert run.kpi["driven_time_loss_pct"] == pytest.approx(100 * 25 / 5.2 / 8, rel=0.03)
    assert run.kpi["quick_time_loss_pct"] == 0
    assert run.kpi["quick_travel_time_min_per_km"] == pytest.approx(1000 / 25 / 60, rel=0.02)
    assert run.kpi["auto_time_loss_pct"] is None


def test_a_steady_stream_is_one_point_of_the_fundamental_diagram(tmp_path):
    """A car every 4 s at 25 m/s: 900 veh/h and 10 veh/km, once the road has filled at 80 s."""
    flow = (
        '<flow id="f" type="car" route="all" period="4" end="200" departSpeed="25" departPos="0"/>'
    )
    settings = {"duration": 181, "sumo.options.step-length": 1, "output.fundamental_diagram": True}
    settings |= {"output.conflicts": False, "equipment.connected": 0}
    table = lab.run(tmp_path, flow, settings=settings).table("fundamental_diagram")
    full = table.filter(pl.col("begin").is_between(110, 130))
    assert full["road"].to_list() == [None] + ["main"] * 10
    assert full["flow_vph"].to_list() == pytest.approx([900] * 11, rel=0.02)
    assert full["density_per_km"].to_list() == pytest.approx([10] * 11, rel=0.02)
    assert full["speed_kmh"].to_list() == pytest.approx([90] * 11)


def test_an_empty_road_has_empty_tables(tmp_path):
    run = lab.run(tmp_path, settings=ALL | {"duration": 2})
    assert run.kpi["pedestrian_pri_conflicts"] == 0
    assert run.table("time_loss").is_empty() and run.table("fundamental_diagram").is_empty()


def test_the_diagram_needs_trajectories(tmp_path):
    with pytest.raises(InputError, match=r"output\.sample"):
        lab.run(tmp_path, settings=ALL | {"output.sample": 0})
