"""Encounters with known motion. Every expected value is worked out from the indicator's formula."""

import math

import numpy as np
import polars as pl
import pytest

from bridge.clock import to_ns
from bridge.facilities.table import blank_row
from bridge.indicators.safety import SafetyWatch
from messages import StationType

CAR = StationType.CAR, 5.0, 2.0
BICYCLE = StationType.CYCLIST, 2.0, 0.6
WALKER = StationType.PEDESTRIAN, 0.4, 0.4


def straight(x, y, heading, speed, brakes_at=math.inf, braking=1.0):
    """The front's x and y, the heading, the speed and the acceleration, by time."""

    def state(t):
        slowing = min(max(t - brakes_at, 0), speed / braking)
        way = speed * (min(t, brakes_at) + slowing) - braking * slowing**2 / 2
        angle, now = math.radians(heading), speed - braking * slowing
        acceleration = -braking if t >= brakes_at - 1e-9 and now > 1e-9 else 0.0
        return x + way * math.sin(angle), y + way * math.cos(angle), heading, now, acceleration

    return state


def circling(radius, angle, speed, clockwise):
    def state(t):
        at = angle + (1 if clockwise else -1) * speed * t / radius
        heading = math.degrees(at - (1 if clockwise else -1) * 2.5 / radius) + (-90, 90)[clockwise]
        return radius * math.sin(at), radius * math.cos(at), heading, speed, 0.0

    return state


def observe(seconds, *users, step=0.1, warm=0.0, heights=0.0):
    kept = []
    watch = SafetyWatch(kept.append, to_ns(step), warm)
    rows = np.concatenate([blank_row() for _ in users])
    rows["z"] = heights
    for k in range(round(seconds / step) + 1):
        for number, (row, (body, state)) in enumerate(zip(rows, users, strict=True), 1):
            row["id"], (row["type"], row["length"], row["width"]) = number, body
            row["x"], row["y"], heading, row["speed"], row["acceleration"] = state(k * step)
            row["east"], row["north"] = np.sin(np.radians(heading)), np.cos(np.radians(heading))
        watch.step(rows, k * to_ns(step))
    counts = {name: count for name, count in watch.finish().items() if count}
    return pl.concat(kept).to_dicts(), counts


def about(value):
    return pytest.approx(value, rel=2e-3)


def test_closing_in_at_constant_speeds():
    """20 m/s behind 10 m/s, with the gap going from 30 m to 5 m."""
    (found,), counts = observe(2.5, (CAR, straight(35, 0, 90, 10)), (CAR, straight(0, 0, 90, 20)))
    assert (found["station"], found["other"], found["kind"]) == (2, 1, "vehicle")
    assert found["ttc"] == found["mttc"] == about(5 / 10)
    assert found["tit"] == about(0.1 * sum(1.25 - ttc / 10 for ttc in range(5, 13)))
    assert found["drac"] == about(10**2 / (2 * 5))
    assert found["psd"] == about(20 * 0.5 / (20**2 / (2 * 3)))
    assert found["crf"] == about(20**2 / 0.5)
    assert found["ci"] == about((20**2 - 10**2) / 2 / 0.5)
    assert found["ta"] is found["pet"] is None
    assert counts == {
        f"vehicle_{name}_conflicts": 1 for name in ("ttc", "mttc", "ci", "psd", "drac", "crf")
    }


def test_braking_leader():
    """Both at 20 m/s and 16 m apart as the leader brakes: 16 = 2 t² / 2, so they meet at 4 s."""
    (found,), _ = observe(1, (CAR, straight(21, 0, 90, 20, 0, 2)), (CAR, straight(0, 0, 90, 20)))
    assert found["mttc"] == about(3)
    assert found["ci"] == about((20**2 - 12**2) / 2 / 3)
    assert found["ttc"] is found["ta"] is None  # 15 m at 2 m/s is beyond the horizon


@pytest.mark.parametrize(("braking", "ta"), [(6, 1.4), (1.9, None)])
def test_time_to_accident_is_the_ttc_when_hard_braking_begins(braking, ta):
    """At 10 m/s, with 14 m left at 1 s."""
    follower = straight(0, 0, 90, 10, 1, braking)
    (found,), counts = observe(2, (CAR, straight(29, 0, 90, 0)), (CAR, follower))
    assert (found["ta"], found["conflicting_speed"]) == ((about(ta), 10) if ta else (None, None))
    assert ("vehicle_ta_conflicts" in counts) == bool(ta)


def test_crossing_paths_count_the_way_to_the_point_of_collision():
    """At 2 s the car is 9.7 m from the side of the bicycle, which is then in its lane."""
    users = (CAR, straight(-30, 0, 90, 10)), (BICYCLE, straight(0, -14, 0, 5))
    (found,), _ = observe(2, *users)
    assert (found["kind"], found["station"], found["ttc"]) == ("cyclist", 1, about(0.97))
    assert found["drac"] == about(10**2 / (2 * 9.7))


