import polars as pl
import pytest
from short_runs import commands, map_of, short_run

from apps.intersection_incident import IncidentHandler, IncidentManager, IncidentWarning
from bridge import InputError, Signal
from bridge.testing import Bench
from messages import Automation, Denm, Mapem, Sign, SignalPhase, Spatem

NAME = "intersection-incident"
LINKS = (
    (0, "stop_line_0", "to_south_0"),
    (1, "stop_line_1", "to_south_0"),
    (2, "stop_line_1", "to_east_0"),
)
PHASES = ((82, "GgG"), (3, "yyy"), (40, "rrr"))
# A second app notes what the SPATEM says of signal group 11 and of the turn from the through lane.
LISTENER = """
from bridge import VehicleApp

class Listener(VehicleApp):
    def on_spatem(self, message):
        for name, group in (("through", 6), ("turn", 5)):
            for phase in message.content.groups[group].phases:
                self.record(f"{name}_{phase.light}", phase.end_ns / 1e9)
"""


@pytest.fixture(scope="module")
def network():
    return map_of(NAME)


def manager(network, links=LINKS, **params):
    signals = {"junction": Signal("GgG", 0, 40, PHASES, links)}
    return Bench(IncidentManager, params, map=network, signals=signals)


def last(bench, kind):
    return [message for message in bench.sent if isinstance(message, kind)][-1]


def ways(mapem):
    return {(lane.id, way.to_lane) for lane in mapem.lanes for way in lane.connections}


def test_the_measures_of_table_16_and_their_roll_back(network):
    bench = manager(network, begin=1, end=3)
    bench.run(1)
    usual = {("stop_line_0", "to_south_0"), ("stop_line_1", "to_east_0")}
    assert (ways(last(bench, Mapem)), bench.commands) == (usual, [])

    bench.run(1)
    closed = ["safe_spot_zone_0", "incident_0", "stop_line_0"]
    turn = ":junction_4_1"
    assert dict(commands(bench, "allow")) == {turn: "all"} | dict.fromkeys(closed, "authority")
    assert dict(commands(bench, "set_speed_limit"))["incident_1"] == pytest.approx(30 / 3.6)
    assert ways(last(bench, Mapem)) == {("stop_line_1", "to_south_0"), ("stop_line_1", "to_east_0")}
    assert last(bench, Denm).start.position == pytest.approx(850, abs=0.5)
    assert bench.shown["incident"].lane_closed

    bench.run(2)
    assert dict(commands(bench, "allow")) == {turn: "authority"} | dict.fromkeys(closed, "all")
    assert set(dict(commands(bench, "set_speed_limit")).values()) == {13.89}
    assert ways(last(bench, Mapem)) == usual
    assert last(bench, Denm).termination == Denm.CANCELLED
    assert not bench.shown["incident"].lane_closed


def test_the_programme_changes_only_as_a_cycle_begins(network):
    bench = manager(network, end=5)
    bench.run(2)
    assert not commands(bench, "set_signal_programme")
    bench.signals["junction"] = Signal("GgG", 0, 81.6, PHASES, LINKS)
    bench.run(4)
    assert commands(bench, "set_signal_programme") == [
        ("junction", "incident"),
        ("junction", "normal"),
    ]


def test_automated_vehicles_are_sent_to_the_through_lane_once(network):
    bench = manager(network)
    bench.see(7, 500, 10, automation=Automation.AUTOMATED)
    bench.see(8, 520, 10, automation=Automation.MANUAL)
    bench.see(9, 100, 10, automation=Automation.AUTOMATED)
    bench.run(3)
    (advice,) = bench.advice
    assert (advice.target, advice.lane.lane) == (7, 1)
    assert advice.lane.start.position == pytest.approx(550, abs=0.5)


@pytest.mark.parametrize(
    ("group", "coping", "heard", "takeover_at", "missed"),
    [
        ("cav1", 0, (Denm, Mapem, Spatem), None, 0),
        ("cv", 1, (Denm, Mapem, Spatem), 700, 0),  # 150 m into the lane-change zone
        ("cav1", 0, (Denm, Mapem), 700, 0),
        ("cav1", 0, (Denm, Spatem), 700, 0),
        ("cav1", 1, (Denm,), None, 1),
    ],
)
def test_what_a_turning_vehicle_does(network, group, coping, heard, takeover_at, missed):
    centre = manager(network)
    centre.run(1)
    main = network.routes["main"]
    routed = type(network)(network.lanes, {"main": main, "right": [*main, "to_south"]})
    bench = Bench(IncidentHandler, {"coping_share": coping}, map=routed, group=group)
    bench.drive(650, 10, road="right", lane=1)
    for _ in range(30):
        for kind in heard:
            bench.receive(last(centre, kind))
        bench.run(1)
    takeovers = [650 + 10 * at for at, name, *_ in bench.commands if name == "hand_over"]
    assert takeovers == ([pytest.approx(takeover_at, abs=6)] if takeover_at else [])
    assert [route[-2:] for route in commands(bench, "set_route")] == missed * [
        ("stop_line", "to_east")
    ]


