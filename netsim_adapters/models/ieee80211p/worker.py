"""A thread that runs the kernel while the caller is in SUMO, which keeps the GIL.

The thread stays inside one compiled call, so it never needs the GIL, and the caller never waits for
it to wake up. Arguments and results pass through typed lists, and a byte on a socket says when.
"""

import socket
import weakref
from collections.abc import Callable
from contextlib import suppress
from threading import Thread
from typing import Any

import numpy as np
from numba import njit, typeof, types
from numba.typed import List

from netsim_adapters.arrays.disc import FATE
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.models.ieee80211p.kernel import simulate

Call = tuple[Any, ...]
"""The arguments of `kernel.simulate`, or its results."""

HAS_WORKER = hasattr(socket, "AF_UNIX")
"""Not on Windows, where C's `read` and `write` take no socket."""

Ends = tuple[socket.socket, socket.socket]
_TRANSFER = types.intp(types.intc, types.uintp, types.uintp)
_read, _write = (types.ExternalFunction(name, _TRANSFER) for name in ("read", "write"))


class Worker:
    def __init__(self, sample: Call) -> None:
        """`sample` gives the types of the arguments."""
        self._jobs, self._results = _mailboxes(sample)
        # One for each way: taking an answer would wake a thread that waits on the same one.
        (self._out, far_in), (self._in, far_out) = _line(), _line()
        arguments = self._jobs, self._results, far_in.fileno(), far_out.fileno()
        serve = _serve.compile(tuple(map(typeof, arguments)))  # here, where Ctrl-C can end it  # type: ignore[attr-defined]
        self._errors: list[Exception] = []
        self._thread = Thread(
            target=_run, args=(serve, arguments, (far_in, far_out), self._errors), daemon=True
        )
        self._thread.start()
        self._dismiss = weakref.finalize(self, _hang_up, (self._out, self._in))

    def start(self, arguments: Call) -> None:
        _put(self._jobs, arguments)
        self._out.send(b"!")

    def join(self) -> Call:
        """What the kernel returned. What it raised is raised here."""
        if not self._in.recv(1):
            raise self._errors[0]
        return _take(self._results)

    def close(self) -> None:
        self._dismiss()
        self._thread.join()


def _line() -> Ends:
    ends = socket.socketpair()
    for end in ends:
        end.setblocking(True)
    return ends


def _run(serve: Callable[..., None], arguments: Call, ends: Ends, errors: list[Exception]) -> None:
    try:
        serve(*arguments)
    except Exception as error:
        errors.append(error)
    finally:
        _hang_up(ends)


def _hang_up(ends: Ends) -> None:
    """Closing alone would not end it, if a forked process holds a copy."""
    for end in ends:
        with end, suppress(OSError):
            end.shutdown(socket.SHUT_RDWR)


@kernel(nogil=True)
def _serve(jobs: list[Call], results: list[Call], listen: int, answer: int) -> None:
    byte, count = np.zeros(1, np.uint8), 1
    while count != 0:
        count = _read(listen, byte.ctypes.data, 1)
        if count > 0:  # else a signal has interrupted the wait
            _work(jobs, results)
            _write(answer, byte.ctypes.data, 1)


@njit(no_cpython_wrapper=True, no_cfunc_wrapper=True)
def _work(jobs: list[Call], results: list[Call]) -> None:
    """Apart, so that it has let go of every array before the caller hears of the result."""
    results.append(simulate(*jobs[0]))


@kernel()
def _mailboxes(sample: Call) -> tuple[list[Call], list[Call]]:
    results = List([(sample[0], np.empty(0, FATE), np.empty(0))])
    results.clear()
    return List([sample]), results


@kernel()
def _put(jobs: list[Call], arguments: Call) -> None:
    """The job stays in the list, so that the thread never frees an array, which needs the GIL."""
    jobs[0] = arguments


@kernel()
def _take(results: list[Call]) -> Call:
    return results.pop()
