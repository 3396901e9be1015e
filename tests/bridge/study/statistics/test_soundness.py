import pytest

from bridge.study.statistics.intervals import Estimate
from bridge.study.statistics.kpis import percent, with_interval
from bridge.study.statistics.soundness import traffic_caveats

SOUND = {"loaded": 100, "waiting": 2, "collisions": 0, "teleports": 0}


def test_cut_demand_collisions_and_teleports_are_pointed_out():
    assert traffic_caveats([SOUND, {}]) == []
    runs = [SOUND, SOUND | {"waiting": 15, "collisions": 2}, SOUND | {"waiting": 3, "teleports": 1}]
    waiting, collisions, teleports = traffic_caveats(runs)
    assert "2 of 3 runs, up to 15% of the vehicles" in waiting
    assert collisions == "SUMO reported 2 collisions in 1 of 3 runs."
    assert teleports == "SUMO reported 1 teleport in 1 of 3 runs."


@pytest.mark.parametrize(
    ("value", "half", "expected"),
    [(117.26, 0.31, "117.26 ± 0.31"), (4.567, 0.123, "4.57 ± 0.12"), (2346.4, 151, "2,346 ± 151")],
)
def test_a_mean_is_rounded_to_its_interval(value, half, expected):
    assert with_interval(Estimate(value, value - half, value + half, 5)) == expected


def test_a_share_is_not_rounded_to_none_or_all():
    assert [percent(x) for x in (0, 2 / 741, 0.5, 739 / 741, 1)] == [
        "0%",
        "0.3%",
        "50%",
        "99.7%",
        "100%",
    ]
