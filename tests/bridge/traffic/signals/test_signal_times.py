"""Announced ends against what SUMO's controllers then do, for every kind of controller."""

import random

import pytest

import bridge

ARMS = {"w": (-200, 0), "e": (200, 0), "s": (0, -200), "n": (0, 200)}
APP = """
from signal_audit import SignalAudit as Base
class Audit(Base):
    period = {step}
    def step(self):
        super().step()
        {action}
del Base
"""


def audit(folder, programme="", *, kind="static", step=1.0, action="pass", full=False, **keys):
    """A crossing of two one-way streets, or a `full` one of four arms with all turns."""
    nodes = "".join(f'<node id="{n}" x="{x}" y="{y}"/>' for n, (x, y) in ARMS.items())
    ways = [(a, "c") for a in ARMS] + [("c", a) for a in ARMS] if full else ["wc", "ce", "sc", "cn"]
    edges = "".join(
        f'<edge id="{a}{b}" from="{a}" to="{b}" numLanes="{1 + 2 * full}"/>' for a, b in ways
    )
    straight = '<connection from="wc" to="ce"/><connection from="sc" to="cn"/>'
    flows = "".join(
        f'<flow id="{a}{b}" from="{a}c" to="c{b}" end="150" probability="{share}"/>'
        for a, b, share in [("w", "e", 0.3), ("s", "n", 0.12)] + full * [("e", "s", 0.1)]
    )
    files = {
        "n.xml": f'<nodes>{nodes}<node id="c" x="0" y="0" type="traffic_light"/></nodes>',
        "e.xml": f"<edges>{edges}</edges>",
        "c.xml": f"<connections>{'' if full else straight}</connections>",
        "r.xml": f"<routes>{flows}</routes>",
        "a.xml": f"<additional>{programme}</additional>",
        "audit.py": APP.format(step=step, action=action),
        "scenario.toml": f"""
            duration = 220
            exchange_step = {step}
            channel.model = "ideal"
            messages = {{ cam = false, cpm = false, mcm = false }}
            output = {{ conflicts = false, emissions = false }}
            rsus.light.at_signals = ["*"]
            apps.audit.use = "audit.py"
            [sumo]
            nodes = "n.xml"
            edges = "e.xml"
            connections = "c.xml"
            routes = ["r.xml"]
            additional = ["a.xml"]
            options.step-length = {step}
            netconvert."tls.default-type" = "{kind}"
        """,
    }
    for name, text in files.items():
        (folder / name).write_text(text)
    kpi = bridge.run(folder / "scenario.toml", keys, seed=1, out=folder / "out").kpi
    assert (kpi["early"], kpi["late"], kpi["wrong_light"]) == (0, 0, 0)
    return kpi


def logic(kind, *phases, name="p", offset=0, **parameters):
    body = "".join(f'<phase state="{s}" duration="{d}" {"".join(more)}/>' for s, d, *more in phases)
    body += "".join(f'<param key="{key}" value="{value}"/>' for key, value in parameters.items())
    return f'<tlLogic id="c" type="{kind}" programID="{name}" offset="{offset}">{body}</tlLogic>'


FREE = 'minDur="6" maxDur="25" '
ADAPTIVE = ("Gr", 20, FREE), ("yr", 3), ("rG", 20, FREE), ("ry", 3)


@pytest.mark.parametrize(("seed", "step"), [(0, 1.0), (1, 1.0), (2, 0.5), (3, 0.2)])
def test_a_fixed_plan_is_exact_whatever_its_order_offset_and_fractions(tmp_path, seed, step):
    draw = random.Random(seed)
    phases = [[state, draw.randint(20, 200) / 10] for state in ("rr", "Gr", "yr", "rG", "ry", "GG")]
    phases[4].append('next="1 5"')
    programme = logic("static", *phases, offset=draw.randint(0, 50))
    kpi = audit(tmp_path, programme, step=step, duration=160)
    assert kpi["exact"] == kpi["ends"] > 500


@pytest.mark.parametrize("kind", ["actuated", "delay_based", "NEMA"])
@pytest.mark.parametrize("full", [False, True])
def test_an_adaptive_controller_ends_between_the_bounds(tmp_path, kind, full):
    kpi = audit(tmp_path, kind=kind, full=full)
    assert kpi["ends"] > 200
    assert kpi["present_bounded"] > 0 if kind == "NEMA" and full else kpi["present_bounded"] == 1


