"""Road users by lane, edge and approach, against SUMO's own word on where they are."""

import lab
import pytest
import town

import bridge
from bridge import CentreApp, Map
from bridge.config import load_scenario
from bridge.testing import Bench
from bridge.traffic.network import read_map


def test_a_centre_finds_each_vehicle_on_its_true_lane(tmp_path):
    found, true = {}, {}

    class Centre(CentreApp):
        def step(self):
            for name, users in self.ldm.objects().by_lane(self.map).items():
                found.update({(self.now, user.station): (name, user.position) for user in users})

    class Truth(bridge.VehicleApp):
        def step(self):
            ego = self.ego
            if ego.edge and not ego.parked and not ego.edge.startswith(":"):
                true[self.now, self.station] = f"{ego.edge}_{ego.lane}", ego.lane_position

    file = lab.scenario(tmp_path, "", Centre, Truth).with_name("apps.py")
    keys = {"apps.c": {"use": f"{file}:Centre", "backhaul": 0}, "apps.t.use": f"{file}:Truth"}
    keys |= {"rsus.r": {"x": 100, "y": 100}, "channel.model": "ideal", "duration": 60}
    keys |= {"sumo.options.step-length": 0.1, "sumo.options.time-to-teleport": -1}
    bridge.run(town.write(tmp_path / "town"), keys, out=tmp_path / "out")
    both = found.keys() & true.keys()
    right = [key for key in both if found[key][0] == true[key][0]]
    assert len(both) > 30
    assert len(right) > 0.95 * len(both)  # a report is up to a second old
    assert max(abs(found[key][1] - true[key][1]) for key in right) < 4  # the CAM's trigger


def test_the_map_knows_who_may_use_a_lane(tmp_path):
    network = read_map(load_scenario(town.write(tmp_path)))
    pavement, road = network.edges["A1B1"]
    assert [network.allows(pavement.id, kind) for kind in ("pedestrian", "bus")] == [True, False]
    assert [network.allows(road.id, kind) for kind in ("pedestrian", "bus")] == [False, True]
    assert network.allows(pavement.id, "ignoring")
    assert Map.straight().allows("main_0", "tram")
    with pytest.raises(ValueError, match="passenger"):
        network.allows(road.id, "pasenger")


def test_an_approach_reaches_back_over_junctions(tmp_path):
    town_map = read_map(load_scenario(town.write(tmp_path), {"roads.main": ["A1B1", "B1C1"]}))
    bench, road = Bench(CentreApp, map=town_map), town_map.roads["main"]
    for station, before_end in {2: 10, 3: 120, 4: 160}.items():
        bench.see(station, position=road.length - before_end, speed=0, lane=1)
    bench.run(0.1)
    users = bench.app.ldm.objects()
    near = users.approaching(town_map, "B1C1", 150)
    assert near.station.tolist() == [3, 2]
    assert near.position == pytest.approx([-120, -10], abs=0.1)
    by_edge = {edge: on.station.tolist() for edge, on in users.by_edge(town_map).items()}
    assert by_edge == {"A1B1": [4, 3], "B1C1": [2]}
    assert len(users.approaching(town_map, "B1A1", 50)) == 0
