"""Priority at a NEMA controller with two rings and eight phases, judged by its lights."""

import random
import subprocess
from itertools import groupby, pairwise

import lab
import pytest
from app_peers import served

import bridge
from bridge import Observer, Parameters, RoadsideApp, RunError
from bridge.traffic.install import binary

SHORTEST, LONGEST, AMBER, ALL_RED = 6, 25, 3, 2
ARMS = "top", "right", "bottom", "left"  # each has the links right, straight and left
PHASES = {1: (0, "rrG"), 2: (2, "GGr"), 3: (1, "rrG"), 4: (3, "GGr")}
PHASES |= {5: (2, "rrG"), 6: (0, "GGr"), 7: (3, "rrG"), 8: (1, "GGr")}
RINGS = {"ring1": "1,2,3,4", "ring2": "5,6,7,8", "barrierPhases": "4,8", "barrier2Phases": "2,6"}
EASTWARDS = 10  # the buses' link, of phase 4


def way(arm, turn=2):
    return f'from="{ARMS[arm]}0A0" to="A0{ARMS[(arm + turn) % 4]}0" departSpeed="max"'


def cars(*arms):
    return "".join(
        f'<flow id="{arm}{turn}" {way(arm, turn)} period="{period}" departLane="best"/>'
        for arm in arms
        for turn, period in ((2, 3 if arm % 2 == 0 else 25), (1, 20))
    )


def buses(*departures):
    """Each needs about 28 s to the stop line."""
    return "".join(f'<trip id="bus{t}" type="bus" depart="{t}" {way(3)}/>' for t in departures)


def junction(folder, traffic, parameters=None, detectors="", **keys):
    """Returns the run, and the state in each second."""
    shown = []

    class Watch(Observer):
        def step(self):
            shown.append(self.lights("A0"))

    file = lab.scenario(folder, "", Watch)
    grid = "--grid --grid.number 1 --grid.attach-length 400 -L 2 --tls.set A0 --no-turnarounds"
    plain = ["--plain-output-prefix", file.with_name("g")]
    subprocess.run([binary("netgenerate"), *grid.split(), *plain], check=True, capture_output=True)
    ways = "".join(
        f'<connection from="{name}0A0" to="A0{ARMS[(arm + turn) % 4]}0" '
        f'fromLane="{int(turn == 1)}" toLane="{int(turn == 1)}"/>'
        for arm, name in enumerate(ARMS)
        for turn in (3, 2, 1)
    )
    plan = "".join(
        f'<phase name="{name}" state="{("rrr" * arm + lights).ljust(12, "r")}" duration="99" '
        f'minDur="{SHORTEST}" maxDur="{LONGEST}" vehext="2" yellow="{AMBER}" red="{ALL_RED}"/>'
        for name, (arm, lights) in PHASES.items()
    )
    plan += "".join(
        f'<param key="{k}" value="{v}"/>' for k, v in (RINGS | (parameters or {})).items()
    )
    files = {
        "c.xml": f"<connections>{ways}</connections>",
        "r.xml": f'<routes><vType id="bus" vClass="bus" speedDev="0"/>{traffic}</routes>',
        "a.xml": f'<additional>{detectors}<tlLogic id="A0" type="NEMA" programID="p">{plan}'
        "</tlLogic></additional>",
        "scenario.toml": """duration = 200
            services = ["signal-priority"]
            exchange_step = 0.5
            equipment.classes = ["bus"]
            channel.model = "ideal"
            messages.cam = false
            output = { conflicts = false, emissions = false }
            apps.watch.use = "apps.py:Watch"
            [sumo]
            nodes = "g.nod.xml"
            edges = "g.edg.xml"
            connections = "c.xml"
            routes = ["r.xml"]
            additional = ["a.xml"]""",
    }
    for name, text in files.items():
        file.with_name(name).write_text(text)
    return bridge.run(file, keys, seed=1, out=file.parent / "out"), shown[1:]


def lights(shown, link):
    return [(letter, len(list(same))) for letter, same in groupby(state[link] for state in shown)]


def greens(shown, link):
    return [time for letter, time in lights(shown, link)[1:-1] if letter == "G"]