@pytest.mark.parametrize(
    "programme",
    [
        logic("actuated", *ADAPTIVE, **{"linkMinDur:0": 40}),
        logic("actuated", ("Gr", 20, FREE, 'next="0 1"'), *ADAPTIVE[1:]),
        logic("actuated", *ADAPTIVE[:3], ("ry", 3, 'next="0 4"'), ("rr", 9, 'next="2"')),
        logic("actuated", ("Gr", 20, FREE, 'earliestEnd="20" latestEnd="30"'), *ADAPTIVE[1:],
              coordinated="true", cycleTime=60),
        logic("actuated", ("Gr", 9, 'minDur="4.5" maxDur="9.5"'), ("yr", 2.5), *ADAPTIVE[2:]),
        logic("delay_based", *ADAPTIVE, extendMaxDur="true"),
        logic("delay_based", *ADAPTIVE[:3], ("ry", 3, 'next="4"'), ("Gr", 7), ("yr", 2)),
        logic("delay_based", *ADAPTIVE, ("rr", 7, 'next="2"'), ("GG", 4)),
    ],
    ids=range(8),
)  # fmt: skip
def test_choices_and_extensions_stay_within_the_bounds(tmp_path, programme):
    assert audit(tmp_path, programme)["ends"] > 150


@pytest.mark.parametrize(
    "parameters", [{}, {"minRecall": "2"}, {"coordinate-mode": "true", "total-cycle-length": 60}]
)
def test_nema_with_and_without_recall_and_coordination(tmp_path, parameters):
    timing = 'minDur="6" maxDur="25" vehext="2" yellow="3.5" red="1.5" '
    rings = {
        "ring1": "0,2,0,4",
        "ring2": "0,2,0,4",
        "barrierPhases": "4,4",
        "barrier2Phases": "2,2",
    }
    phases = ("rG", 99, timing, 'name="2"'), ("Gr", 99, timing, 'name="4"')
    kpi = audit(tmp_path, logic("NEMA", *phases, **rings, **parameters), step=0.5)
    assert kpi["exact"] > 20  # the yellows


@pytest.mark.parametrize(
    "kind",
    "sotl_phase sotl_platoon sotl_request sotl_wave sotl_marching swarm deterministic".split(),  # noqa: SIM905
)
def test_a_self_organising_controller_promises_no_latest_end(tmp_path, kind):
    target, transient = FREE + 'type="target;decisional" targetLanes=', 'type="transient;commit"'
    phases = ("Gr", 20, target, '"sc_0"'), ("yr", 3, transient)
    phases += ("rG", 20, target, '"wc_0"'), ("ry", 3, transient)
    kpi = audit(tmp_path, logic(kind, *phases), duration=150)
    assert kpi["ends"] > 0 == kpi["bounded"]


@pytest.mark.parametrize("procedure", ["JustSwitch", "GSP", "Stretch"])
@pytest.mark.parametrize("period", [0, 150])
def test_no_promise_reaches_past_a_switch_of_programme(tmp_path, procedure, period):
    stretch = {"GSP": 5}  # with a range to stretch, SUMO 1.28 itself never returns
    day = logic("static", ("Gr", 30), ("yr", 3), ("rG", 30), ("ry", 3), name="day", **stretch)
    night = logic("static", ("Gr", 14), ("yr", 3), ("rG", 9), ("ry", 3), name="night", **stretch)
    waut = f"""<WAUT id="w" refTime="10" startProg="day" period="{period}">
        <wautSwitch time="0:01:07" to="night"/><wautSwitch time="130" to="day"/></WAUT>
        <wautJunction wautID="w" junctionID="c" procedure="{procedure}"/>"""
    kpi = audit(tmp_path, day + night + waut)
    assert 100 < kpi["exact"] == kpi["bounded"] < kpi["ends"]


def test_lights_that_an_app_sets_promise_nothing_and_their_rhythm_is_learnt(tmp_path):
    action = 'self.set_signal("c", "Gr" if self.now % 20 < 10 else "rG")'
    kpi = audit(tmp_path, logic("static", ("Gr", 9)), action=action, warmup=60)
    assert (kpi["bounded"], kpi["error_s"]) == (0, 0)


def test_a_light_that_outlasts_all_before_it_is_not_said_to_end_at_once(tmp_path):
    action = """self.set_signal("c", "Gr" if self.now % 10 < 5 or self.now > 30 else "rG")
        if self.now == 60: self.record("left", self.signal("c").lights[0][0].likely)"""
    kpi = audit(tmp_path, logic("static", ("Gr", 9)), action=action, duration=61, warmup=10)
    assert kpi["left"] == 30


def test_a_signal_that_is_off_is_dark_with_no_end_in_sight(tmp_path):
    action = """self.set_signal_programme("c", "off"); light, = self.signal("c").lights[0][:1]
        if self.now > 1: assert (light.letter, light.latest) == ("o", None) and light.likely > 3600
        self.shown.clear(); self.said.clear(); self.count("seen")"""
    assert audit(tmp_path, action=action, duration=200)["seen"] == 200


def test_the_time_since_the_phase_began_counts_an_offset(tmp_path):
    action = 'assert self.signal("c").elapsed == (self.now + 4) % 10 or self.now % 10 == 6'
    programme = logic("static", ("Gr", 10), ("rG", 10), offset=-4)
    assert audit(tmp_path, programme, action=action, duration=60)["exact"] > 0
