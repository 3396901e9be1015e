"""Priority at one crossing, judged by what its lights show."""

import random
from itertools import groupby

import lab
import pytest

import bridge
from bridge import Observer

FIXED = ("Gr", 30, ""), ("yr", 3, ""), ("rr", 2, ""), ("rG", 30, ""), ("ry", 3, ""), ("rr", 2, "")
LIMITED = tuple((s, d, 'minDur="12" maxDur="40"' * ("G" in s)) for s, d, _ in FIXED)
_TARGET = 'minDur="12" maxDur="40" type="target;decisional" targetLanes='
_ROLES = {"Gr": _TARGET + '"sc_0"', "rG": _TARGET + '"wc_0"', "rr": 'type="transient;commit"'}
CHAINS = tuple((s, d, _ROLES.get(s, 'type="transient"')) for s, d, _ in FIXED)
CARS = '<flow id="c" from="sc" to="cn" period="2.2" departSpeed="max"/>'


def bus(depart, kind="bus", way="we"):
    """It needs about 29 s to the stop line."""
    route = f'from="{way[0]}c" to="c{way[1]}"'
    return f'<trip id="{kind}{depart}" type="{kind}" depart="{depart}" {route} departSpeed="max"/>'


def crossing(folder, traffic, phases=FIXED, kind="static", **keys):
    """Returns the run, and the states shown with their durations. Link 1 is west to east."""
    shown = []

    class Watch(Observer):
        def step(self):
            shown.append(self.lights("c"))

    arms = {"w": (-400, 0), "e": (100, 0), "s": (0, -400), "n": (0, 100)}
    nodes = "".join(f'<node id="{n}" x="{x}" y="{y}"/>' for n, (x, y) in arms.items())
    edges = "".join(f'<edge id="{a}{b}" from="{a}" to="{b}"/>' for a, b in ("wc", "ce", "sc", "cn"))
    plan = "".join(f'<phase state="{s}" duration="{d}" {more}/>' for s, d, more in phases)
    types = "".join(f'<vType id="{c}" vClass="{c}" speedDev="0"/>' for c in ("bus", "emergency"))
    file = lab.scenario(folder, "", Watch)
    files = {
        "n.xml": f'<nodes>{nodes}<node id="c" x="0" y="0" type="traffic_light"/></nodes>',
        "e.xml": f"<edges>{edges}</edges>",
        "c.xml": '<connections><connection from="wc" to="ce"/><connection from="sc" to="cn"/>'
        "</connections>",
        "r.xml": f"<routes>{types}{traffic}</routes>",
        "a.xml": f'<additional><tlLogic id="c" type="{kind}" programID="p">{plan}</tlLogic>'
        "</additional>",
        "scenario.toml": """duration = 220
            services = ["signal-priority"]
            exchange_step = 0.5
            channel.model = "ideal"
            messages.cam = false
            output = { conflicts = false, emissions = false }
            apps.watch.use = "apps.py:Watch"
            [sumo]
            nodes = "n.xml"
            edges = "e.xml"
            connections = "c.xml"
            routes = ["r.xml"]
            additional = ["a.xml"]""",
    }
    for name, text in files.items():
        file.with_name(name).write_text(text)
    run = bridge.run(file, keys, seed=1, out=file.parent / "out")
    return run, [(state, len(list(same))) for state, same in groupby(shown[1:])]


def test_a_late_bus_gets_an_extension_and_the_plan_returns_to_its_offset(tmp_path):
    run, shown = crossing(tmp_path, bus(43))  # it arrives at 72 s, and green ends at 65 s
    assert shown[3][0] == "rG" and 37 <= shown[3][1] <= 41
    assert (run.kpi["stops_per_km"], run.kpi["priority_grants"]) == (0, 1)
    assert sum(time for _, time in shown[:18]) == 3 * 70


def test_a_bus_beyond_the_longest_extension_gets_an_early_green_instead(tmp_path):
    _, shown = crossing(tmp_path, bus(55))
    assert [time for _, time in shown[3:7]] == [30, 3, 2, 7]