@pytest.mark.parametrize(
    "parameters",
    [{}, {"minRecall": "2,6"}, {"coordinate-mode": "true", "total-cycle-length": 120}],
    ids=["recall", "rest", "coordinated"],
)
def test_buses_gain_and_no_minimum_amber_or_all_red_is_cut(tmp_path, parameters):
    traffic = cars(0, 1, 2, 3) + buses(*sorted(random.Random(1).sample(range(320), 5)))
    run, shown = junction(tmp_path, traffic, parameters, duration=400)
    baseline, _ = junction(tmp_path, traffic, parameters, duration=400, variant="baseline")
    assert run.kpi["priority_speed_kmh"] > baseline.kpi["priority_speed_kmh"]
    assert (run.kpi["collisions"], run.kpi["teleports"], run.kpi["priority_rejections"]) == (
        0,
        0,
        0,
    )
    for link in range(12):
        seen = lights(shown, link)
        assert all(a + b in ("Gy", "yr", "rG") for (a, _), (b, _) in pairwise(seen))
        assert min(greens(shown, link)) >= SHORTEST
        assert {time for letter, time in seen[1:-1] if letter == "y"} == {AMBER}
    for ring in (2, 7, 5, 10), (8, 1, 11, 4):  # a link of each of its phases
        red = [all(state[link] == "r" for link in ring) for state in shown]
        assert min([len(list(same)) for is_red, same in groupby(red) if is_red][:-1]) >= ALL_RED


def test_a_green_is_held_for_a_bus(tmp_path):
    # With no car, each phase takes 11 s, so phase 4 is green from 77 to 83 s.
    run, shown = junction(tmp_path, buses(62))  # it arrives at 90 s
    first, held, *later = greens(shown, EASTWARDS)
    assert {first, *later} == {SHORTEST} and 13 <= held <= 18
    assert (run.kpi["stops_per_km"], run.kpi["priority_grants"]) == (0, 1)


@pytest.mark.parametrize("own", [False, True], ids=["built", "named"])
def test_a_busy_green_ends_early_and_then_has_its_detectors_back(tmp_path, own):
    lanes = [f"{arm}0A0_0" for arm in ARMS if own]
    areas = "".join(
        f'<laneAreaDetector id="at_{lane}" lane="{lane}" pos="-30" endPos="-0.1" file="NUL"/>'
        for lane in lanes
    )
    setup = cars(0, 2) + buses(40), {lane: f"at_{lane}" for lane in lanes}, areas
    usual = greens(junction(tmp_path, *setup, variant="baseline")[1], 1)
    cut = greens(junction(tmp_path, *setup)[1], 1)
    assert cut[1] < usual[1] == cut[2] == LONGEST


def test_with_every_request_lost_the_lights_are_those_of_the_baseline(tmp_path):
    traffic = cars(0, 1, 2, 3) + buses(40, 90)
    run, shown = junction(tmp_path, traffic, **{"channel.loss_by_type.SREM": 1})
    assert run.kpi["priority_requests"] > 0 == run.kpi["priority_grants"]
    assert shown == junction(tmp_path, traffic, variant="baseline")[1]


def test_a_controller_with_every_phase_at_its_maximum_rejects(tmp_path):
    run, _ = junction(tmp_path, buses(0), {"maxRecall": "1,2,3,4,5,6,7,8"}, duration=40)
    assert (run.kpi["priority_rejections"], run.kpi["priority_grants"]) == (1, 0)


CALLER = {"use": f"{__file__}:Caller", "rsus": ["signal"]}


class Caller(RoadsideApp):
    class Params(Parameters):
        calls: str = "-" * EASTWARDS + "1-"

    def start(self):
        if self.signal("A0").takes_calls:
            self.set_signal_calls("A0", self.params.calls)


def test_an_app_in_another_process_places_a_call_that_lasts(tmp_path):
    with served(Caller) as address:
        entry = CALLER | {"remote": {"address": address}}
        _, shown = junction(tmp_path, "", **{"apps.caller": entry})
    assert set(greens(shown, EASTWARDS)) == {LONGEST}


@pytest.mark.parametrize(("calls", "fault"), [("1-", "12 links"), ("G" * 12, "1, 0 or -")])
def test_bad_calls_are_named(tmp_path, calls, fault):
    entry = CALLER | {"params": {"calls": calls}}
    with pytest.raises(RunError, match=fault):
        junction(tmp_path, "", **{"apps.caller": entry})
