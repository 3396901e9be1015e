"""Warnings: what a user should know of a run that goes on all the same."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_collected: ContextVar[list[str] | None] = ContextVar("warnings", default=None)


def warn(text: str) -> None:
    """To the terminal, and once to the summary and the report of the run under way."""
    if (collected := _collected.get()) is not None:
        if text in collected:
            return
        collected.append(text)
    logging.getLogger("bridge").warning("%s", text)


@contextmanager
def collecting(warnings: list[str]) -> Iterator[None]:
    """Within it, every warning is added to `warnings`."""
    token = _collected.set(warnings)
    try:
        yield
    finally:
        _collected.reset(token)
