"""Offers a channel model over the network simulator protocol."""

import contextlib
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from messages import netsim_pb2 as pb
from netsim_adapters.errors import ChannelError, ChannelInputError
from netsim_adapters.factory import create_model, takes_station_power
from netsim_adapters.interface import NetworkSimulator, Outcome, Rows, Surroundings
from netsim_adapters.remote import hello, wire
from netsim_adapters.remote.errors import ProtocolError
from netsim_adapters.remote.listener import Listener
from netsim_adapters.remote.sockets import MAX_MESSAGE_BYTES, too_large
from netsim_adapters.server.requests import StepReader
from netsim_adapters.settings import ChannelSettings

MAX_SESSIONS = 256  # a run that is killed never says Bye, so the longest idle one makes room

ModelFactory = Callable[[ChannelSettings, Surroundings], NetworkSimulator]


@dataclass
class _Session:
    model: NetworkSimulator
    last_outcome: int  # that the client knows
    steps: StepReader = field(default_factory=StepReader)


class ModelServer:
    """Keeps a model for each session, so the runs of a sweep can share one server."""

    def __init__(self, settings: ChannelSettings, factory: ModelFactory = create_model) -> None:
        self._settings, self._factory = settings, factory
        self._sessions: dict[int, _Session] = {}

    def serve(self, listener: Listener) -> None:
        """Answer until interrupted."""
        with contextlib.closing(listener), contextlib.closing(self):
            listener.answer_all(self.respond)

    def respond(self, data: bytes) -> bytes:
        """The reply to any bytes at all. A failure ends its session, never the server."""
        session = None
        try:
            request = wire.parse(pb.Request, data)
            if request.version not in (0, wire.VERSION):
                return _failure(pb.Failure.VERSION, f"this server speaks version {wire.VERSION}.")
            session = request.session
            reply = self._dispatch(request).SerializeToString()
            if len(reply) > MAX_MESSAGE_BYTES:
                raise ChannelError(too_large(len(reply)))
            return reply
        except ProtocolError as error:
            failure = _failure(pb.Failure.BAD_REQUEST, error.args[0])
        except ChannelInputError as error:
            failure = _failure(pb.Failure.SETTINGS, str(error))
        except ChannelError as error:
            failure = _failure(pb.Failure.INTERNAL, str(error))
        except Exception:  # a fault in the model, whose author needs the traceback
            failure = _failure(pb.Failure.INTERNAL, traceback.format_exc(limit=-4))
        if session is not None:
            self._end(session)
        return failure

    def _dispatch(self, request: pb.Request) -> pb.Reply:
        reply = pb.Reply(version=wire.VERSION)
        body = request.WhichOneof("body")
        if not request.version or body is None:
            raise ProtocolError("a request needs a version and a body.")
        if body == "hello":
            self._welcome(request, reply.welcome)
        elif body == "advance":
            self._advance(request, reply.report)
        else:
            self._end(request.session)
            reply.bye.SetInParent()
        return reply

    def _welcome(self, request: pb.Request, welcome: pb.Welcome) -> None:
        self._end(request.session)
        settings, ours = hello.read_settings(request.hello, self._settings)
        model = self._factory(settings, hello.read_surroundings(request.hello))
        if len(self._sessions) >= MAX_SESSIONS:
            self._end(next(iter(self._sessions)))
        self._sessions[request.session] = _Session(model, request.hello.last_outcome)
        # What only the server set is missing from the run's configuration: keep it on record.
        welcome.simulator = f"{model.version} ({', '.join(ours)})" if ours else model.version
        welcome.honoured.extend(hello.model_settings(settings))
        welcome.capabilities.CopyFrom(pb.Capabilities(losses=True, unicast=True, buildings=True))
        welcome.capabilities.station_power = takes_station_power(settings.model)

    def _advance(self, request: pb.Request, report: pb.Report) -> None:
        if (session := self._sessions.pop(request.session, None)) is None:
            raise ProtocolError("this session has ended or never began.")
        self._sessions[request.session] = session
        step = session.steps.read(request.advance)
        result = session.model.advance(step)
        if session.last_outcome < Outcome.VEHICLE:
            result = replace(result, links=_as_range(result.links))
        wire.write_result(report, result, step.end_ns)

    def _end(self, key: int) -> None:
        if session := self._sessions.pop(key, None):
            session.model.close()

    def close(self) -> None:
        for key in list(self._sessions):
            self._end(key)


def _as_range(links: Rows) -> Rows:
    """For a client that does not tell the losses to obstacles from others that are too weak."""
    links = links.copy()
    links["outcome"][np.isin(links["outcome"], (Outcome.BUILDING, Outcome.VEHICLE))] = Outcome.RANGE
    return links


def _failure(cause: pb.Failure.Cause, message: str) -> bytes:
    failure = pb.Failure(cause=cause, message=message)
    return pb.Reply(version=wire.VERSION, failure=failure).SerializeToString()
