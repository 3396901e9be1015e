import math

import pytest

from apps.managed_lane import ConnectedCar, SpeedHarmoniser
from apps.managed_lane.lanes import way_left
from apps.managed_lane.merge import Gaps, cooperate
from bridge import Detector, Ego, Lane, Map, RoadUser
from bridge.testing import Bench
from messages import Ivim, Place, Sign


def signs(speed, occupancy):
    reading = Detector._make([0] * len(Detector._fields))
    loops = {
        "busy": reading._replace(passed=30, speed=speed - 1, occupancy=occupancy + 0.01),
        "quiet": reading._replace(passed=10, speed=speed + 3, occupancy=occupancy - 0.01),
    }
    bottleneck = {"start": 2000, "length": 300, "detectors": list(loops)}
    bench = Bench(
        SpeedHarmoniser, {"bottlenecks": [bottleneck], "speed_limit": 25}, detectors=loops
    )
    bench.run(0.1)
    return [(s.start.position, s.length, round(s.speed_limit, 6)) for s in bench.sent[0].signs]


def test_equations_11_and_12():
    # The switch lies at (1 - 0.125) × 0.11 = 0.09625.
    assert signs(10, 0.096) == [(2000, 300, 13)]
    assert signs(10, 0.097) == [(2000, 300, 13), (1000, 1000, 0.8 * 25)]
    assert signs(27, 0.097) == [(2000, 300, 25), (1000, 1000, 21.6)]


def test_a_driver_holds_a_signs_speed_on_its_stretch_while_the_ivim_is_valid():
    def commands(length, validity):
        bench = Bench(ConnectedCar)
        bench.drive(0, 25)
        sign = Sign(start=Place(road="main", position=40), length=length, speed_limit=20)
        bench.receive(Ivim(id=1, validity=validity, signs=[sign]))
        bench.run(8)
        return [(time, speed) for time, _, speed in bench.commands]

    assert commands(50, 60) == commands(1000, 3.5) == [(2, 20), (3, 20), (4, -1)]


def car(station, position, speed):
    blank = RoadUser._make([0] * len(RoadUser._fields))
    return blank._replace(station=station, position=position, speed=speed, length=5)


@pytest.mark.parametrize(
    ("target_lane", "next_lane", "actions"),
    [
        ([car(2, 40, 20), car(3, 160, 20)], [], []),  # the gap is there
        ([car(2, 110, 20.5)], [], [(1, 1, 19.5)]),
        ([car(2, 110, 22)], [], []),  # the leader clears off by itself
        ([car(2, 85, 22)], [], [(2, 2, None)]),
        ([car(2, 85, 22)], [car(0, 90, 22)], [(3, 2, 20.5)]),  # no room to move over
        ([car(2, 85, 22)], None, [(3, 2, 20.5)]),
        ([car(2, 80, 24)], [], [(2, 2, None)]),  # 20 − 24 is less than 3 m/s
        ([car(2, 98, 16)], [], []),  # 20 − 16 is not
        ([car(2, 80, 21)], [], [(3, 2, 19.5)]),  # 15 s from a collision
        ([car(2, 85, 19)], None, [(3, 2, 18)]),  # slow enough at 2 m/s below
        ([car(3, 72, 24), car(2, 97, 24)], None, [(4, 3, 22.5)]),
        ([car(3, 40, 24), car(2, 97, 24)], None, []),
        ([car(0, 85, 22)], [], []),  # it has no radio
    ],
)
def test_the_four_cases(target_lane, next_lane, actions):
    assert cooperate(car(1, 100, 20), target_lane, next_lane, Gaps(), 1.0) == actions


def test_a_lane_that_does_not_lead_on_is_found():
    def lane(name, *successors):
        return Lane(name, name[:-2], int(name[-1]), 500, 3.2, 30, (), successors)

    lanes = [
        lane("a_0", "b_0"),
        lane("a_1", "b_1"),
        lane("b_0", "off_0"),
        lane("b_1"),
        lane("off_0"),
    ]
    network, blank = Map({each.id: each for each in lanes}, {}), Ego._make([0] * len(Ego._fields))

    def way(number, horizon):
        ego = blank._replace(edge="a", lane=number, lane_position=300)
        return way_left(network, ego, ["a", "b", "off"], horizon)

    assert (way(0, 800), way(1, 800), way(1, 600)) == (math.inf, 700, math.inf)
