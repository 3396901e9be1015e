"""What both protocols share: a version, a session, a Failure and a Bye around every message."""

import contextlib
import secrets
from collections.abc import Iterator
from types import ModuleType
from typing import Any

from netsim_adapters.errors import ChannelInputError
from netsim_adapters.remote.connection import Connection
from netsim_adapters.remote.errors import (
    CausalityError,
    PeerError,
    ProtocolError,
    VersionError,
    printable,
)
from netsim_adapters.remote.wire import parse


class Conversation:
    """The bridge's side of one session. `protocol` is the generated module of its .proto file."""

    def __init__(self, connection: Connection, protocol: ModuleType, version: int) -> None:
        self.connection, self.name = connection, connection.name
        self._protocol, self._version = protocol, version
        self._session = secrets.randbits(64)  # tells runs apart, and touches no result

    def request(self, **body: Any) -> Any:
        return self._protocol.Request(version=self._version, session=self._session, **body)

    def send(self, request: Any) -> None:
        self.connection.send(request.SerializeToString())

    def receive(self, expected: str, timeout: float | None = None) -> Any:
        """The body of the reply, which must be of the `expected` kind."""
        data = self.connection.receive(timeout)
        with self.naming_the_peer():
            reply = parse(self._protocol.Reply, data)
        body = reply.WhichOneof("body")
        if reply.version not in (0, self._version):
            raise VersionError(
                f"{self.name} speaks version {reply.version} of the protocol, and this release of "
                f"v2x-bridge speaks version {self._version}. Update the older one."
            )
        if body == "failure":
            words = printable(reply.failure.message, 10_000)
            if reply.failure.cause == self._protocol.Failure.SETTINGS:
                raise ChannelInputError(f"Refused by {self.name}: {words}")
            raise PeerError(f"{self.name} reports: {words}")
        if not reply.version or body != expected:
            raise ProtocolError(f"{self.name} did not answer with a version and a {expected}.")
        return getattr(reply, expected)

    def close(self, grace: float = 0.0) -> None:
        """Say Bye if the peer listens. A child that answers gets `grace` seconds to end itself."""
        connection = self.connection
        with contextlib.closing(connection), contextlib.suppress(PeerError):
            if not (connection.closed or connection.waiting):
                self.send(self.request(bye={}))
                connection.receive(timeout=1.0)
                if connection.child and grace:
                    connection.child.fate(grace)

    @contextlib.contextmanager
    def naming_the_peer(self) -> Iterator[None]:
        try:
            yield
        except (ProtocolError, CausalityError) as error:
            raise type(error)(f"from {self.name}: {error.args[0]}") from None

    @contextlib.contextmanager
    def closing_on_failure(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self.close()
            raise
