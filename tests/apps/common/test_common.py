from apps.common.lanes import onward
from apps.common.reports import Roster
from apps.common.warning import denm_on
from bridge import Lane, Map


def test_an_entry_lapses_counted_from_its_last_note():
    roster = Roster(10)
    roster.note(1, "once", 0)
    roster.note(2, "first", 0)
    roster.note(2, "again", 4)
    roster.forget_old(9.5)
    assert roster == {1: "once", 2: "again"}
    roster.forget_old(10)
    assert roster == {2: "again"}
    assert roster.age(2, 10) == 6
    del roster[2]
    roster.forget_old(14)
    assert not roster


def test_the_way_onward_ends_on_the_first_lane_beyond_the_junction():
    successors = {":j_0_0": (":j_1_0",), ":j_1_0": ("b_0",), "b_0": ("c_0",), "c_0": ()}
    lanes = {name: Lane(name, name[:-2], 0, 5, 3, 14, (), to) for name, to in successors.items()}
    network = Map(lanes, {})
    assert [lane.id for lane in onward(network, ":j_0_0")] == [":j_0_0", ":j_1_0", "b_0"]
    assert [lane.id for lane in onward(network, "b_0")] == ["b_0"]


def test_a_denm_lies_at_the_start_of_its_stretch():
    denm = denm_on(Map.straight().roads["main"], 300, 50, lane=1, radius=200)
    assert (denm.x, round(denm.y, 3), denm.radius) == (300, -1.6, 200)
    assert (denm.start.road, denm.start.position, denm.length) == ("main", 300, 50)
