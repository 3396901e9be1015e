"""Tells a waiting user that kernels are being compiled."""

import logging
import sys
import time

_EVERY_S = 5.0


class _Progress(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self._count, self._began, self._due = 0, 0.0, 0.0

    def emit(self, record: logging.LogRecord) -> None:
        now = time.monotonic()
        if not self._count:
            self._began = now
            print("Compiling kernels. They are kept, so only this run waits.", file=sys.stderr)
            self._due = now + _EVERY_S
        elif now >= self._due:
            print(f"  {self._count} kernels in {now - self._began:.0f} s", file=sys.stderr)
            self._due = now + _EVERY_S
        self._count += 1


def show_compiling() -> None:
    """On a terminal only: a log should not differ between a first run and the next."""
    if sys.stderr and sys.stderr.isatty():
        logger = logging.getLogger("bridge.kernels")
        logger.setLevel(logging.INFO)
        logger.addHandler(_Progress())
