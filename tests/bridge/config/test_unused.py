"""A key or a hook without effect is named, and the built-in scenarios have none."""

import lab
import pytest

from bridge import FleetApp, Parameters, RoadsideApp, VehicleApp
from bridge.config import load_scenario
from bridge.config.app_review import dead_members
from bridge.config.load import variant_names
from bridge.config.plugins import installed_scenarios
from bridge.config.unused import warn_of_unused
from bridge.errors import suggest
from netsim_adapters.notices import collecting

FLOW = {"demand.flows.f.route": ["road"]}
RSU = {"rsus.r": {"x": 0, "y": 0}}
APP = {"apps.a.use": "advice-follower"}


def warnings_of(source, settings):
    with collecting(found := []):
        warn_of_unused(load_scenario(source, settings))
    return found


@pytest.mark.parametrize(
    ("needed", "key", "value"),
    [
        ({}, "sumo.options.end", 50),
        ({}, "sumo.options.remote-port", 8813),
        ({"seed": 3}, "sumo.options.seed", 4),
        ({"messages.vam": False}, "messages.vam_interval", 3),
        ({}, "groups.g.vtype", {"tau": 1}),
        (FLOW, "groups.g.vtype", {"tau": 1}),
        (FLOW, "groups.lv.takeover", {"mrmDecel": 2}),
        (FLOW | {"demand.shares.lv": 1}, "demand.mix", 3),
        (FLOW | {"demand.flows.f.rate_vph": 9}, "demand.los", "D"),
        (FLOW | {"demand.flows.f.rate_vph": 9}, "demand.flows.f.lanes", 2),
        (FLOW | {"demand.flows.f.shares.lv": 1}, "demand.cav", 0.5),
        ({}, "demand.flows.f", {"route": ["road"], "begin": 20}),
        ({}, "sensors.range", 50),
        ({}, "messages.region_interval", 0.5),
        ({}, "signs.s", {"road": "main", "position": 5}),
        (RSU, "rsus.r.camera.direction", 90),
        (APP, "apps.a.backhaul", 1),
        (APP, "apps.a.remote.timeout", 5),
        ({}, "channel.burst", 2),
        ({}, "channel.loss_by_direction.i2v", 0.5),
    ],
)
def test_a_key_without_effect(tmp_path, needed, key, value):
    file = lab.scenario(tmp_path)
    needed = needed | {"sensors.position_noise": 0.2, "sensors.speed_noise": 0.1}
    assert warnings_of(file, needed) == []
    (warning,) = warnings_of(file, needed | {key: value})
    assert f"{key} has no effect: " in warning


def test_a_key_that_the_channel_model_ignores(tmp_path):
    (warning,) = warnings_of(lab.scenario(tmp_path), {"channel.range": 50, "equipment.sensors": 1})
    assert warning.startswith("ideal ignores channel.range")


def test_the_built_in_scenarios_have_none():
    found = {
        (name, variant): warnings
        for name in installed_scenarios()
        for variant in variant_names(name)
        if (warnings := warnings_of(name, {"variant": variant}))
    }
    assert found == {}


def nothing(self, message=None):
    pass


def waiting(self):
    yield self.env.timeout(1)


@pytest.mark.parametrize(
    ("base", "name", "member", "words"),
    [
        (VehicleApp, "on_dnem", nothing, "Mine.on_dnem is never used. Did you mean 'on_denm'?"),
        (VehicleApp, "on_start", nothing, "Did you mean 'start'?"),
        (VehicleApp, "onCam", nothing, "Did you mean 'on_cam'?"),
        (VehicleApp, "on_crash", nothing, "The hooks are on_advice, on_cam,"),
        (RoadsideApp, "on_advice", nothing, "Only a vehicle's app has it"),
        (VehicleApp, "step_fleet", nothing, "Only a FleetApp has it"),
        (VehicleApp, "peroid", 0.1, "Did you mean 'period'?"),
        (VehicleApp, "Parameters", type("P", (Parameters,), {}), "Did you mean 'Params'?"),
        (FleetApp, "start", waiting, "its body never runs"),
    ],
)
def test_a_dead_member(base, name, member, words):
    (finding,) = dead_members(type("Mine", (base,), {name: member}))
    assert words in finding


def test_a_method_that_the_app_calls_itself_is_alive():
    class Mine(VehicleApp):
        def step(self):
            self.on_ramp()

        on_ramp = steps = helper = nothing

    assert list(dead_members(Mine)) == []


@pytest.mark.parametrize(
    "line", ["import traci.constants", "from libsumo import vehicle", "__import__('traci')"]
)
def test_a_way_round_the_radio(tmp_path, line):
    file = lab.scenario(tmp_path)
    (file.parent / "peek.py").write_text(f"def truth():\n    {line}")
    (file.parent / "spy.py").write_text("import bridge, peek\nclass Spy(bridge.VehicleApp): pass")
    settings = {"apps.spy.use": str(file.parent / "spy.py"), "equipment.sensors": 1}
    (warning,) = warnings_of(file, settings)
    assert "apps.spy: peek.py imports" in warning and "round the radio" in warning


def test_a_shared_table_makes_no_two_keys_alike():
    keys = ["channel.loss", "channel.range"]
    assert suggest("channel.los", keys) == "Did you mean 'channel.loss'?"
    assert suggest("channel.power", keys).startswith("Choose from")
