"""Each app alone. The lane drop is at 2100 m on `main` and at 1500 m on `ramp`."""

import pytest
from pytest import approx

from apps.onramp_merge import AlineaMeter, MergeGuard, MergingAssistant
from bridge import Detector, InputError, Lane, Map, Signal
from bridge.testing import Bench
from messages import Advice, Automation, LaneAdvice, Place

AUTOMATED = {"automation": Automation.AUTOMATED}
EMPTY = Detector(0, 0, 0, None, 0, 0, 0)
WAITING = EMPTY._replace(present=1)


def lane(edge, number, start, end, y, *successors):
    shape = (start, y), (end, y)
    return Lane(f"{edge}_{number}", edge, number, end - start, 3.2, 27.78, shape, successors)


LANES = [
    lane("ramp", 0, -1500, -500, -8.0, "merge_0"),
    lane("approach", 0, -2100, -500, -4.8, "merge_1"),
    lane("approach", 1, -2100, -500, -1.6, "merge_2"),
    *(lane("merge", number, -500, 0, 3.2 * number - 8) for number in range(3)),
]
MAP = Map(
    {each.id: each for each in LANES}, {"main": ["approach", "merge"], "ramp": ["ramp", "merge"]}
)


def roadside(app, **params):
    loops = {f"entry_{i}": EMPTY._replace(lane=f"approach_{i}", lane_position=300) for i in (0, 1)}
    loops |= dict.fromkeys(["stop_line", "queue", "out_0", "out_1"], EMPTY)
    signals = {"meter": Signal("G", 0, 0, (), ())}
    return Bench(app, params, map=MAP, detectors=loops, signals=signals)


def assistant(arrivals, partner=None, **params):
    """Station 7 is on the ramp, 20 s from the decision point. All drive at 25 m/s."""
    bench = roadside(MergingAssistant, **params)
    bench.see(7, 1065 - 25 * 20, 25, road="ramp", **AUTOMATED)
    for k, time in enumerate(arrivals, 1):
        if time == partner:
            bench.see(8, 1665 - 25 * time, 25, **AUTOMATED)
        else:
            bench.see(-k, 1665 - 25 * time, 25)
    return bench


def given(bench, kind):
    return [(a.target, getattr(a, kind)) for a in bench.advice if a.HasField(kind)]


def greens(bench):
    return [time for time, _, _, state in bench.commands if state == "G"]


def test_a_vehicle_is_slowed_to_fall_in_behind_the_one_alongside():
    bench = assistant([20])
    bench.run(0.1)
    ((target, advice),) = given(bench, "speed")
    # To arrive after 22.5 s it must lose 62.5 m: δ·22.5 − δ²/2 = 62.5.
    assert (target, advice.speed) == (7, approx(25 - 2.974, abs=0.01))


def test_an_automated_vehicle_in_a_platoon_is_asked_to_make_room():
    bench = assistant(range(1, 50, 2), partner=21)
    bench.run(0.1)
    speeds = {target: advice.speed for target, advice in given(bench, "speed")}
    # The slot is 2.5 s behind the arrival at 19 s, and the partner 2.5 s behind the slot.
    assert speeds[8] == approx(25 * 21 / 24)
    assert speeds.keys() == {7, 8}


@pytest.mark.parametrize("params", [{"pairing": False}, {"speed_advice": False}])
def test_with_no_gap_in_sight_the_takeover_is_asked_for_early_and_once(params):
    bench = assistant(range(1, 50), partner=21, speed_doubt=0, **params)
    bench.run(3)
    assert [(a.target, a.takeover.lead_time) for a in bench.advice] == [(7, 10)]
    bench.run(20)
    assert [advice.target for advice in bench.advice].count(7) == 1


def test_a_gap_is_promised_three_seconds_before_the_decision_point():
    bench = assistant([], speed_advice=False)
    bench.run(16.9)
    assert not bench.advice
    bench.run(5)
    ((_, advice),) = given(bench, "lane")
    assert (advice.lane, advice.start.position, advice.end.position) == (1, 1000, 1400)


def test_an_unconnected_vehicle_is_known_from_the_entry_loop():
    bench = roadside(MergingAssistant)
    loop = bench.detectors["entry_0"]
    bench.detectors["entry_0"] = loop._replace(passed=1, speed=25)
    bench.run(0.5)
    bench.detectors["entry_0"] = loop
    bench.run(34)  # it is now about 20 s from the decision point
    bench.see(7, 1065 - 25 * 20, 25, road="ramp", **AUTOMATED)
    bench.run(0.1)
    assert given(bench, "speed")[0][1].speed == approx(22, abs=0.3)


