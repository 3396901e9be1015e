"""What the lights showed, and who heard what."""

import lab
from signal_junction import write_junction

import bridge
from bridge import RoadsideApp
from messages import Denm, Spatem


def test_the_lights_are_those_of_the_plan(tmp_path):
    run = bridge.run(write_junction(tmp_path), {"duration": 65}, out=tmp_path / "out")
    assert run.table("signal_links").rows() == [
        ("x", 0, "near_0", "right_0"),
        ("x", 1, "near_1", "ahead_0"),
    ]
    changes = run.table("signals")
    assert changes["state"].to_list() == ["Gr", "GG", "yy", "rr", "Gr"]
    late = changes["time"].to_numpy() - [0, 10, 30, 33, 60]
    assert ((late >= 0) & (late <= 1.1)).all()  # by up to a sample and a step


def test_a_warning_shows_through_the_routine_and_only_within_range(tmp_path):
    class Mast(RoadsideApp):
        def start(self):
            self.publish(Spatem(id=1), every=0.1)

        def step(self):
            if 2 <= self.now < 3:
                self.warn(Denm(x=100, y=0, radius=2000, validity=1))

    cars = lab.car("near", 150) + lab.car("far", 1500)
    run = lab.run(tmp_path, cars, Mast, settings={"channel.model": "simple", "duration": 6})
    paths = run.table("trajectories").join(run.table("stations"), "station").sort("time")
    near = paths.filter(name="near").drop_nulls("heard")
    assert near["heard"].rle().struct.field("value").to_list() == ["SPATEM", "DENM", "SPATEM"]
    assert set(near["heard_from"]) == {1}
    assert paths.filter(name="far")["heard"].is_null().all()
