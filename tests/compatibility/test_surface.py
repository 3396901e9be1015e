"""What commit b1bf210, the first release, offered to programs. `support/surface.py` listed it."""

from pathlib import Path

import surface

import bridge

RELEASED = set((Path(__file__).parent / "release_1" / "surface.txt").read_text().splitlines())


def test_every_released_name_argument_flag_key_column_and_wire_field_is_still_there():
    assert sorted(RELEASED - surface.facts()) == []


def test_no_released_call_needs_a_new_argument():
    calls = {fact.split()[1] for fact in RELEASED if fact.startswith("name ")}
    new = (fact.split() for fact in surface.facts() - RELEASED if fact.startswith("argument "))
    assert [f for f in new if f[1] in calls and len(f) > 3 and "=" not in f[3]] == []


def test_a_renamed_argument_is_noticed(monkeypatch):
    monkeypatch.setattr(bridge.VehicleApp, "road", lambda self, title: None)
    assert "argument bridge.VehicleApp.road 0 name" in RELEASED - surface.facts()
