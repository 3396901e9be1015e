"""The platoon against a calculation from reaction times.

A car that brakes a time t after the one ahead, and as hard, needs v t more road. With a gap g it
hits the other, which stands by then, at the speed √(2 a (v t − g)).
"""

import math

import pytest
from short_runs import short_run

SPEED, GAP, DECELERATION = 30, 27, 8


def impacts(folder, *settings):
    run = short_run("brake-warning", folder, *settings)
    return run, run.table("events").filter(kind="collision")["value"].to_list()


def calculated(reaction_time):
    return math.sqrt(2 * DECELERATION * (SPEED * reaction_time - GAP))


def test_without_a_warning_every_follower_crashes(tmp_path):
    _, speeds = impacts(tmp_path, {"variant": "baseline"})
    assert speeds == pytest.approx([calculated(1.0)] * 9, abs=DECELERATION * 0.1)


def test_quicker_drivers_need_no_warning(tmp_path):
    _, speeds = impacts(
        tmp_path, {"variant": "baseline", "apps.tailgater.params.reaction_time": 0.8}
    )
    assert speeds == []


def test_a_warning_saves_all_but_the_first_follower(tmp_path):
    _, speeds = impacts(tmp_path)
    assert speeds == pytest.approx([calculated(1.0)], abs=DECELERATION * 0.1)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_each_follower_without_a_radio_crashes(tmp_path, seed):
    run, speeds = impacts(tmp_path, {"equipment.connected": 0.5, "seed": seed})
    later = run.table("stations")
    unwarned = [n for n, on in later.select("name", "connected").rows() if not on and n != "car1"]
    assert len(speeds) == 1 + len(unwarned)


def test_drivers_who_ignore_it_gain_nothing(tmp_path):
    assert len(impacts(tmp_path, {"apps.brake-warning.params.compliance": 0})[1]) == 9


def test_hops_carry_the_warning_beyond_the_radios_range(tmp_path):
    short = {"channel.model": "simple", "channel.range": 110}  # three cars a hop
    assert len(impacts(tmp_path, short)[1]) == 1
    assert len(impacts(tmp_path, short, {"apps.brake-light.params.hops": 1})[1]) == 3