def test_with_no_message_it_hands_over_when_it_sees_the_wreck(network):
    bench = Bench(IncidentHandler, {"coping_share": 0}, map=network)
    bench.drive(800, 10)
    bench.run(4)
    assert not bench.commands
    bench.signs.append(Sign(start=network.roads["main"].place(940), lane_closed=True))
    bench.run(1)
    assert commands(bench, "hand_over") == [(10,)]


@pytest.mark.parametrize(("lane", "wanted"), [(0, {1}), (1, set())])
def test_one_that_copes_leaves_the_lane_in_which_it_sees_the_wreck(network, lane, wanted):
    bench = Bench(IncidentHandler, {"coping_share": 1}, map=network)
    bench.signs.append(Sign(start=network.roads["main"].place(940), lane_closed=True, lanes=[0]))
    bench.drive(850, 10, lane=lane)
    bench.run(2)
    assert {command[0] for command in commands(bench, "change_lane")} == wanted


@pytest.mark.parametrize(
    ("params", "closed"), [({}, [("incident_0", "authority")]), ({"wreck": "vehicle"}, [])]
)
def test_the_baseline_only_warns(network, params, closed):
    bench = Bench(IncidentWarning, params, map=network)
    bench.run(2)
    assert [type(message) for message in bench.sent] == [Denm]
    assert commands(bench, "allow") == closed


def test_the_limit_can_end_with_the_wreck(network):
    bench = manager(network, last_limited_edge="incident")
    bench.run(1)
    limited = {network.lanes[lane].edge for lane, _ in commands(bench, "set_speed_limit")}
    assert limited == {"safe_spot_zone", "incident"}
    (through,) = (lane for lane in last(bench, Mapem).lanes if lane.id == "stop_line_1")
    assert through.speed_limit == pytest.approx(13.89)


@pytest.mark.parametrize(
    ("params", "complaint"),
    [
        ({"incident_edge": "to_east"}, "incident_edge: 'to_east' is not on road"),
        ({"closure_edge": "stop_line"}, "closure_edge lies beyond"),
        ({"last_limited_edge": "approach"}, "last_limited_edge: 'approach' is not closed"),
        ({"blocked_lane": 2}, "has 2 lanes"),
        ({"begin": 5, "end": 5}, "end should come after begin"),
        ({"links": LINKS[::2]}, "Add that connection"),
    ],
)
def test_impossible_geometry_is_refused(network, params, complaint):
    with pytest.raises(InputError, match=complaint):
        manager(network, **params).run(0.1)


TURNING = {
    "duration": 180,
    "demand.scale": 0.5,
    "demand.flows.right": {"lanes": 1.5, "end": 20, "shares": {"cav1": 1}},
    "apps.handler.params.coping_share": 1,
} | {
    f"demand.flows.{name}.lanes": 0
    for name in ("through", "east_through", "east_left", "south_right", "south_left")
}
CLEARED = {"apps.centre.params.end": 30, "incidents.wreck.duration": 30}


@pytest.mark.parametrize(
    ("settings", "turns"),
    [
        ({}, True),
        ({"variant": "baseline"}, False),
        ({"channel.loss_by_type.MAPEM": 1}, False),
        ({"channel.loss_by_type.SPATEM": 1}, False),
        (CLEARED | {"channel.loss": 1}, True),
    ],
)
def test_the_right_turn_needs_both_messages(tmp_path, settings, turns):
    run = short_run(NAME, tmp_path, TURNING, settings)
    wreck = run.table("stations").filter(name="wreck")["station"].item()
    trajectories = run.table("trajectories").filter(pl.col("station") != wreck)
    south = trajectories.filter(pl.col("y") < -20)["station"].n_unique()
    east = trajectories.filter(pl.col("x") > 1010)["station"].n_unique()
    everyone = run.kpi["inserted"] - 1
    assert everyone > 2
    assert (south, east) == ((everyone, 0) if turns else (0, everyone))
    assert (run.kpi["missed_turns"], run.kpi["tor_count"]) == (east, 0)


@pytest.mark.parametrize("variant", ["baseline", "managed"])
def test_the_wreck_stands_in_the_turning_lane_and_has_no_radio(tmp_path, variant):
    run = short_run(NAME, tmp_path, TURNING, {"duration": 20, "variant": variant})
    station, connected = run.table("stations").filter(name="wreck")["station", "connected"].row(0)
    stay = run.table("trajectories").filter(pl.col("time") > 5, station=station)
    assert set(stay["edge", "lane", "speed"].rows()) == {("incident", "incident_0", 0)}
    assert not connected


def test_vehicles_hear_of_92_seconds_of_green_in_a_cycle_of_125(tmp_path):
    (tmp_path / "listener.py").write_text(LISTENER)
    settings = {"duration": 30, "apps.listener.use": str(tmp_path / "listener.py")}
    heard = short_run(NAME, tmp_path, TURNING, settings).table("metrics")

    def ends(name):
        return sorted(set(heard.filter(pl.col("time") > 2, name=name)["value"]))

    assert ends(f"through_{SignalPhase.GREEN}") == pytest.approx([92, 217], abs=0.2)
    assert ends(f"turn_{SignalPhase.RED}") == pytest.approx([125], abs=0.2)