@pytest.mark.parametrize("step", [0.05, 0.1, 1.0])
@pytest.mark.parametrize("delay", [0, 17, 26.5, 28])
def test_post_encroachment_time(step, delay):
    """The first's rear leaves the square at 2.65 s, and the second enters it at 4.45 s.

    Instants are assessed in batches of 30 s, whose ends must not show.
    """
    first, second = straight(-20.5 - 10 * delay, 0, 90, 10), straight(0, -45.5 - 10 * delay, 0, 10)
    (found,), counts = observe(delay + 15, (CAR, first), (CAR, second), step=step)
    assert (found["station"], found["pet"]) == (2, pytest.approx(1.8, abs=0.051))
    assert found["begin"] == pytest.approx(delay + 4.5, abs=0.051)
    assert counts == {"vehicle_pet_conflicts": 1}


def test_pedestrian_risk_index():
    """The walker is in the lane from 0.8 s; the car at 12 m/s would reach him at 3 s."""
    users = (WALKER, straight(0, -1.8, 0, 1)), (CAR, straight(-36.2, 0, 90, 12))
    (found,), counts = observe(1, *users)
    stopping = 1 + 12 / 3
    ttzs = [3 - k / 10 for k in range(11)]
    risk = sum((12**2 - 2 * 3 * (12 * ttz - 12 * 1)) * (stopping - ttz) * 0.1 for ttz in ttzs)
    assert (found["kind"], found["station"], found["pri"]) == ("pedestrian", 2, about(risk))
    assert "pedestrian_pri_conflicts" in counts and "pedestrian_ci_conflicts" not in counts


def test_a_pedestrian_who_comes_after_the_car_is_at_no_risk():
    users = (WALKER, straight(0, -5, 0, 1)), (CAR, straight(-20, 0, 90, 12))
    (found,), counts = observe(8, *users)
    assert (found["pri"], found["ttc"]) == (0, None)
    assert found["pet"] == pytest.approx(4 - 25.2 / 12, abs=0.101)
    assert counts == {"pedestrian_pet_conflicts": 1}


def test_pedestrians_have_a_tighter_threshold_for_mttc():
    for body, counted in ((BICYCLE, {"cyclist_mttc_conflicts": 1}), (WALKER, {})):
        users = (body, straight(7 + body[1], 0, 90, 0)), (CAR, straight(0, 0, 90, 2))
        assert observe(0.1, *users)[1] == counted


def test_a_bend_makes_no_conflict_of_oncoming_or_following_traffic():
    """The cars pass on circles 3.2 m apart, and would meet if they went straight on."""
    inner = [(CAR, circling(30, -angle, 8, True)) for angle in (0, 0.5)]
    found, _ = observe(40, *inner, (CAR, circling(33.2, 2, 8, False)))
    assert [one for one in found if one["begin"] < 34] == []  # the recording ends at 40 s


def test_a_lane_change_in_a_long_step_does_not_sweep_through_the_car_it_passes():
    before, after = straight(4, 3.2, 90, 12), straight(4, 0, 90, 12)
    passing = CAR, lambda t: before(t) if t < 1.5 else after(t)
    assert observe(4, (CAR, straight(21, 0, 90, 0)), passing, step=1.0) == ([], {})


def test_only_the_first_in_a_queue_is_struck():
    queue = [(CAR, straight(x, 0, 90, 0)) for x in (30, 37)]
    found, _ = observe(2, *queue, (CAR, straight(0, 0, 90, 10)))
    assert [(one["station"], one["other"]) for one in found] == [(3, 1)]


def test_an_encounter_across_batches_counts_once_and_not_in_the_warm_up():
    """The gap shrinks at 1 m/s to 1 m at 31 s, where the follower drops to the leader's speed."""
    fast, slow = straight(0, 0, 90, 11), straight(31, 0, 90, 10)
    users = (CAR, straight(37, 0, 90, 10)), (CAR, lambda t: fast(t) if t < 31.05 else slow(t))
    (found,), counts = observe(45, *users)
    assert (found["ttc"], found["end"]) == (about(1), 31)
    assert found["tit"] == pytest.approx(0.1 * (0.05 + 0.15 + 0.25), abs=1e-3)
    assert counts["vehicle_ttc_conflicts"] == 1
    assert observe(45, *users, warm=40) == ([found], {})


@pytest.mark.parametrize(("rise", "encounters"), [(1.0, 1), (4.5, 0)])
def test_who_passes_over_a_bridge_meets_nobody_below(rise, encounters):
    users = (CAR, straight(-30, 0, 90, 10)), (CAR, straight(0, -40, 0, 10))
    assert len(observe(6, *users, heights=[0, rise])[0]) == encounters


@pytest.mark.parametrize("step", [0.1, 1])
def test_a_teleport_past_a_queue_sweeps_nobody(step):
    def leaping(t):
        return 2 * t + 200 * (t > 2.5), 0, 90, 2, 0

    assert observe(5, (CAR, leaping), (CAR, straight(100, 0, 90, 0)), step=step)[0] == []
