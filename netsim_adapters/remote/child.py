"""Servers as child processes that never outlive their parent.

A child binds a free port, prints its address as the first line of its standard output, and
ends when its standard input closes, which happens however the parent ends.
"""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue

from netsim_adapters.remote.errors import PeerDiedError, PeerTimeoutError
from netsim_adapters.system.processes import apart, end_with_parent, kill_family, kill_on_hangup

ANY_LOCAL_PORT = "tcp://127.0.0.1:*"
_MIN_START_S = 30.0  # a short time-out for answers should not fail a slow import
_LONGEST_LINE = 1024


def python_command(module: str, *arguments: str) -> list[str]:
    """Run a module of ours. -P keeps a user's own `apps/` or `messages/` from shadowing it."""
    return [sys.executable, "-P", "-m", module, *arguments]


class Child:
    """The parent's handle on a server process, which starts up while the parent goes on."""

    def __init__(self, command: Sequence[str], name: str) -> None:
        self.name = name
        theirs, ours = os.pipe()
        self._lifeline = os.fdopen(ours, "wb")
        try:
            self._process = subprocess.Popen(
                command, stdin=theirs, stdout=subprocess.PIPE, **apart()
            )
            kill_on_hangup(theirs, self._process.pid)
        except OSError as error:
            self._lifeline.close()
            raise PeerDiedError(f"{name} could not be started: {error}.") from None
        finally:
            os.close(theirs)
        self.pid = self._process.pid

    def wait_for_address(self, timeout: float) -> str:
        """Where it listens. It says so once."""
        try:
            return self._first_line(max(timeout, _MIN_START_S))
        except BaseException:
            self.stop()
            raise

    def _first_line(self, timeout: float) -> str:
        assert self._process.stdout is not None
        lines: SimpleQueue[bytes] = SimpleQueue()
        pipe = os.dup(self._process.stdout.fileno())

        def read() -> None:  # in a thread, since Windows has no time limit for a pipe
            with open(pipe, "rb", buffering=0) as output:
                lines.put(output.readline(_LONGEST_LINE))

        threading.Thread(target=read, daemon=True).start()
        deadline = time.monotonic() + timeout
        while time.monotonic() < deadline:
            with suppress(Empty):  # a longer wait might miss Ctrl-C
                line = lines.get(timeout=0.2)
                if not line.endswith(b"\n") and len(line) < _LONGEST_LINE:
                    raise PeerDiedError(f"{self.name} {self.fate() or 'fell silent'} on start-up.")
                return line.rstrip(b"\r\n").decode(errors="replace")
        raise PeerTimeoutError(f"{self.name} did not start within {timeout:g} s.")

    def fate(self, patience: float = 1.0) -> str | None:
        """How the process ended, in words, or None if it still runs after so many seconds."""
        try:
            status = self._process.wait(patience)
        except subprocess.TimeoutExpired:
            return None
        if status < 0:
            return f"was ended by signal {-status} ({signal.strsignal(-status)})"
        return f"exited with status {status}"

    def stop(self) -> None:
        """End the process and any that it started. Safe to call twice."""
        if not self._lifeline.closed:
            kill_family(self._process)
            self._process.wait()
        self._lifeline.close()
        assert self._process.stdout is not None
        self._process.stdout.close()


def attach_to_parent() -> Callable[[str], None]:
    """The child's side, called first. Returns the function that tells the parent the address.

    From here on, whatever the child prints goes to the standard error that it shares.
    """
    to_parent = os.dup(1)
    os.dup2(2, 1)
    sys.stdout = sys.stderr  # which keeps no line back for a kill to lose
    end_with_parent()

    def announce(address: str) -> None:
        os.write(to_parent, f"{address}\n".encode())
        os.close(to_parent)

    return announce
