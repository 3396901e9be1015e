"""The bridge's end of the network simulator protocol."""

import json

import numpy as np

from messages import netsim_pb2 as pb
from netsim_adapters.arrays.levels import with_links
from netsim_adapters.errors import ChannelInputError
from netsim_adapters.interface import NetworkSimulator, Result, Step, Surroundings
from netsim_adapters.remote import hello, wire
from netsim_adapters.remote.child import Child, python_command
from netsim_adapters.remote.connection import Connection, connect
from netsim_adapters.remote.conversation import Conversation
from netsim_adapters.remote.errors import PeerError, printable
from netsim_adapters.remote.reports import ReportReader
from netsim_adapters.settings import ChannelSettings


class RemoteChannel(NetworkSimulator):
    """A network simulator behind a socket. Any failure closes it, and ends its `child`."""

    def __init__(
        self, settings: ChannelSettings, surroundings: Surroundings, child: Child | None = None
    ) -> None:
        self._present = np.zeros(0, np.int32)
        self._reports = ReportReader()
        peer = self._peer = Conversation(_connect(settings, child), pb, wire.VERSION)
        with peer.closing_on_failure():
            peer.send(peer.request(hello=hello.write_hello(settings, surroundings)))
            welcome = peer.receive("welcome")
            with peer.naming_the_peer():
                hello.check_welcome(welcome, settings, surroundings)
        self.version = printable(welcome.simulator)
        self.capabilities = welcome.capabilities
        self._missing = None
        if not self.capabilities.losses:
            from netsim_adapters.remote.losses import MissingLinks  # SciPy is slow to import

            self._missing = MissingLinks(settings.horizon)

    def advance(self, step: Step) -> Result:
        self.begin(step)
        return self.finish()

    def begin(self, step: Step) -> None:
        with self._peer.closing_on_failure():
            if not self.capabilities.unicast and step.frames["target"].any():
                raise PeerError(f"{self._peer.name} cannot carry the unicast an app sent.")
            if step.tx_power_dbm is not None and not self.capabilities.station_power:
                raise ChannelInputError(
                    f"{self.version or self._peer.name} cannot give stations powers of their own. "
                    "Remove tx_power_dbm from the RSUs and groups, or choose another model."
                )
            request = self._peer.request()
            wire.write_step(request.advance, step, self._present)
            self._peer.send(request)
        self._step, self._present = step, step.stations["id"].copy()

    def finish(self) -> Result:
        with self._peer.closing_on_failure():
            report = self._peer.receive("report")
            with self._peer.naming_the_peer():
                result = self._reports.read(report, self._step)
                if self._missing is None:
                    return result
                finished = wire.unpack(report.finished, "<i8", "finished")
            return with_links(result, self._missing.lost(self._step, result.links, finished))

    def close(self) -> None:
        self._peer.close()


def _connect(settings: ChannelSettings, child: Child | None) -> Connection:
    if child is None and settings.remote.address is None:
        raise ChannelInputError(
            "channel.model=remote needs channel.remote.address, such as "
            "tcp://127.0.0.1:5555. `v2xbridge netsim serve` starts a server."
        )
    return connect(settings.remote, "channel.remote", "the network simulator", child)


def start_model(settings: ChannelSettings) -> Child:
    """A process that serves the configured model, for a `RemoteChannel`."""
    command = python_command("netsim_adapters.server", json.dumps(settings.changes()))
    return Child(command, f"the process of channel model '{settings.model}'")
