"""The height of the ground under each road user."""

import lab
import pytest

import bridge


@pytest.mark.parametrize("backend", ["libsumo", "traci"])
@pytest.mark.parametrize("top", [0, 100])
def test_road_users_follow_the_slope(tmp_path, backend, top):
    walker = '<person id="w" depart="0" departPos="1500"><walk edges="road"/></person>'
    file = lab.scenario(tmp_path, lab.car("a", 500, 25) + walker)
    nodes = file.with_name("road.nod.xml")
    nodes.write_text(nodes.read_text().replace('x="2000"', f'x="2000" z="{top}"'))
    settings = {"sumo.backend": backend, "duration": 2}
    with bridge.Simulation(file, settings, out=tmp_path / "out") as running:
        while running.step():
            pass
        rows = running._world.stations.table.rows
        assert running._world.traffic.has_heights == bool(top)
        assert len(rows) == 2 and rows["z"] == pytest.approx(rows["x"] * top / 2000, abs=0.01)
