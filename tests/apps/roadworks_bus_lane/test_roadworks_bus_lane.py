import pytest
from hypothesis import given
from hypothesis import strategies as st
from short_runs import commands, map_of, short_run

from apps.roadworks_bus_lane import PathFinder, PathProvider
from apps.roadworks_bus_lane.rules import Abilities, finds_path
from bridge import InputError, Map
from bridge.testing import Bench
from messages import Automation, Denm, GapAdvice, Mapem

ROAD = Map.straight(1850, 3, 13.89)
HELPED = {"uninformed_takeovers": 1, "informed_takeovers": 0}


def provider(**params):
    return Bench(PathProvider, params, map=ROAD)


def announced(kind, **params):
    bench = provider(**params)
    bench.run(0.1)
    (message,) = (message for message in bench.sent if isinstance(message, kind))
    return message


@pytest.mark.parametrize(("informed", "takeovers"), [(False, 75), (True, 25)])
def test_takeover_shares_are_the_papers(informed, takeovers):
    draws = [(i + 0.5) / 100 for i in range(100)]
    assert sum(not finds_path(Abilities(), draw, informed) for draw in draws) == takeovers


@given(st.floats(0, 1), st.floats(0, 1), st.floats(0, 1))
def test_information_never_takes_a_path_away(draw, uninformed, informed):
    abilities = Abilities(uninformed_takeovers=uninformed, informed_takeovers=informed)
    assert finds_path(abilities, draw, True) >= finds_path(abilities, draw, False)


def test_the_works_and_the_path_are_announced():
    denm = announced(Denm)
    assert (denm.cause, denm.start.position, denm.closed_lanes) == (Denm.ROADWORKS, 1000, [1, 2])
    lanes = [(x.opened, x.closed, x.start.position, x.length) for x in announced(Mapem).lanes]
    assert lanes == [(True, False, 650, 800), *2 * [(False, True, 1000, 350)]]


@pytest.mark.parametrize(
    ("position", "lane", "other", "other_lane", "advised"),
    [
        (900, 0, 900, 1, True),
        (900, 0, 919, 1, True),  # its rear is 14 m ahead
        (900, 0, 921, 1, False),
        (900, 0, 881, 1, True),
        (900, 0, 879, 1, False),
        (900, 0, 900, 2, False),
        (900, 1, 900, 0, False),
        (840, 0, 840, 1, False),
    ],
)
def test_a_gap_is_advised_on_the_bus_lane_beside_a_neighbour(
    position, lane, other, other_lane, advised
):
    bench = provider()
    bench.see(7, position, 0, lane=lane, automation=Automation.AUTOMATED)
    bench.see(-1, other, 0, lane=other_lane)
    bench.run(2)
    assert [advice.target for advice in bench.advice] == [7] * advised


def test_the_gap_is_that_of_table_1_and_ends_after_the_merge_area():
    bench = provider()
    bench.see(7, 1000, 10, automation=Automation.AUTOMATED)
    bench.see(-1, 1000, 10, lane=1)
    bench.run(2.6)
    table = GapAdvice(
        time_headway=4, space_headway=5, duration=5, change_rate=0.5, max_deceleration=1
    )
    assert [advice.gap for advice in bench.advice] == [table]
    bench.run(5)
    assert [advice.gap for advice in bench.advice] == [table, GapAdvice(duration=0)]


@pytest.mark.parametrize(
    ("told_at", "open_end", "hands_over"), [(1, 1450, False), (6, 1450, True), (1, 1200, True)]
)
def test_only_a_whole_path_that_comes_in_time_prevents_the_takeover(told_at, open_end, hands_over):
    bench = Bench(PathFinder, HELPED, map=ROAD)
    bench.drive(800, 10, lane=1)
    bench.run(told_at)
    bench.receive(announced(Mapem, open_end=open_end))
    bench.run(70)
    assert bench.commands[0][1:] == ("set_vehicle_class", "custom1")
    expected = [
        (5, "hand_over", 10),
        (5.2, "set_vehicle_class", "passenger"),
        (65, "resume_automation"),
    ]
    if not hands_over:
        expected = [(1, "set_vehicle_class", "passenger")]
    assert bench.commands[1:] == [(pytest.approx(at, abs=0.11), *rest) for at, *rest in expected]


def test_a_vehicle_that_does_not_pass_the_works_is_left_alone():
    bench = Bench(PathFinder, HELPED, map=map_of("roadworks-bus-lane"))
    bench.drive(1500, 10)
    bench.receive(announced(Mapem))
    bench.run(2)
    assert not bench.commands


def test_a_driver_at_the_wheel_may_use_the_bus_lane():
    bench = Bench(PathFinder, HELPED, map=ROAD)
    bench.drive(840, 10, automation=Automation.MANUAL)
    bench.run(2)
    assert commands(bench, "set_vehicle_class")[-1] == ("passenger",)
    assert not commands(bench, "hand_over")


@pytest.mark.parametrize("params", [{"bus_lane": 1}, {"bus_lane": 3}, {"works_end": 900}])
def test_impossible_geometry_is_refused(params):
    with pytest.raises(InputError, match=next(iter(params))):
        provider(**params).run(0.1)


def test_the_effect_goes_with_the_mapem(tmp_path):
    def run(**more):
        short = {"duration": 120, "demand.flows.through.end": 50, "apps.finder.params": HELPED}
        return short_run("roadworks-bus-lane", tmp_path, short, more)

    baseline, managed = run(variant="baseline"), run()
    assert baseline.kpi["tor_count"] > 4
    assert (managed.kpi["tor_count"], managed.kpi["toc_share"]) == (0, 0)
    assert managed.kpi.keys() == baseline.kpi.keys()
    assert run(**{"channel.loss_by_type.MAPEM": 1}).kpi["toc_share"] == 1
    assert run(**{"channel.loss": 1}).digest == baseline.digest


def test_those_who_hand_over_pass_the_works(tmp_path):
    settings = {"variant": "baseline", "duration": 220, "demand.flows.through.end": 40}
    kpi = short_run("roadworks-bus-lane", tmp_path, settings).kpi
    assert kpi["tor_count"] > 2
    assert kpi["arrived"] == kpi["inserted"]
