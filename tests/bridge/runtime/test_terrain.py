"""Left-hand traffic, and roads above one another."""

import inspect

import lab
import pytest

import bridge
from bridge import FleetApp, RoadsideApp, VehicleApp
from bridge.indicators.corridors import corridors_of

LEFT_HAND = {"sumo.netconvert.lefthand": True, "duration": 2}


def test_left_hand_traffic_mirrors_the_verge_the_sides_and_the_corridor(tmp_path):
    class Post(RoadsideApp):
        def start(self):
            self.record("rsu_y", self.rsus["post"][1])
            self.record("beyond_the_kerb", self.road("main").point(200, -1)[1])

    class Cars(FleetApp):
        @classmethod
        def step_fleet(cls, fleet):
            fleet.count("in_the_higher_lane", (fleet.ahead(1).gap < 100).sum())
            fleet.count("in_the_lower_lane", (fleet.ahead(-1).gap < 100).sum())

    cars = lab.car("a", 100, 20) + lab.car("b", 140, 20, lane=1)
    keys = LEFT_HAND | {"rsus.post": {"road": "main", "position": 200}, "equipment.sensors": 1}
    result = lab.run(tmp_path, cars, Post, Cars, settings=keys, rsus=())
    # Eastwards, lane 0 lies at y = 4.8, and lanes are 3.2 m wide.
    assert (result.kpi["rsu_y"], result.kpi["beyond_the_kerb"]) == pytest.approx((9.6, 8.0))
    assert result.kpi["in_the_higher_lane"] > 0 == result.kpi["in_the_lower_lane"]
    trajectories = result.table("trajectories")
    (corridor,) = corridors_of(result.table("roads"), trajectories)
    assert len(corridor.locate(trajectories)) == len(trajectories) > 0


def decks(folder, lower, upper, *apps, **keys):
    """A second road right above the first, with a car on each and a third 20 m on, below."""
    above = lab.car("above", 100, 20).replace('route="all"', 'route="up"')
    cars = '<route id="up" edges="deck"/>' + above + lab.car("a", 100, 20) + lab.car("b", 120, 20)
    file = lab.scenario(folder, cars, *apps)
    places = zip("abcd", (0, 2000, 0, 2000), (lower, lower, upper, upper), strict=True)
    nodes = "".join(f'<node id="{name}" x="{x}" y="0" z="{z}"/>' for name, x, z in places)
    file.with_name("road.nod.xml").write_text(f"<nodes>{nodes}</nodes>")
    edges = file.with_name("road.edg.xml")
    deck = '<edge id="deck" from="c" to="d" numLanes="2" speed="25"/></edges>'
    edges.write_text(edges.read_text().replace("</edges>", deck))
    keys |= {"duration": 2, "warmup": 1, "equipment.sensors": 1, "roads.deck": ["deck"]}
    return bridge.run(file, keys, out=folder / "out").kpi


class Looker(VehicleApp):
    def step(self):
        if self.name == "a":
            known = self.ldm.objects()
            self.record("sensed", len(self.ldm.sensed()))
            self.record("on_main", len(known.on(self.road("main"))))
            self.record("deck_z", known.on(self.road("deck")).z.sum())


@pytest.mark.parametrize(("lower", "transport"), [(0, "inprocess"), (500, "zmq")])
def test_a_car_on_the_deck_above_is_heard_but_neither_seen_nor_on_this_road(
    tmp_path, lower, transport
):
    source = tmp_path / "looker.py"
    source.write_text("from bridge import VehicleApp\n" + inspect.getsource(Looker))
    kpi = decks(tmp_path, lower, lower + 8, transport=transport, **{"apps.a.use": str(source)})
    assert (kpi["sensed"], kpi["on_main"], kpi["deck_z"]) == (1, 1, lower + 8)


def test_a_camera_stands_on_the_ground_and_sees_up_a_slope(tmp_path):
    class Camera(RoadsideApp):
        def step(self):
            self.record("seen", len(self.ldm.sensed().on(self.road("main"))))

    file = lab.scenario(tmp_path, lab.car("a", 1100) + lab.car("b", 900), Camera)
    nodes = file.with_name("road.nod.xml")
    nodes.write_text(nodes.read_text().replace('x="2000"', 'x="2000" z="200"'))
    keys = {"duration": 2, "warmup": 1, "rsus.r": {"x": 1000, "y": -10, "camera": {"range": 150}}}
    assert bridge.run(file, keys, out=tmp_path / "out").kpi["seen"] == 2
