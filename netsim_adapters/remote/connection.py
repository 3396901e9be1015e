"""Asks a peer over ZeroMQ, with a time-out. Knows no protocol."""

import math
import time
from pathlib import Path
from typing import NoReturn

import zmq
from zmq.utils.monitor import recv_monitor_message

from netsim_adapters.errors import ChannelInputError
from netsim_adapters.remote import sockets
from netsim_adapters.remote.child import Child
from netsim_adapters.remote.errors import (
    PeerDiedError,
    PeerTimeoutError,
    PeerUnreachableError,
    ProtocolError,
)
from netsim_adapters.remote.security import checked_address, key_pair, public_key
from netsim_adapters.settings.remote import RemoteSettings

_CONNECT_S = 5.0
_REFUSED = (
    zmq.EVENT_HANDSHAKE_FAILED_NO_DETAIL
    | zmq.EVENT_HANDSHAKE_FAILED_PROTOCOL
    | zmq.EVENT_HANDSHAKE_FAILED_AUTH
)


class Connection:
    """It owns the `child`, if there is one, and stops it on closing."""

    def __init__(
        self,
        address: str,
        name: str,
        timeout: float,
        keys: Path | None = None,
        child: Child | None = None,
        table: str = "channel.remote",
    ) -> None:
        self.name, self._timeout, self.child, self._table = name, timeout, child, table
        self.waiting = False
        self._context = zmq.Context()
        self._sockets: list[zmq.Socket] = []
        try:
            self._connect(checked_address(address, encrypted=keys is not None), keys)
        except BaseException:
            self.close()
            raise

    def _connect(self, address: str, keys: Path | None) -> None:
        self._socket = sockets.open_socket(self._context, zmq.REQ, address)
        events = zmq.EVENT_HANDSHAKE_SUCCEEDED | zmq.EVENT_DISCONNECTED | _REFUSED
        self._monitor = self._socket.get_monitor_socket(events)
        self._sockets = [self._socket, self._monitor]
        self._poller = zmq.Poller()
        for socket in self._sockets:
            self._poller.register(socket, zmq.POLLIN)
        try:
            if keys is not None:
                self._socket.curve_serverkey = public_key(keys, "server")
                self._socket.curve_publickey, self._socket.curve_secretkey = key_pair(
                    keys, "client"
                )
            self._socket.connect(address)
        except zmq.ZMQError as error:
            raise ChannelInputError(f"Cannot connect to {address}: {error.strerror}.") from None
        patience = max(self._timeout, _CONNECT_S) if self.child else min(self._timeout, _CONNECT_S)
        if not self._monitor.poll(math.ceil(1000 * patience)):
            raise PeerUnreachableError(
                f"{self.name} took no connection within {patience:g} s. "
                "Start it first, and check the address."
            )
        if recv_monitor_message(self._monitor)["event"] != zmq.EVENT_HANDSHAKE_SUCCEEDED:
            raise PeerUnreachableError(
                f"{self.name} refused the connection. It must be a ZeroMQ REP socket, "
                "and both sides must use the same CURVE keys or none."
            )

    @property
    def closed(self) -> bool:
        return self._context.closed

    def send(self, message: bytes) -> None:
        """Hand over a request and return at once."""
        if self.closed:
            raise PeerDiedError(f"the connection to {self.name} is closed.")
        if len(message) > sockets.MAX_MESSAGE_BYTES:
            raise ProtocolError(sockets.too_large(len(message)))
        try:
            self._socket.send(message, zmq.NOBLOCK)
        except zmq.Again:
            self._lost()
        self.waiting = True

    def receive(self, timeout: float | None = None) -> bytes:
        """Wait for the reply."""
        if self.closed:
            raise PeerDiedError(f"the connection to {self.name} is closed.")
        timeout = self._timeout if timeout is None else timeout
        deadline = time.monotonic() + timeout
        while timeout <= 0 or not (ready := dict(self._poller.poll(math.ceil(1000 * timeout)))):
            if (timeout := deadline - time.monotonic()) <= 0:
                raise PeerTimeoutError(
                    f"{self.name} gave no answer within {self._timeout:g} s. "
                    f"If it is only slow, raise {self._table}.timeout."
                )
        # A peer's last words can arrive just after the news that it hung up.
        if self._socket not in ready and not self._socket.poll(50):
            self._lost()
        message = self._socket.recv()
        if self._socket.rcvmore:
            raise ProtocolError(f"{self.name} sent a message of several parts.")
        self.waiting = False
        return message

    def _lost(self) -> NoReturn:
        if self.child and (fate := self.child.fate()):
            raise PeerDiedError(f"{self.name} {fate}.")
        raise PeerDiedError(
            f"the connection to {self.name} broke. The peer ended, "
            f"or sent more than {sockets.MAX_MESSAGE_BYTES >> 20} MiB at once."
        )

    def close(self) -> None:
        """Safe to call twice."""
        if self.child:
            self.child.stop()
        if self._sockets:
            self._socket.disable_monitor()
        while self._sockets:
            self._sockets.pop().close(linger=0)
        self._context.term()


def connect(remote: RemoteSettings, table: str, what: str, child: Child | None) -> Connection:
    """To the `child`, or else to the address in `remote`, whose key in a scenario is `table`."""
    if child:
        address = child.wait_for_address(remote.timeout)
        return Connection(address, child.name, remote.timeout, child=child, table=table)
    keys = Path(remote.keys).expanduser() if remote.keys else None
    address = remote.address or ""
    try:
        return Connection(address, f"{what} at {address}", remote.timeout, keys, table=table)
    except ChannelInputError as error:
        raise ChannelInputError(f"{table}: {error}") from None
