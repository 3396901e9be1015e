"""A Python app's end of the app protocol: one session, from its Hello to its last reply."""

import json
import traceback
from collections.abc import Callable
from importlib.metadata import version
from typing import Any

from bridge.api.app import App
from bridge.api.fleet import FleetApp
from bridge.api.fleet_runner import FleetRunner
from bridge.api.road import Map
from bridge.api.runner import Runner, hooks_of
from bridge.clock import NEVER
from bridge.config.validation import validate
from bridge.errors import InputError, RunError
from bridge.remote import codec
from bridge.remote.port import Line, WirePort
from messages import app_pb2 as pb
from netsim_adapters.remote.errors import ProtocolError
from netsim_adapters.remote.wire import parse

Exchange = Callable[[pb.Reply], pb.Request]
"""Sends a reply, and waits for the session's next request."""


class _Ended(BaseException):
    """Unwinds a hook that waits for an answer, past the app's own `except Exception`."""


def failure(cause: pb.Failure.Cause, message: str) -> pb.Reply:
    words = message.encode(errors="replace").decode()  # a path need not be valid Unicode
    return pb.Reply(version=codec.VERSION, failure=pb.Failure(cause=cause, message=words))


def read_request(data: bytes) -> pb.Request | pb.Reply:
    """A request of our version, or else the Failure that answers these bytes."""
    try:
        request = parse(pb.Request, data)
    except ProtocolError as error:
        return failure(pb.Failure.BAD_REQUEST, error.args[0])
    if request.version not in (0, codec.VERSION):
        return failure(pb.Failure.VERSION, f"this server speaks version {codec.VERSION}.")
    if not request.version or request.WhichOneof("body") is None:
        return failure(pb.Failure.BAD_REQUEST, "a request needs a version and a body.")
    return request


def stray(request: pb.Request) -> pb.Reply:
    """The reply to a request of no session."""
    if request.HasField("bye"):
        return pb.Reply(version=codec.VERSION, bye=pb.Nothing())
    return failure(pb.Failure.BAD_REQUEST, "this session has ended or never began.")


class Session:
    def __init__(self, app: type[App], exchange: Exchange) -> None:
        self._app, self._exchange = app, exchange
        self._line = Line(self._ask)
        self._fleet: FleetRunner | None = None
        self._runners: dict[int, Runner] = {}
        self._last: pb.Reply | None = None  # once it has ended in mid-question

    def run(self, hello: pb.Hello) -> pb.Reply:
        """Serve it to its end, and return the reply that is still to be sent."""
        try:
            request = self._exchange(self._welcome(hello))
            while not request.HasField("bye"):
                request = self._exchange(self._turn(request))
            return stray(request)
        except _Ended:
            assert self._last
            return self._last
        except ProtocolError as error:
            return failure(pb.Failure.BAD_REQUEST, error.args[0])
        except InputError as error:
            return failure(pb.Failure.SETTINGS, str(error))
        except RunError as error:
            return failure(pb.Failure.INTERNAL, str(error))
        except (Exception, SystemExit):
            return failure(pb.Failure.INTERNAL, traceback.format_exc(limit=-4))

    def _welcome(self, hello: pb.Hello) -> pb.Reply:
        app = self._app
        name, form, params, lanes, roads, traffic_step_ns, *surroundings = codec.read(hello)
        if traffic_step_ns <= 0:
            raise ProtocolError("a Hello needs the traffic step.")
        if form != codec.form_of(app):
            raise InputError(
                f"apps.{name} is a {form} app, but {app.__name__} is a {codec.form_of(app)} app. "
                "Check the address."
            )
        try:
            params = json.loads(params or "{}")
        except (ValueError, RecursionError):
            raise ProtocolError("the parameters are no JSON.") from None
        self._params = validate(app.Params, params, app.__name__, f"apps.{name}.params.")
        routes = {road: list(edges) for road, edges in roads}
        position_error, left_hand, heights, permissions = surroundings
        classes = {lane: frozenset(allowed) for allowed, names in permissions for lane in names}
        by_id = {lane.id: lane for lane in lanes}
        self._map = Map(by_id, routes, position_error, left_hand, dict(heights), classes)
        if issubclass(app, FleetApp):
            port: Any = WirePort(self._line, 0, codec.FLEET_CALLS)
            self._fleet = FleetRunner(name, app, self._params, port, self._map, traffic_step_ns)
        welcome = pb.Welcome(app=f"{app.__name__} on v2x-bridge {version('v2x-bridge')}")
        hooks = hooks_of(app)
        welcome.subscriptions.extend(k for k in codec.subscriptions(form) if f"on_{k}" in hooks)
        return pb.Reply(version=codec.VERSION, welcome=welcome)

    def _turn(self, request: pb.Request) -> pb.Reply:
        wake, stop, due_ns, touched = request.wake, request.stop, NEVER, []
        if wake.HasField("identity"):
            self._create(wake)
        if request.HasField("wake") and wake.station in self._runners:
            due_ns = self._runners[wake.station].wake(wake.now_ns, codec.read_deliveries(wake))
        elif request.HasField("stop") and stop.station in self._runners:
            self._runners.pop(stop.station).stop(stop.now_ns)
            if self._fleet:
                self._fleet.leave(stop.station)
        elif request.HasField("step_fleet") and self._fleet:
            touched = self._fleet.wake(request.step_fleet.now_ns)
            due_ns = request.step_fleet.now_ns + self._fleet.period_ns
        else:
            raise ProtocolError("the request is out of turn, or for an unknown station.")
        if self._last:
            raise _Ended
        reply = self._line.take_turn()
        reply.turn.wake.extend(touched)
        if due_ns < NEVER:
            reply.turn.due_ns = due_ns
        return reply

    def _create(self, wake: pb.Wake) -> None:
        if wake.station in self._runners or wake.station != wake.identity.station:
            raise ProtocolError("an identity comes once, in the first Wake of its station.")
        port: Any = WirePort(self._line, wake.station, codec.CALLS)
        runner = Runner(self._app, codec.read(wake.identity), self._params, port, self._map)
        self._runners[wake.station] = runner
        if self._fleet and isinstance(runner.app, FleetApp):
            self._fleet.join(runner.app)

    def _ask(self, reply: pb.Reply) -> pb.Answer:
        if self._last is None:  # SimPy runs an app's other processes before it passes on `_Ended`
            request = self._exchange(reply)
            if request.HasField("answer"):
                return request.answer
            unanswered = failure(pb.Failure.BAD_REQUEST, "a question needs its answer.")
            self._last = stray(request) if request.HasField("bye") else unanswered
        raise _Ended
