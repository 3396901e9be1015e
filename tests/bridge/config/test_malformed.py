"""Whatever a configuration holds, it loads or is refused with a message."""

import json
from contextlib import suppress

import pytest
import town
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import InputError
from bridge.cli.check import check
from bridge.config import find_scenario, load_scenario, parse_settings
from bridge.study.runs.values import dotted

BUILT_IN = find_scenario("no-ad-zone")
KEYS = sorted(
    {
        ".".join(parts[:length])
        for key in dotted(load_scenario(BUILT_IN).model_dump(mode="json"))
        if not (parts := key.split("."))[0].startswith("groups") or parts[1] == "cv"
        for length in range(1, len(parts) + 1)
    }
    | {"base", "variants", "variants.x"}
)
AWKWARD = ["", " ", ".", "/", "~", "a\0b", "x" * 5000, "\ud800", "a.py:B", "1,5", "${X}", "%", "*"]
SCALARS = st.one_of(
    st.none(), st.booleans(), st.integers(), st.floats(), st.text(), st.sampled_from(AWKWARD)
)
VALUES = st.recursive(
    SCALARS, lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner), max_leaves=4
)
EDITS = st.lists(
    st.tuples(st.integers(0, 4000), st.integers(0, 12), st.binary(max_size=4) | st.just(b'"[.')),
    min_size=1,
    max_size=3,
)


def damaged(content, edits):
    for at, length, insert in edits:
        at %= len(content) + 1
        content = content[:at] + insert + content[at + length :]
    return content


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = town.write(tmp_path_factory.mktemp("malformed")).parent
    for file in BUILT_IN.parent.glob("*.xml"):
        (folder / file.name).write_bytes(file.read_bytes())
    return folder


@settings(max_examples=400)
@given(st.dictionaries(st.sampled_from(KEYS) | st.text(), VALUES, min_size=1, max_size=2))
def test_any_value_for_any_key(changes):
    try:
        scenario = load_scenario(BUILT_IN, changes)
    except InputError as error:
        assert str(error)
    else:
        stored = json.dumps(scenario.model_dump(mode="json"), allow_nan=False)
        assert json.loads(stored)["name"] == scenario.name


@given(st.sampled_from(KEYS), st.text() | st.sampled_from([*AWKWARD, "9" * 5000, "[" * 5000]))
def test_any_text_after_set(key, text):
    with suppress(InputError):
        assert load_scenario(BUILT_IN, parse_settings([f"{key}={text}"])).sumo


@settings(max_examples=200)
@given(EDITS, st.sampled_from([".toml", ".json"]))
def test_a_damaged_scenario_file(folder, edits, suffix):
    stored = load_scenario(BUILT_IN).model_dump_json().encode()
    file = folder / f"damaged{suffix}"
    file.write_bytes(damaged(BUILT_IN.read_bytes() if suffix == ".toml" else stored, edits))
    try:
        assert load_scenario(file).sumo
    except InputError as error:
        assert "damaged" in str(error) or "null character" in str(error)


@settings(max_examples=60)
@given(EDITS, st.sampled_from(["town.sumocfg", "town.add.xml", "demand/all.rou.xml.gz"]))
def test_a_damaged_sumo_file(folder, edits, name):
    town.write(folder)
    (folder / name).write_bytes(damaged((folder / name).read_bytes(), edits))
    try:
        check(str(folder / "town.sumocfg"))
    except InputError as error:
        assert "town.sumocfg" in str(error)


@settings(max_examples=60)
@given(
    st.sampled_from([*town.OPTIONS, "end", "step-length", "output-prefix", "fcd-output", "a b"]),
    st.sampled_from([*AWKWARD, "-1", "nan", "1e999", "1:2", "x", "²", "NUL", True, 0, 0.5]),
)
def test_any_value_for_an_option_of_sumo(folder, option, value):
    config = town.write(folder)
    before = town.state_of(folder)
    with suppress(InputError):
        check(str(config), [f"sumo.options.{option}={value}", "sumo.options.summary=steps.xml"])
    assert town.state_of(folder) == before
