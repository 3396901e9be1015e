"""What only a run can tell is named on the terminal, in the summary and in the report."""

import re

import lab
import pytest

import bridge
from bridge import RoadsideApp, RunError, VehicleApp

CARS = lab.car("a", 100, 20) + lab.car("b", 50, 20)
QUIET = {"equipment.sensors": 1, "duration": 3}


class Idle(VehicleApp):
    def start(self):
        self.count("crossings")


def warnings_of(folder, settings, *apps):
    return lab.run(folder, CARS, *apps, settings=QUIET | settings).summary["warnings"]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"sumo.building_types": ["hous*"]}, "no polygon has the type 'hous*'"),
        ({"equipment.classes": ["passenger", "bus"]}, "'bus' in equipment.classes has no effect"),
        ({"groups.g.types": ["auto"]}, "groups.g takes nothing: no vehicle of its types"),
        ({"groups.g.share": 1e-9}, "groups.g takes nothing: all that match"),
        ({"groups.g.sensors": True}, "equipment.sensors has no effect"),
        ({"apps.Idle.groups": ["unconnected"]}, "apps.Idle has no effect: it found no vehicle"),
        ({"channel.outages.o": {"rsu": "r0", "start": 9, "duration": 1}}, "from 0 s to 3 s"),
        ({"headline.kpi": "crosings"}, "nothing recorded 'crosings'. Did you mean 'crossings'?"),
        ({"headline.kpi": "bliss"}, "nothing recorded 'bliss'. Choose from: "),
    ],
)
def test_what_takes_nothing(tmp_path, settings, words):
    (warning,) = warnings_of(tmp_path, settings, Idle)
    assert words in warning


def test_a_baseline_may_lack_its_apps_kpi(tmp_path):
    assert warnings_of(tmp_path, {"headline.kpi": "crossings", "variant": "baseline"}, Idle) == []


def test_a_run_that_ends_in_its_warmup(tmp_path):
    file = lab.scenario(tmp_path, CARS)
    with bridge.Simulation(file, QUIET | {"warmup": 2}, out=tmp_path / "out") as simulation:
        simulation.step()
    assert "within its warmup" in simulation.finish().summary["warnings"][0]


def test_refusals_and_what_was_not_measured_reach_the_report(tmp_path, caplog):
    class Late(VehicleApp):
        def start(self):
            self.vehicle.stop_at(self.road("main"), 102 if self.name == "a" else 900, 0, 1)

    unmeasured = {"output.conflicts": False, "messages.cam": False}
    run = lab.run(tmp_path, CARS, Late, settings=QUIET | unmeasured)
    (warning,) = run.summary["warnings"]
    assert caplog.messages == [warning]
    assert warning.startswith("apps.Late: SUMO refused 1 of its 2 stop_at commands")
    assert run.summary["information"]["age_ms_mean"] is None
    assert run.table("channel")["age_ms_mean"].is_null().all()
    page = bridge.write_report(run.folder).read_text("utf-8")
    assert page.index("SUMO refused 1 of its 2") < page.index("<h2")
    assert re.search("critical_events</td><td[^>]*>not measured", page)


def test_a_closed_road_names_the_remedy(tmp_path):
    class Gate(RoadsideApp):
        def start(self):
            for lane in ("road_0", "road_1"):
                self.close_lane(lane)

    settings = QUIET | {"rsus.r0.edges": ["road"]}
    late = lab.car("a", 0, 20, depart=1)
    with pytest.raises(RunError, match=r"closed its lanes.*sumo\.options\.ignore-route-errors"):
        lab.run(tmp_path, late, Gate, settings=settings)
    remedy = {"sumo.options.ignore-route-errors": True}
    assert lab.run(tmp_path, late, Gate, settings=settings | remedy).complete
