"""Printing to whatever the terminal is: any encoding, a closed pipe, a full disk."""

import codecs
import io
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_PLAIN = {"−": "-", "–": "-", "—": "-", "…": "...", "±": "+/-", "×": "x", "≥": ">=", "≤": "<="}
_PLAIN |= {"₂": "2", "²": "2", "’": "'", "‘": "'", "“": '"', "”": '"', "→": "->", "µ": "u"}


@contextmanager
def any_terminal() -> Iterator[None]:
    """Within it, every character can be printed, and each warning is printed once."""
    codecs.register_error("v2xbridge", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            with suppress(OSError, ValueError):
                stream.reconfigure(errors="v2xbridge")
    if logging.lastResort:  # it follows sys.stderr, which the progress bar replaces
        logging.lastResort.setFormatter(logging.Formatter("Warning: %(message)s"))
    said: set[str] = set()

    def is_new(record: logging.LogRecord) -> bool:
        known = record.getMessage() in said
        said.add(record.getMessage())
        return not known

    logging.getLogger("bridge").addFilter(is_new)
    try:
        yield
    finally:
        logging.getLogger("bridge").removeFilter(is_new)
        _flush()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(_PLAIN.get(char) or ascii(char)[1:-1] for char in lacking), error.end


def _flush() -> None:
    """Now, since Python would answer a failure at its exit with a traceback."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):  # whoever reads has seen enough
            raise OSError(f"The output cannot be printed: {error.strerror}.") from None
