import math

import pytest

import bridge
from apps.cooperative_lane_change import HighwayChauffeur
from apps.cooperative_lane_change.lanes import LaneTable
from bridge.config import load_scenario
from bridge.testing import Bench
from bridge.traffic.network import read_map
from messages import Advice, Automation, GapAdvice, Manoeuvre, Response

NAME = "cooperative-lane-change"
WARNING = {"automation": Automation.AUTOMATED, "manoeuvre": Manoeuvre.CHANGE_RIGHT, "age": 0.3}


def driving(**params):
    bench = Bench(HighwayChauffeur, {"roads": ["main"], **params})
    bench.drive(100, speed=30)
    return bench


def commanded(bench, name):
    return [(time, *rest) for time, command, *rest in bench.commands if command == name]


@pytest.mark.parametrize(
    ("position", "differing", "params", "acceleration"),
    [
        (148, {}, {}, -1),  # a gap of 43 m, where 3 + 1.5 × 30 are wanted: 0.2 × −5
        (148, {"age": 1.4}, {}, 1.2),
        (148, {"manoeuvre": Manoeuvre.CHANGE_LEFT}, {}, 1.2),
        (148, {}, {"cooperate": False}, 1.2),
        (148, {}, {"warning_range": 40}, 1.2),
        (110, {}, {}, 1.2),  # too near to fall back in time
    ],
)
def test_a_fresh_warning_makes_its_sender_the_leader(position, differing, params, acceleration):
    bench = driving(**params)
    bench.see(7, position, 30, lane=1, sensed=True, **WARNING | differing)
    bench.run(0.1)
    assert commanded(bench, "set_speed") == [(0, pytest.approx(30 + 0.1 * acceleration))]


def overtaking():
    """A TTC of 11 s at the cruising speed of 36 m/s."""
    bench = driving()
    bench.see(-1, 225, 25)
    return bench


def test_a_change_reaches_the_marking_as_equation_4_says():
    bench = overtaking()
    bench.run(2)
    # (3.2 − 2.5) / 2 is 0.109 of the lane, which the polynomial reaches after 1.53 s.
    assert commanded(bench, "change_lane")[0][:2] == (pytest.approx(1.5), 1)


def test_a_change_that_sumo_does_not_make_is_counted():
    bench = overtaking()
    bench.run(6.1)
    assert [sum(bench.metrics[f"{fate}_changes"]) for fate in ("vetoed", "completed")] == [1, 0]


def test_a_fast_follower_aborts_the_change():
    bench = overtaking()
    bench.run(1)
    bench.see(-2, 100, 45, lane=1)  # 25 m behind, and closing at 15 m/s
    bench.run(1)
    assert commanded(bench, "change_lane") == []
    assert sum(bench.metrics["aborted_changes"]) == 1


@pytest.mark.parametrize(
    ("age", "said"), [(0.3, Manoeuvre.CHANGE_LEFT), (1.4, Manoeuvre.KEEP_LANE)]
)
def test_a_follower_that_reports_braking_is_no_threat(age, said):
    """At a constant speed, its TTC would be 58 / 10 s."""
    bench = driving()
    bench.drive(200, speed=2)
    bench.see(-1, 250, 5)
    bench.see(7, 137, 12, lane=1, sensed=True, acceleration=-2, age=age)
    bench.run(0.1)
    assert commanded(bench, "announce") == [(0, said, 0)]


@pytest.mark.parametrize(
    ("gap", "said"), [(205, Manoeuvre.KEEP_LANE), (207, Manoeuvre.CHANGE_LEFT)]
)
def test_from_a_standstill_it_leaves_an_unwarned_follower_room_to_stop(gap, said):
    """At 30 m/s: 90 m until the change is half done, 24 m to react, 90 m to brake, 2 m to spare."""
    bench = driving()
    bench.drive(300, speed=0)
    bench.see(-1, 320, 0)
    bench.see(-2, 295 - gap, 30, lane=1)
    bench.run(0.1)
    assert commanded(bench, "announce") == [(0, said, 0)]


def test_it_does_not_pass_on_the_right():
    bench = driving()
    bench.see(-1, 109, 24, lane=1)  # from 4 m, 2 m/s² take off only 4 m/s
    bench.run(0.1)
    assert commanded(bench, "set_speed") == [(0, pytest.approx(29.8))]


