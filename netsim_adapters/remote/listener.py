"""Answers a peer over ZeroMQ. Knows no protocol."""

import math
from collections.abc import Callable
from pathlib import Path

import zmq

from netsim_adapters.errors import ChannelInputError
from netsim_adapters.remote.security import checked_address, key_pair, public_key
from netsim_adapters.remote.sockets import open_socket


class Listener:
    """With `keys`, it admits the clients whose public key is in that folder."""

    def __init__(self, address: str, keys: Path | None = None) -> None:
        address = checked_address(address, encrypted=keys is not None)
        path = Path(address.removeprefix("ipc://"))
        if address.startswith("ipc://") and path.exists() and not path.is_socket():
            raise ChannelInputError(f"Listening at {address} would delete that file.")
        self._context = zmq.Context()
        self._socket = open_socket(self._context, zmq.REP, address)
        self._stop_guard: Callable[[], None] | None = None
        try:
            if keys is not None:
                self._admit_only(keys)
            self._socket.bind(address)
        except (zmq.ZMQError, ChannelInputError) as error:
            self.close()
            raise ChannelInputError(f"Cannot listen at {address}: {error}") from None
        self.address = self._socket.getsockopt_string(zmq.LAST_ENDPOINT)

    def _admit_only(self, keys: Path) -> None:
        from zmq.auth.thread import ThreadAuthenticator  # slow to import, and seldom needed

        self._socket.curve_publickey, self._socket.curve_secretkey = key_pair(keys, "server")
        self._socket.curve_server = True
        public_key(keys, "client")
        guard = ThreadAuthenticator(self._context)
        guard.start()
        self._stop_guard = guard.stop
        guard.configure_curve(location=keys)

    def answer(self, respond: Callable[[bytes], bytes], timeout: float | None = None) -> bool:
        """Answer one request, if one comes in time."""
        if (request := self.receive(timeout)) is not None:
            self.reply(respond(request))
        return request is not None

    def answer_all(self, respond: Callable[[bytes], bytes]) -> None:
        """Until interrupted. A signal that comes just before an endless wait would go unheeded."""
        while True:
            self.answer(respond, timeout=0.2)

    def receive(self, timeout: float | None = None) -> bytes | None:
        """A request, which must get a `reply`. One of several parts counts as empty."""
        if timeout is not None and not self._socket.poll(math.ceil(1000 * timeout)):
            return None
        try:
            parts = self._socket.recv_multipart(0 if timeout is None else zmq.NOBLOCK)
        except zmq.Again:  # a message without the envelope of a request
            return None
        return parts[0] if len(parts) == 1 else b""

    def reply(self, message: bytes) -> None:
        self._socket.send(message, copy=False)

    def close(self, linger_ms: int = 0) -> None:
        """Safe to call twice. A last reply has `linger_ms` to leave."""
        self._socket.close(linger_ms)
        if self._stop_guard:
            self._stop_guard()
            self._stop_guard = None
        self._context.term()