def test_an_emergency_vehicle_goes_before_a_bus_that_asked_first(tmp_path):
    alone = crossing(tmp_path, bus(0, way="sn") + bus(8, way="sn"))[1]
    both = crossing(tmp_path, bus(0, way="sn") + bus(1, "emergency") + bus(8, way="sn"))[1]
    assert both[0][1] < 30 < alone[0][1]


@pytest.mark.parametrize(
    ("kind", "phases", "shortest", "longest"),
    [
        ("static", FIXED, 7, 45),
        ("static", LIMITED, 12, 40),
        ("actuated", LIMITED, 12, 40),
        ("delay_based", LIMITED, 12, 40),
    ],
)
def test_buses_gain_and_no_minimum_amber_or_order_is_broken(
    tmp_path, kind, phases, shortest, longest
):
    departures = sorted(random.Random(1).sample(range(500), 12))
    traffic = CARS + "".join(map(bus, departures))
    run, shown = crossing(tmp_path, traffic, phases, kind, duration=560)
    baseline, _ = crossing(tmp_path, traffic, phases, kind, duration=560, variant="baseline")
    assert run.kpi["priority_speed_kmh"] > baseline.kpi["priority_speed_kmh"]
    assert (run.kpi["collisions"], run.kpi["teleports"]) == (0, 0)
    for place, (state, time) in enumerate(shown[:-1]):
        assert state == phases[place % 6][0]
        assert shortest <= time <= longest if "G" in state else time == phases[place % 6][1]


def test_a_clearance_for_pedestrians_is_not_cut(tmp_path):
    phases = ("GG", 20, ""), ("Gr", 15, ""), ("yr", 3, ""), ("rG", 20, ""), ("ry", 3, "")
    _, shown = crossing(
        tmp_path, bus(5), phases, **{"apps.priority-controller.params.max_extension": 0}
    )
    assert shown[1] == ("Gr", 15)


@pytest.mark.parametrize("lost", ["MAPEM", "SREM"])
def test_without_a_request_the_lights_are_those_of_the_baseline(tmp_path, lost):
    run, shown = crossing(tmp_path, bus(43), **{f"channel.loss_by_type.{lost}": 1})
    assert shown[:12] == [(state, time) for state, time, _ in 2 * FIXED]
    assert run.kpi["priority_grants"] == 0 < run.kpi["stops_per_km"]


def test_it_combines_with_speed_advice(tmp_path):
    run, _ = crossing(tmp_path, CARS + bus(43), services=["signal-priority", "glosa"], duration=100)
    assert run.kpi["priority_grants"] == 1 and run.kpi["advised_s"] > 0 == run.kpi["collisions"]


@pytest.mark.parametrize("kind", ["sotl_phase", "sotl_platoon", "sotl_marching"])
def test_buses_gain_at_a_self_organising_controller_and_nothing_is_cut(tmp_path, kind):
    # A bus that has its road to itself is served at once anyway.
    traffic = CARS + '<flow id="d" from="wc" to="ce" period="6" departSpeed="max"/>'
    traffic += "".join(map(bus, sorted(random.Random(1).sample(range(240), 5))))
    run, shown = crossing(tmp_path, traffic, CHAINS, kind, duration=300)
    baseline, _ = crossing(tmp_path, traffic, CHAINS, kind, duration=300, variant="baseline")
    assert run.kpi["priority_speed_kmh"] > baseline.kpi["priority_speed_kmh"]
    assert (run.kpi["collisions"], run.kpi["teleports"], run.kpi["priority_rejections"]) == (
        0,
        0,
        0,
    )
    for place, (state, time) in enumerate(shown[:-1]):
        assert state == CHAINS[place % 6][0]
        assert time >= 12 if "G" in state else time == CHAINS[place % 6][1]


def test_a_self_organising_controller_is_left_alone_without_a_request(tmp_path):
    setup = tmp_path, CARS + bus(43), CHAINS, "sotl_platoon"
    lost = crossing(*setup, **{"channel.loss_by_type.SREM": 1})[1]
    assert lost == crossing(*setup, variant="baseline")[1]


def test_a_signal_that_is_off_rejects(tmp_path):
    run, _ = crossing(tmp_path, bus(0), kind="off", duration=60)
    assert run.kpi["priority_rejections"] == run.kpi["priority_requests"] == 1