@pytest.mark.parametrize(
    ("position", "answer", "speed"),
    [
        (148, Response.FOLLOWED, 29.9),  # as after a warning
        (110, Response.DECLINED, 30.12),  # too near to fall back in time
    ],
)
def test_a_follower_promises_only_room_that_it_can_make(position, answer, speed):
    bench = driving(negotiate=True)
    bench.see(7, position, 30, lane=1, sensed=True)
    bench.receive(Advice(id=1, gap=GapAdvice(duration=8, leader=7)), sender=7)
    bench.run(0.1)
    assert [response.status for response in bench.responses] == [answer]
    assert commanded(bench, "set_speed") == [(0, pytest.approx(speed))]


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        (Response.FOLLOWED, Manoeuvre.CHANGE_LEFT),
        (Response.DECLINED, Manoeuvre.KEEP_LANE),
        (Response.RECEIVED, Manoeuvre.KEEP_LANE),
    ],
)
def test_a_shorter_gap_is_taken_only_once_the_follower_has_agreed(answer, said):
    """At 10 m/s the usual gap is 12 m, and the agreed one 5 m. The follower is 11.5 m behind."""
    bench = Bench(HighwayChauffeur, {"negotiate": True}, map=read_map(load_scenario(NAME)))
    bench.drive(1250, speed=10)
    bench.see(7, 1233.5, 10, lane=1, sensed=True, automation=Automation.AUTOMATED, age=0.1)
    bench.run(0.1)
    (request,) = bench.advice
    assert (request.target, commanded(bench, "announce")) == (7, [(0, Manoeuvre.KEEP_LANE, 0)])
    bench.see(7, 1234.5, 10, lane=1, sensed=True, automation=Automation.AUTOMATED, age=0.1)
    bench.receive(Response(advice=request.id, status=answer), sender=7)
    bench.run(0.1)
    assert commanded(bench, "announce")[-1][1] == said


@pytest.mark.parametrize(("patience", "merges"), [(20, True), (1000, False)])
def test_a_vehicle_at_the_end_of_its_lane_is_let_in(tmp_path, patience, merges):
    """The through lane carries a vehicle every 2.5 s, and a standing one needs a gap of 7 s."""
    (routes := tmp_path / "a.rou.xml").write_text(
        """<routes>
        <vType id="own" accel="1.2" decel="5" tau="0.6" minGap="1" sigma="0" speedDev="0"/>
        <flow id="a" type="own" from="merge" to="dual" end="200" period="2.5"
              departLane="1" departSpeed="max"/>
        <trip id="late" type="own" from="merge" to="dual" depart="15" departLane="0"
              departPos="230" departSpeed="0"/>
        </routes>"""
    )
    settings = {
        "variant": "baseline",
        "duration": 80,
        "warmup": 0,
        "sumo.routes": [routes],
        "demand.scale": 1e-6,
        "groups.own": {"types": ["own"], "automated": True, "sensors": True},
        "apps.chauffeur.groups": ["own"],
        "apps.chauffeur.params": {"patience": patience},
    }
    result = bridge.run(NAME, settings, out=tmp_path / "out")
    waiting = result.table("trajectories").filter(lane="merge_0")["time"]
    assert (waiting.max() < 65) == merges  # it stands from about 22 s on
    assert result.kpi["stops_before_merging"] >= 1
    assert result.kpi["collisions"] == 0


def test_the_map_tells_which_lanes_end():
    network = read_map(load_scenario(NAME))
    table = LaneTable(network, list(network.roads.values()))
    lanes = table.find(["merge", "merge", "merge", "approach", "elsewhere"], [0, 1, 2, 0, 0])
    assert lanes["reach"][:3] == pytest.approx([250, math.inf, 950], abs=6)
    assert lanes["way_out"].tolist() == [1, 0, -1, 0, 0]
    assert lanes["strand"][1] == lanes["strand"][3] != lanes["strand"][2]
    assert lanes["known"].tolist() == [True] * 4 + [False]


def test_the_effect_goes_with_the_messages(tmp_path):
    def run(name, settings):
        short = {"duration": 100, "warmup": 0, "channel.model": "simple", "output.conflicts": False}
        result = bridge.run(NAME, short | settings, out=tmp_path / name)
        assert result.kpi["completed_changes"] > 0
        assert result.kpi["collisions"] == result.kpi["vetoed_changes"] == 0
        return result

    baseline, managed = run("baseline", {"variant": "baseline"}), run("managed", {})
    early = run("early", {"variant": "early-warning", "demand.cav": 0.8})
    assert min(managed.kpi["warnings_heeded"], early.kpi["warnings_heeded"]) > 0
    assert managed.digest != baseline.digest
    lost = {"variant": "negotiated", "channel.loss_by_type": {"MCM": 1, "CAM": 1}}
    blocked = run("blocked", lost)
    assert blocked.kpi["warnings_heeded"] == blocked.kpi["agreed_changes"] == 0
    assert blocked.digest == baseline.digest
