"""Critical events from our own arrays: against a calculation, and against SUMO's SSM device."""

import runpy
from pathlib import Path
from xml.etree import ElementTree

import lab
import mixed_traffic
import pytest

import bridge
from bridge import VehicleApp

TOOL = Path(__file__).parents[3] / "docs/tools/conflicts.py"
SILENT = {"equipment.connected": 0, "channel.model": "ideal"}


class Blind(VehicleApp):
    """Keeps its speed and lane, whatever is ahead."""

    def start(self):
        self.vehicle.set_speed_mode(0)
        self.vehicle.set_lane_change_mode(0)
        self.vehicle.set_speed(self.ego.speed)


def test_the_ttc_is_the_gap_over_the_closing_speed(tmp_path):
    cars = lab.car("slow", 105, 15) + lab.car("beside", 80, 15, lane=1) + lab.car("fast", 0, 25)
    run = lab.run(tmp_path, cars, Blind, settings={"duration": 8.1})
    ids = dict(run.table("stations").select("name", "station").rows())
    (event,) = run.table("events").select("kind", "station", "other", "value", "x").rows()
    # After 8 s of driving, 20 m are left of the gap of 100 m.
    assert event == ("critical", ids["fast"], ids["slow"], pytest.approx(2), pytest.approx(200))
    assert not (run.folder / "sumo/conflicts.xml").exists()
    assert lab.run(tmp_path, cars, Blind, settings={"duration": 7}).kpi["critical_events"] == 0


@pytest.mark.parametrize(("junction", "events"), [(True, 1), (False, 0)])
def test_roads_that_cross_meet_only_in_a_junction(tmp_path, junction, events):
    """Most networks have no heights, so a bridge is two roads with no junction."""
    ends = {"w": (-100, 0), "e": (100, 0), "s": (0, -100), "n": (0, 100), "m": (0, 0)}
    routes = ("wm me", "sm mn") if junction else ("we", "sn")
    nodes = "".join(f'<node id="{n}" x="{x}" y="{y}"/>' for n, (x, y) in ends.items())
    edges = "".join(f'<edge id="{a}{b}" from="{a}" to="{b}"/>' for a, b in " ".join(routes).split())
    cars = "".join(
        f'<vehicle id="{n}" depart="0" departSpeed="10"><route edges="{route}"/></vehicle>'
        for n, route in enumerate(routes)
    )
    file = lab.scenario(tmp_path, cars, Blind)
    (file.parent / "road.nod.xml").write_text(f"<nodes>{nodes}</nodes>")
    (file.parent / "road.edg.xml").write_text(f"<edges>{edges}</edges>")
    (file.parent / "cars.rou.xml").write_text(f"<routes>{cars}</routes>")
    settings = {"duration": 8.1, "roads.main": routes[0].split()}
    found = bridge.run(file, settings, out=tmp_path / "run").table("events")["value"].to_list()
    # Both fronts are at -14.9 m, the lanes at 1.6 m and -1.6 m, and the cars 1.8 m wide.
    assert found == [pytest.approx((14.9 + 1.6 - 0.9) / 10, abs=0.01)] * events


@pytest.mark.parametrize("seed", [1, 4, 6])  # parking, left-hand driving, sublanes
def test_it_agrees_with_the_device(tmp_path, seed):
    config, _, _ = mixed_traffic.write(tmp_path, seed)
    found = runpy.run_path(str(TOOL))["compare"](config, SILENT, tmp_path / "run")
    assert found.sumos > 20 and found.ours == pytest.approx(found.sumos, rel=0.1)
    assert found.pairs_only_ours + found.pairs_only_sumos <= 0.1 * found.pairs_in_both


@pytest.mark.parametrize(
    ("seed", "settings"),
    [
        *((seed, {}) for seed in (1, 2, 6, 7)),
        (3, {"output.conflicts": False, "output.sample": 5, "sumo.backend": "traci"}),
    ],
)
def test_the_lanes_in_trajectories_are_sumos(tmp_path, seed, settings):
    config, _, _ = mixed_traffic.write(tmp_path, seed)
    fcd = {"sumo.options.fcd-output": "fcd.xml", "duration": 70}
    run = bridge.run(config, SILENT | fcd | settings, out=tmp_path / "run")
    steps = list(ElementTree.parse(run.folder / "sumo/fcd.xml").getroot())
    first, second = (float(step.get("time")) for step in steps[:2])
    sumos = {
        (round(float(step.get("time")) + second - first, 3), user.get("id")): user
        for step in steps
        for user in step
    }
    paths = run.table("trajectories").join(run.table("stations"), "station")
    compared = 0
    for time, name, parked, lane, edge in paths["time", "name", "parked", "lane", "edge"].rows():
        if parked:
            assert lane is edge is None
        elif (user := sumos.get((time, name))) is not None:
            assert lane == user.get("lane", lane), (time, name)
            assert edge == user.get("edge", lane.rpartition("_")[0]), (time, name)
            compared += 1
    assert compared > 0.9 * len(paths.filter(parked=False)) > 100
