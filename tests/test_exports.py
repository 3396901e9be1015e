"""What is exported has to be kept for good, so each name is there on purpose."""

import re
from pathlib import Path

import pytest

import bridge
import bridge.testing
import messages
from messages import v2x_pb2

MANUAL = " ".join(page.read_text() for page in Path(__file__).parents[1].glob("docs/**/*.md"))


@pytest.mark.parametrize("package", [bridge, bridge.testing])
def test_every_exported_name_loads_and_is_in_the_manual(package):
    assert [getattr(package, name) for name in package.__all__]
    assert [name for name in package.__all__ if not re.search(rf"[`.]{name}\b", MANUAL)] == []


def test_messages_exports_the_types_of_its_schema_and_one_function():
    schema = v2x_pb2.DESCRIPTOR
    types = {*schema.message_types_by_name, *schema.enum_types_by_name}
    assert set(messages.__all__) == {*types, "fits_frame"}
