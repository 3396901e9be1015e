"""Locking a file, and replacing one."""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec
from pathlib import Path

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
"""The errors of a write to a full disk."""
_PAUSE_S = 0.1
_REPLACE_ATTEMPTS = 20


@contextmanager
def locked(path: Path, patience: float) -> Iterator[tuple[int, ...]]:
    """Hold a lock that ends with the process. TimeoutError if another keeps it so many seconds.

    Yields the descriptors with which a child holds it too: none on Windows.
    """
    deadline = time.monotonic() + patience
    with ExitStack() as holding:
        while (descriptors := _try_lock(path, holding)) is None:
            if time.monotonic() > deadline:
                raise TimeoutError(f"{path} is locked")
            time.sleep(_PAUSE_S)
        yield descriptors


def _try_lock(path: Path, holding: ExitStack) -> tuple[int, ...] | None:
    if sys.platform != "win32" and find_spec("fcntl"):
        import fcntl

        with ExitStack() as opened:
            file = opened.enter_context(path.open("ab"))
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                return None
            holding.push(opened.pop_all())
            return (file.fileno(),)

    import filelock  # installed where there is no flock

    try:
        holding.enter_context(filelock.FileLock(path, timeout=0))
    except filelock.Timeout:
        return None
    return ()


def replace(source: Path, target: Path) -> None:
    """Windows refuses while either file is open, as it is for a moment in a virus scanner."""
    for _ in range(_REPLACE_ATTEMPTS if sys.platform == "win32" else 0):
        try:
            return os.replace(source, target)
        except PermissionError:
            time.sleep(_PAUSE_S)
    return os.replace(source, target)
