"""docs/reference/scenarios.md has every key, in its table's section, and the limits as they are."""

import re
from pathlib import Path
from typing import get_args

import pytest
from pydantic import BaseModel

from bridge import limits
from bridge.config import Scenario

PAGE = (Path(__file__).parents[3] / "docs" / "reference" / "scenarios.md").read_text(
    encoding="utf-8"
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


@pytest.mark.parametrize("name", [name for name in vars(limits) if name.isupper()])
def test_each_limit_is_stated(name):
    value = getattr(limits, name)
    stated = f"{value // 2**20} MiB" if name.endswith("_BYTES") and value >= 2**20 else f"{value:,}"
    assert re.search(rf" {re.escape(stated)}[ ;]", SECTIONS["Files and limits"])
