"""Child processes that end with their parent, and take their own children along."""

import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any


def apart() -> dict[str, Any]:
    """Options for `Popen` that keep Ctrl-C from the child: the parent stops it in good order."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": hasattr(os, "setsid")}


def kill_family(process: subprocess.Popen[bytes]) -> None:
    """End a process that was started `apart`, and all that it started."""
    if sys.platform != "win32" and hasattr(os, "killpg"):
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    elif process.poll() is None:  # else its number may be another's by now
        _kill_descendants(process.pid)
        process.kill()


def end_with_parent() -> None:
    """In a child whose standard input is a pipe: that closes however the parent ends."""
    lifeline = os.dup(0)
    # On Windows, a library that looks at the standard input as it loads would wait for our read.
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    threading.Thread(target=_end_on_hangup, args=[lifeline], daemon=True).start()


def _end_on_hangup(lifeline: int) -> None:
    try:
        os.read(lifeline, 1)
        if sys.platform != "win32" and hasattr(os, "killpg"):
            os.killpg(os.getpid(), signal.SIGKILL)  # there is no such group unless it is `apart`
        else:
            _kill_descendants(os.getpid())
    finally:
        os._exit(1)


def kill_on_hangup(descriptor: int, group: int) -> None:
    """Have Linux kill the group when the pipe closes: that also ends a child stuck in C code."""
    if sys.platform == "linux" and hasattr(os, "O_ASYNC"):
        import fcntl

        fcntl.fcntl(descriptor, fcntl.F_SETOWN, -group)
        fcntl.fcntl(descriptor, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(descriptor, fcntl.F_SETFL, os.O_ASYNC)


def _kill_descendants(pid: int) -> None:
    import psutil  # installed where there are no process groups

    with suppress(psutil.Error):
        for descendant in psutil.Process(pid).children(recursive=True):
            with suppress(psutil.Error):
                descendant.kill()
