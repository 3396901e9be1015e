"""SUMO answers -2³⁰ for what a parked, jumping or teleporting vehicle does not have."""

import lab
import mixed_traffic
import polars.selectors as cs
import pytest

import bridge
from bridge import FleetApp, VehicleApp


class Own(VehicleApp):
    period = 2.0

    def step(self):
        ego = self.ego
        assert all(abs(value) < 1e6 for value in ego if not isinstance(value, str)), ego
        self.count("parked", ego.parked)


class All(FleetApp):
    @classmethod
    def step_fleet(cls, fleet):
        for name in ("lane", "lane_position", "desired_speed", "x", "speed", "acceleration"):
            assert (abs(getattr(fleet.ego, name)) < 1e6).all(), name


@pytest.mark.parametrize("feature", ["jumps", "teleport"])
def test_none_reaches_an_app_or_a_table(tmp_path, feature):
    config, _, _ = mixed_traffic.write(tmp_path, 0, {"parking", "persons", "height", feature})
    apps = lab.scenario(tmp_path, "", Own, All).with_name("apps.py")
    keys = {"apps.own.use": f"{apps}:Own", "apps.all.use": f"{apps}:All", "duration": 70}
    result = bridge.run(config, keys | {"channel.model": "ideal"}, out=tmp_path / "out")
    assert result.kpi["parked"] > 0
    for name in ("trajectories", "stations"):
        lowest = result.table(name).select(cs.numeric().min()).row(0)
        assert all(value is None or value > -1e6 for value in lowest), name
