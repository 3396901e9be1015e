"""Scripted incidents, hard braking and rerouting, in the real SUMO."""

import lab
import polars as pl
import pytest

import bridge
from bridge import InputError, VehicleApp

BALLISTIC = {"sumo.options.step-method.ballistic": True, "output.sample": 0.1}


def course(run, name):
    station = run.table("stations").filter(name=name)["station"].item()
    return run.table("trajectories").filter(station=station)


def standing(run, name):
    return course(run, name).filter(pl.col("speed") < 0.01)


def test_a_breakdown_befalls_the_first_that_can_stop_and_others_pass(tmp_path):
    cars = lab.car("too-near", 290, 25) + lab.car("hit", 150, 25)
    cars += lab.car("later", 0, 25, type="driven")
    incident = {"edge": "road", "position": 300, "duration": 20}
    run = lab.run(tmp_path, cars, settings=BALLISTIC | {"incidents.a": incident, "duration": 40})
    stay = standing(run, "hit")
    assert run.summary["incidents"]["a"]["vehicle"] == "hit"
    assert stay["x"].max() == pytest.approx(300, abs=0.2)
    assert len(stay) * 0.1 == pytest.approx(20, abs=0.4)
    assert len(standing(run, "later")) == 0


def test_hard_braking_takes_the_calculated_distance_whatever_an_app_says(tmp_path):
    class Hurry(VehicleApp):
        period = 0.1

        def step(self):
            self.vehicle.set_speed(25)

    incident = {"kind": "braking", "edge": "road", "position": 100, "duration": 3}
    run = lab.run(
        tmp_path, lab.car("a", 0, 25), Hurry, settings=BALLISTIC | {"incidents.a": incident}
    )
    stay = standing(run, "a")
    assert stay["x"].max() == pytest.approx(100 + 25**2 / (2 * 8), abs=0.3)
    assert len(stay) * 0.1 == pytest.approx(3, abs=0.2)
    assert course(run, "a")["speed"][-1] == pytest.approx(25)


def test_after_hard_braking_a_command_brakes_as_usual_again(tmp_path):
    class Brake(VehicleApp):
        def step(self):
            if self.now < 1:
                self.vehicle.brake(50)
            elif self.now < 2:
                self.vehicle.set_speed(0)

    run = lab.run(tmp_path, lab.car("a", 0, 25), Brake, settings=BALLISTIC)
    rates = course(run, "a")["speed"].diff()[1:] / 0.1
    assert rates[5] == pytest.approx(-9, abs=0.01)  # SUMO's emergencyDecel
    assert rates[15] == pytest.approx(-4.5, abs=0.01)  # and its decel


def test_an_incident_that_does_not_happen_is_named(tmp_path):
    run = lab.run(tmp_path, lab.car("a", 0, 25), settings={"incidents.late.vehicle": "b"})
    assert any("incidents.late did not happen" in text for text in run.summary["warnings"])


@pytest.mark.parametrize(
    ("incident", "message"),
    [
        ({"edge": "raod"}, "incidents.a.edge: there is no edge 'raod'"),
        ({"edge": "road", "lane": 2}, "between 0 and 1"),
        ({"edge": "road", "position": 2500}, "between 0 and 2000"),
        ({"time": 3}, "by edge, or to whom"),
    ],
)
def test_a_wrong_incident_is_refused(tmp_path, incident, message):
    with pytest.raises(InputError, match=message):
        lab.run(tmp_path, settings={"incidents.a": incident})


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ({}, "direct"),  # though it is blocked: the search knows no traffic
        ({"avoid": ["direct"]}, "up"),
        ({"avoid": ["out"]}, "direct"),  # there is no way round the destination
        ({"travel_times": {"direct": 70}}, "direct"),  # the other way takes 81 s
        ({"travel_times": {"direct": 95}}, "up"),
    ],
)
def test_a_new_route_rests_on_what_the_app_says(tmp_path, arguments, expected):
    routes = []

    class Search(VehicleApp):
        def step(self):
            if self.now > 250 and self.ego.edge == "in":
                routes.append(self.route()[1])
                self.vehicle.reroute(**arguments)

    file = lab.scenario(tmp_path, "", Search).with_name("apps.py")
    keys = {"variant": "baseline", "apps.s.use": f"{file}:Search", "duration": 300}
    bridge.run("hazard-rerouting", keys | {"channel.model": "ideal"}, out=tmp_path / "out")
    assert max(set(routes), key=routes.count) == expected
