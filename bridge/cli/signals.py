"""How `v2xbridge run` ends when it is told to, or when native code crashes under it."""

import ctypes
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from bridge.errors import RunError
from bridge.results.folder import RunFolder


def _signals(names: str) -> list[signal.Signals]:
    """Those that this system has."""
    return [getattr(signal, name) for name in names.split() if hasattr(signal, name)]


_STOPS = _signals("SIGINT SIGTERM SIGHUP SIGBREAK")
# On Windows a crash ends the process, and the folder's first mark says that it is incomplete.
_CRASHES = _signals("SIGSEGV SIGABRT SIGBUS SIGFPE SIGILL") if hasattr(signal, "alarm") else []
_Handler = ctypes.CFUNCTYPE(None, ctypes.c_int)


@contextmanager
def stopping_cleanly() -> Iterator[Callable[[], None]]:
    """Within it, every request to stop is a KeyboardInterrupt, and a crash is reported.

    Yields a function that raises the interrupt again: Python drops one that falls into a
    destructor or a callback from C.
    """
    asked: list[int] = []

    def stop(number: int, _frame: object) -> None:
        asked.append(number)
        raise KeyboardInterrupt

    def insist() -> None:
        if asked:
            raise KeyboardInterrupt

    heeded = [n for n in _STOPS if signal.getsignal(n) not in (signal.SIG_IGN, None)]  # nohup
    before = {number: signal.signal(number, stop) for number in heeded}
    # Python's own handlers wait for the next bytecode, which after a crash never comes.
    for number in _CRASHES:
        ctypes.CDLL(None).signal(int(number), _report_crash)
    try:
        yield insist
    finally:
        for number, handler in (before | dict.fromkeys(_CRASHES, signal.SIG_DFL)).items():
            signal.signal(number, handler)


@_Handler
def _report_crash(number: int) -> None:
    """libsumo shares the process, so its crash is ours. Nothing of it is called again."""
    try:
        if sys.platform != "win32":
            signal.alarm(10)  # ends the process, should the crash have left a lock held
        error = RunError(
            f"SUMO or another native library crashed ({signal.strsignal(number)}). With "
            "sumo.backend=traci SUMO runs in a process of its own, which shows whether it is SUMO."
        )
        for folder in list(RunFolder.unfinished):
            folder.abandon(error)
        lines = [f"Error: {error}", *getattr(error, "__notes__", ()), ""]
        os.write(2, "\n".join(lines).encode(errors="replace"))
    finally:
        os._exit(1)
