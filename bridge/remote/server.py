"""Offers a Python app over the app protocol: to any number of runs, or to just one."""

import threading
from queue import SimpleQueue

from bridge.api.app import App
from bridge.remote import codec
from bridge.remote.session import Session, failure, read_request, stray
from messages import app_pb2 as pb
from netsim_adapters.remote.listener import Listener
from netsim_adapters.server.sessions import MAX_SESSIONS


class _Thread:
    """Keeps a session's place within a hook while others are served. Only one runs at a time."""

    def __init__(self, app: type[App]) -> None:
        self._requests: SimpleQueue[pb.Request] = SimpleQueue()
        self._replies: SimpleQueue[pb.Reply] = SimpleQueue()
        threading.Thread(target=self._run, args=(app,), daemon=True).start()

    def respond(self, request: pb.Request) -> pb.Reply:
        self._requests.put(request)
        return self._replies.get()

    def _run(self, app: type[App]) -> None:
        last = failure(pb.Failure.INTERNAL, "the app ended its thread.")
        try:
            last = Session(app, self._exchange).run(self._requests.get().hello)
        finally:
            self._replies.put(last)

    def _exchange(self, reply: pb.Reply) -> pb.Request:
        self._replies.put(reply)
        return self._requests.get()


class AppServer:
    """Keeps the instances of each session apart, so the runs of a sweep can share one server."""

    def __init__(self, app: type[App]) -> None:
        self._app = app
        self._sessions: dict[int, _Thread] = {}

    def respond(self, data: bytes) -> bytes:
        """The reply to any bytes at all. A failure ends its session, never the server."""
        request = read_request(data)
        reply = request if isinstance(request, pb.Reply) else self._dispatch(request)
        return reply.SerializeToString()

    def _dispatch(self, request: pb.Request) -> pb.Reply:
        if request.HasField("hello"):
            self._end(request.session)
            if len(self._sessions) >= MAX_SESSIONS:
                self._end(next(iter(self._sessions)))
            session = _Thread(self._app)
        elif request.session in self._sessions:
            session = self._sessions.pop(request.session)
        else:
            return stray(request)
        reply = session.respond(request)
        if reply.WhichOneof("body") in ("welcome", "turn"):
            self._sessions[request.session] = session
        return reply

    def _end(self, key: int) -> None:
        if session := self._sessions.pop(key, None):
            session.respond(pb.Request(version=codec.VERSION, bye=pb.Nothing()))

    def close(self) -> None:
        for key in list(self._sessions):
            self._end(key)


def serve_once(app: type[App], listener: Listener) -> None:
    """Serve the first session that comes, in this thread."""

    def receive(session: int | None) -> pb.Request:
        while True:
            request = read_request(listener.receive() or b"")
            if isinstance(request, pb.Request):
                if request.session == session or (session is None and request.HasField("hello")):
                    return request
                request = stray(request)
            listener.reply(request.SerializeToString())

    def exchange(reply: pb.Reply) -> pb.Request:
        listener.reply(reply.SerializeToString())
        return receive(first.session)

    first = receive(None)
    last = Session(app, exchange).run(first.hello)
    if last.HasField("failure"):
        last = stray(exchange(last))  # ending now would race with the news
    listener.reply(last.SerializeToString())