def test_connected_vehicles_are_held_in_the_left_lane():
    bench = roadside(MergingAssistant)
    bench.see(7, 600, 25, lane=1)
    bench.see(8, 600, 25, lane=0)
    bench.see(9, 1700, 25, lane=1)  # beside the acceleration lane, this is the right lane
    bench.run(5)
    assert [(t, a.keep, a.end.position) for t, a in given(bench, "lane")] == [(7, True, 2000)]


def test_the_intelligent_meter_waits_for_a_gap():
    bench = roadside(MergingAssistant, meter={})
    bench.detectors["stop_line"] = WAITING
    for time in range(25, 46, 2):
        bench.see(-time, 1665 - 25 * time, 25)
    bench.run(20)
    # It can arrive 33.5 to 37.3 s after green, and wants to be 2.5 s behind the arrival at 45 s.
    first = greens(bench)[0]
    assert 0 <= first - (47.5 - 37.3) <= 1
    assert [(t - first, s) for t, _, _, s in bench.commands[2:4]] == [(1.5, "y"), (2.5, "r")]


def test_alinea_slows_its_cycle_until_the_queue_spills_back():
    bench = roadside(AlineaMeter)
    busy = EMPTY._replace(occupancy=0.1 + (3600 / 3.5 - 360) / 7000)
    bench.detectors |= {"stop_line": WAITING, "out_0": busy, "out_1": busy}
    bench.run(21)
    assert greens(bench) == approx([10, 20])
    bench.detectors["queue"] = EMPTY._replace(occupancy=1)
    bench.run(7)
    assert greens(bench)[2:] == approx([23.5, 27])


PROMISE = Advice(lane=LaneAdvice(lane=1, end=Place(road="ramp", position=1400)))


def guard(neighbour, **params):
    bench = Bench(MergeGuard, params, map=MAP)
    bench.drive(999, 25, road="ramp")
    bench.run(0.1)
    bench.drive(1042.5, 25, road="ramp")  # as if from 1040 m at time 0
    bench.see(-1, 1642.5 + neighbour, 25, lane=1)
    return bench


def first_time(bench, command):
    return next((time for time, name, *_ in bench.commands if name == command), None)


@pytest.mark.parametrize("neighbour", [-34, 0, 34])
def test_with_a_vehicle_alongside_the_guard_hands_over_at_the_decision_point(neighbour):
    bench = guard(neighbour, takes_gaps="all")
    bench.run(8)
    assert 1040 + 25 * first_time(bench, "hand_over") == approx(1065, abs=3)
    assert first_time(bench, "change_lane") is None


@pytest.mark.parametrize("neighbour", [-36, 36])
@pytest.mark.parametrize(
    ("takes_gaps", "promised", "taken"),
    [
        ("promised", True, True),
        ("promised", False, False),
        ("all", False, True),
        ("none", True, False),
    ],
)
def test_when_the_guard_takes_a_gap_of_1_4_seconds_each_side(
    neighbour, takes_gaps, promised, taken
):
    bench = guard(neighbour, takes_gaps=takes_gaps)
    if promised:
        bench.receive(PROMISE)
    bench.run(8)
    assert (first_time(bench, "change_lane") is not None) == taken
    assert (first_time(bench, "hand_over") is None) == (taken or promised)


def test_a_promised_gap_that_never_comes_ends_in_an_mrm_and_a_failed_merge():
    bench = guard(0)
    bench.receive(PROMISE)
    bench.run(16)
    assert first_time(bench, "hand_over") is None
    assert 1040 + 25 * first_time(bench, "start_mrm") == approx(1400, abs=6)
    assert sum(bench.metrics["failed_merges"]) == 1


@pytest.mark.parametrize(
    ("params", "complaint"),
    [
        ({"ramp_road": "main"}, "should list the ramp's own edges"),
        ({"decision_distance": 600}, "500 m long"),
        ({"last_merge_distance": 450}, "below decision_distance"),
        ({"min_speed": 30}, "min_speed within max_speed"),
    ],
)
def test_parameters_that_do_not_fit_are_refused(params, complaint):
    with pytest.raises(InputError, match=complaint):
        roadside(MergingAssistant, **params).run(1)
