"""A thread that runs the kernel while the caller is in SUMO, which keeps the GIL.

The thread stays inside one compiled call, so it never needs the GIL, and the caller never waits for
it to wake up. Arguments and results pass through two boxes, and a byte on a socket says when.
"""

import socket
import weakref
from collections.abc import Callable
from contextlib import suppress
from threading import Thread
from typing import Any

import numpy as np
from numba import typeof, types
from numpy.typing import NDArray

from netsim_adapters.arrays.calls import BOX_BYTES, address_of, call, stow, unstow
from netsim_adapters.arrays.disc import FATE
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.parts import allocating
from netsim_adapters.models.ieee80211p.kernel import simulate

Call = tuple[Any, ...]
"""The arguments of `kernel.simulate`, or its results."""

HAS_WORKER = hasattr(socket, "AF_UNIX")
"""Not on Windows, where C's `read` and `write` take no socket."""

Box = NDArray[np.uint8]
Ends = tuple[socket.socket, socket.socket]
_TRANSFER = types.intp(types.intc, types.uintp, types.uintp)
_read, _write = (types.ExternalFunction(name, _TRANSFER) for name in ("read", "write"))


class Worker:
    def __init__(self, sample: Call) -> None:
        """`sample` gives the types of the arguments."""
        self._sample, self._like = sample, (sample[0], np.empty(0, FATE), np.empty(0))
        self._job, self._result = np.zeros((2, BOX_BYTES), np.uint8)
        # One for each way: taking an answer would wake a thread that waits on the same one.
        (self._out, far_in), (self._in, far_out) = _line(), _line()
        work = address_of(simulate, *sample), self._job, sample, self._result, self._like
        arguments = work, far_in.fileno(), far_out.fileno()
        serve = _serve.compile(tuple(map(typeof, arguments)))  # here, where Ctrl-C can end it  # type: ignore[attr-defined]
        self._errors: list[Exception] = []
        self._thread = Thread(
            target=_run, args=(serve, arguments, (far_in, far_out), self._errors), daemon=True
        )
        self._thread.start()
        self._dismiss = weakref.finalize(self, _hang_up, (self._out, self._in))

    def start(self, arguments: Call) -> None:
        _put(self._job, arguments)
        self._out.send(b"!")

    def join(self) -> Call:
        """What the kernel returned. What it raised is raised here."""
        if not self._in.recv(1):
            raise self._errors[0]
        return _take(self._result, self._like)

    def close(self) -> None:
        self._dismiss()
        self._thread.join()
        _empty(self._job, self._sample)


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
def _serve(work: Call, listen: int, answer: int) -> None:
    byte, count = np.zeros(1, np.uint8), 1
    while count != 0:
        count = _read(listen, byte.ctypes.data, 1)
        if count > 0:  # else a signal has interrupted the wait
            _work(*work)
            _write(answer, byte.ctypes.data, 1)


@allocating
def _work(address: int, job: Box, sample: Call, result: Box, like: Call) -> None:
    """Apart, so that it has let go of every array before the caller hears of the result."""
    arguments = unstow(job, sample)
    stow(job, arguments)  # so the thread never frees one of these arrays, which needs the GIL
    stow(result, call(address, arguments, like))


@kernel()
def _put(box: Box, arguments: Call) -> None:
    _empty(box, arguments)
    stow(box, arguments)


@kernel()
def _empty(box: Box, like: Call) -> None:
    """A box of zeros holds nothing."""
    unstow(box, like)
    for i in range(len(box)):
        box[i] = 0


@kernel()
def _take(box: Box, like: Call) -> Call:
    result: Call = unstow(box, like)
    return result
