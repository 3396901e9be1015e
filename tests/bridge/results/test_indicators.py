"""Each indicator on traffic whose answer can be worked out."""

import lab
import pytest

from bridge import InputError, VehicleApp


def test_steady_traffic(tmp_path):
    class Slow(VehicleApp):
        def start(self):
            if self.name == "slow":
                self.vehicle.set_speed(12.5)

    cars = lab.car("fast", 1000, 25) + lab.car("slow", 0, 12.5)
    kpi = lab.run(tmp_path, cars, Slow, settings={"duration": 60}).kpi
    # 1000 m in 40 s, and 750 m in 60 s at half the allowed speed.
    assert kpi["mean_speed_kmh"] == pytest.approx(3.6 * 1750 / 100, rel=0.003)
    assert kpi["travel_time_min_per_km"] == pytest.approx(100 / 60 / 1.75, rel=0.003)
    assert kpi["delay_h"] == pytest.approx(30 / 3600, rel=0.01)
    assert (kpi["throughput_vph"], kpi["loaded"], kpi["inserted"], kpi["arrived"]) == (60, 2, 2, 1)
    assert (kpi["critical_events"], kpi["lane_changes_per_km"]) == (0, 0)
    assert 100 < kpi["co2_g_per_km"] < 250  # a petrol car at 90 km/h


def test_the_warm_up_is_left_out(tmp_path):
    class SlowAtFirst(VehicleApp):
        def step(self):
            self.vehicle.set_speed(5 if self.now < 10 else None)
            self.record("clock", self.now)
            self.count("steps")
            self.record("never", None)

    settings = {"duration": 40, "warmup": 30}
    kpi = lab.run(tmp_path, lab.car("a", 0, 5), SlowAtFirst, settings=settings).kpi
    assert (kpi["mean_speed_kmh"], kpi["delay_h"]) == pytest.approx((90, 0))
    assert (kpi["clock"], kpi["steps"]) == pytest.approx((34.6, 10))
    assert kpi["never"] is None


def test_waiting_to_enter_counts_as_delay(tmp_path):
    waiting = '<vehicle id="out" type="car" route="all" depart="5" departLane="0"/>'
    kpi = lab.run(tmp_path, lab.car("plug", 6) + waiting).kpi
    assert (kpi["loaded"], kpi["inserted"], kpi["waiting"]) == (2, 1, 1)
    assert kpi["delay_h"] == pytest.approx(15 / 3600, rel=0.02)
    assert kpi["entry_delay_h"] == pytest.approx(15 / 3600)
    later = lab.run(tmp_path, lab.car("plug", 6) + waiting, settings={"warmup": 12}).kpi
    assert later["entry_delay_h"] == pytest.approx(8 / 3600)


def test_the_device_records_an_encounter_twice_and_it_counts_once(tmp_path):
    class Loyal(VehicleApp):
        def start(self):
            self.vehicle.set_lane_change_mode(0)

    result = lab.run(
        tmp_path,
        lab.car("still", 300) + lab.car("coming", 0, 25),
        Loyal,
        settings={"duration": 40, "output.conflicts": "ssm"},
    )
    assert (result.folder / "sumo" / "conflicts.xml").read_text().count("<conflict ") == 2
    assert result.kpi["critical_events"] == 1
    assert 0 < result.table("events").filter(kind="critical")["value"].item() < 3


def test_a_collision_is_counted(tmp_path):
    class Reckless(VehicleApp):
        def start(self):
            if self.name == "coming":
                self.vehicle.set_speed_mode(0)
                self.vehicle.set_lane_change_mode(0)
                self.vehicle.set_speed(25)

    cars = lab.car("still", 300) + lab.car("coming", 0, 25)
    settings = {"sumo.options": {"collision.action": "warn"}}
    run = lab.run(tmp_path, cars, Reckless, settings=settings)
    ids = dict(run.table("stations").select("name", "station").rows())
    collisions = run.table("events").filter(kind="collision").select("station", "other", "value")
    assert collisions.rows() == [(ids["coming"], ids["still"], 25)]
    assert run.kpi["collisions"] == 1


def test_delivery_by_distance_and_age_of_information(tmp_path):
    cars = lab.car("a", 110) + lab.car("b", 170) + lab.car("far", 530)
    settings = {"channel.model": "simple", "channel.latency": 2, "duration": 60}
    result = lab.run(tmp_path, cars, settings=settings, rsus=())
    delivery = result.table("delivery").sort("distance")
    assert delivery["distance"].to_list() == [62.5, 362.5, 412.5]
    assert (delivery["received"] / delivery["links"]).to_list() == [1, 0, 0]
    # A CAM each second, two seconds late, is between two and three seconds old.
    assert 2000 < result.summary["information"]["age_ms_mean"] < 3000


def test_an_app_cannot_overwrite_a_built_in_indicator(tmp_path):
    class Forger(VehicleApp):
        def start(self):
            self.count("collisions", 0)

    with pytest.raises(InputError, match="'collisions' belongs to a built-in result"):
        lab.run(tmp_path, lab.car("a", 50), Forger)


def test_an_older_app_keeps_a_name_that_has_since_become_built_in(tmp_path):
    class Older(VehicleApp):
        def start(self):
            self.count("entry_delay_h", 7)

    run = lab.run(tmp_path, lab.car("a", 50), Older, settings={"duration": 1})
    assert run.kpi["entry_delay_h"] == 7
    assert any("hides the built-in KPI" in text for text in run.summary["warnings"])
