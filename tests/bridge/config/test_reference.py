"""The reference has every key, and its defaults and limits as they are."""

import re
from pathlib import Path
from typing import get_args

import pytest
from pydantic import BaseModel

from bridge import limits
from bridge.config import Scenario
from netsim_adapters.settings import ChannelSettings

FOLDER = Path(__file__).parents[3] / "docs" / "reference"
PAGE, *CHANNEL_PAGES = (
    (FOLDER / f"{name}.md").read_text(encoding="utf-8")
    for name in ("scenarios", "channel", "propagation", "radios", "netsim-protocol")
)
SECTIONS = dict(re.findall(r"^#+ ([^\n]+)\n(.*?)(?=^#+ |\Z)", PAGE, re.MULTILINE | re.DOTALL))
TABLES = {
    heading.strip("`[]").removesuffix(".NAME"): text
    for heading, text in SECTIONS.items()
    if heading.startswith("`[")
}


def keys(annotation, path=()):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            if (*path, name) != ("channel",):
                yield (*path, name)
                yield from keys(field.annotation, (*path, name))
    for argument in get_args(annotation):
        yield from keys(argument, path)


def is_described(path):
    for length in range(len(path), 0, -1):
        if text := TABLES.get(".".join(path[:length])):
            return length == len(path) or f"`{path[-1]}`" in text
    return bool(re.search(rf"`{re.escape('.'.join(path))}[`.]", SECTIONS["Top-level keys"]))


def test_no_key_is_missing():
    found = set(keys(Scenario))
    assert ("rsus", "camera", "direction") in found
    assert not is_described(("rsus", "los")) and not is_described(("output", "colour"))
    assert sorted(".".join(path) for path in found if not is_described(path)) == []


def test_no_key_of_the_channel_is_missing():
    text = " ".join(CHANNEL_PAGES)
    named = set(re.findall(r"\w+", " ".join(re.findall(r"```.*?```|`[^`]+`", text, re.DOTALL))))
    assert [path for path in keys(ChannelSettings) if path[-1] not in named] == []


def stated_defaults(text):
    """Each key of a table of keys with its default, where a row gives one for each of its keys."""
    for head, body in re.findall(r"^(\| Key.*)\n.*\n((?:\|.*\n)+)", text, re.MULTILINE):
        if re.search("[Dd]efault|`etsi`", head.split("|")[2]):
            for row in body.splitlines():
                names, cell = row.split("|")[1:3]
                names = re.findall(r"`([^`]+)`", names)
                names = [names[0].rpartition(".")[0] * n.startswith(".") + n for n in names]
                cells = cell.strip().split(", ")
                cells = cells if len(cells) == len(names) else [cell] * len(names)
                yield from zip(names, cells, strict=True)


def default_of(model, path):
    """A `KeyError` for a key that the schema lacks."""
    field = model.model_fields[path[0]]
    if rest := [part for part in path[1:] if part != "NAME"]:
        kinds = [field.annotation, *get_args(field.annotation)]
        return default_of(next(kind for kind in kinds if hasattr(kind, "model_fields")), rest)
    return None if field.is_required() else field.get_default(call_default_factory=True)


def agrees(cell, default):
    """Words such as "All" may stand for a key that is unset, but never for a number or a flag."""
    text = re.sub(r"(?<=\d) [ms]$", "", cell.partition(";")[0].strip()).strip("`").replace("−", "-")
    if isinstance(default, bool):
        return text == str(default).lower()
    if isinstance(default, int | float):
        return text == f"{default:g}"
    if isinstance(default, str) and default:
        return text == default
    return not re.fullmatch(r"true|false|[-\d.]+", text)


def test_a_wrong_default_is_noticed():
    assert agrees("−85", -85.0) and agrees("`goubet`", "goubet") and agrees("All", None)
    wrong = [("−65", -85.0), ("false", True), ("All", 1), ("3", None)]
    assert not any(agrees(*pair) for pair in wrong)


@pytest.mark.parametrize("section", ["", *TABLES])
def test_the_scenarios_defaults_are_the_schemas(section):
    prefix = section.split(".") if section else []
    stated = stated_defaults(TABLES[section] if section else SECTIONS["Top-level keys"])
    stated = [row for row in stated if row[0] not in ("base", "variants")]  # resolved on loading
    found = {key: (cell, default_of(Scenario, prefix + key.split("."))) for key, cell in stated}
    assert found or section in ("roads", "signs")
    assert {key: both for key, both in found.items() if not agrees(*both)} == {}


@pytest.mark.parametrize(
    ("page", "models"), [(0, ["80211p"]), (1, ["80211p"]), (2, ["lte-v2x", "nr-v2x", "cellular"])]
)
def test_the_channels_defaults_are_those_of_the_models(page, models):
    settings = [ChannelSettings(model=model) for model in models]

    def default(key):
        values = (getattr(each, key.partition(".")[0]) for each in settings)
        return next((value for value in values if value is not None), None)

    found = {key: (cell, default(key)) for key, cell in stated_defaults(CHANNEL_PAGES[page])}
    assert len(found) > 5
    assert {key: both for key, both in found.items() if not agrees(*both)} == {}


@pytest.mark.parametrize("name", [name for name in vars(limits) if name.isupper()])
def test_each_limit_is_stated(name):
    value = getattr(limits, name)
    stated = f"{value // 2**20} MiB" if name.endswith("_BYTES") and value >= 2**20 else f"{value:,}"
    assert re.search(rf" {re.escape(stated)}[ ;]", SECTIONS["Files and limits"])
