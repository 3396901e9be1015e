"""Junctions too large for one frame, and railways."""

import math

import pytest

import bridge
from apps.signal_broadcast import build_mapems, build_spatem
from bridge import Lane, Map, Signal
from messages import fits_frame


def star(arms, lanes):
    """Winding roads of 400 m, of which every lane leads to the same lane of every other arm."""
    built = {}
    for arm in range(arms):
        turn = complex(math.cos(arm), math.sin(arm))
        for number in range(lanes):
            points = [
                complex(d, 3 * number + 9 * math.sin(d / 20)) * turn for d in range(20, 421, 10)
            ]
            shape = tuple((point.real, point.imag) for point in points)
            for edge, line in ((f"in{arm}", shape[::-1]), (f"out{arm}", shape)):
                built[f"{edge}_{number}"] = Lane(f"{edge}_{number}", edge, number, 400, 3, 14, line)
    ways = [
        (f"in{a}_{number}", f"out{b}_{number}")
        for a in range(arms)
        for b in range(arms)
        for number in range(lanes * (a != b))
    ]
    phases = tuple((10, letter * len(ways)) for letter in "Gyr")
    links = tuple((index, *way) for index, way in enumerate(ways))
    return Signal(phases[0][1], 0, 5, phases, links), Map(built, {})


@pytest.mark.parametrize(("arms", "lanes", "whole"), [(4, 2, True), (8, 5, False)])
def test_every_way_is_in_a_mapem_and_a_spatem_that_fit_a_frame(arms, lanes, whole):
    signal, network = star(arms, lanes)
    parts, told = build_mapems("x", signal, network), []
    assert (len(parts) == 1) == whole and len({part.id for part in parts}) == len(parts)
    for part in parts:
        spatem = build_spatem("x", signal, 0, part)
        assert fits_frame(part) and fits_frame(spatem) and spatem.id == part.id
        for lane in part.lanes:
            for way in lane.connections:
                told.append((way.signal_group - 1, lane.id, way.to_lane))
                assert way.signal_group in {group.id for group in spatem.groups}
                stop_line = lane.shape[-1].x, lane.shape[-1].y
                assert stop_line == pytest.approx(network.lanes[lane.id].shape[-1])
    assert sorted(told) == list(signal.links)


def test_a_level_crossing_and_a_rail_signal_promise_no_end_that_they_miss(tmp_path):
    places = {"w": (-99, 0), "e": (99, 0), "s": (0, -600), "n": (0, 600)}
    nodes = "".join(f'<node id="{n}" x="{x}" y="{y}"/>' for n, (x, y) in places.items())
    nodes += '<node id="g" x="0" y="0" type="rail_crossing"/>'
    nodes += '<node id="b" x="0" y="300" type="rail_signal"/>'
    edges = "".join(
        f'<edge id="{a}{b}" from="{a}" to="{b}" allow="{"rail" if k > 1 else "passenger"}"/>'
        for k, (a, b) in enumerate(("wg", "ge", "sg", "gb", "bn"))
    )
    files = {
        "n.xml": f"<nodes>{nodes}</nodes>",
        "e.xml": f"<edges>{edges}</edges>",
        "r.xml": '<routes><vType id="t" vClass="rail"/>'
        '<trip id="t" type="t" depart="5" from="sg" to="bn"/></routes>',
        "audit.py": "import signal_audit\nclass Audit(signal_audit.SignalAudit): pass",
        "scenario.toml": """duration = 120
            sumo = { nodes = "n.xml", edges = "e.xml", routes = ["r.xml"] }
            channel.model = "ideal"
            rsus.light.at_signals = ["*"]
            apps = { signals.use = "signal-broadcast", audit.use = "audit.py" }""",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    kpi = bridge.run(tmp_path / "scenario.toml", out=tmp_path / "out").kpi
    assert kpi["ends"] > 50 and (kpi["early"], kpi["late"]) == (0, 0)
