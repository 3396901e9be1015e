"""A roadside app that needs only the .proto files and a ZeroMQ socket: a model for any language.

Once a second it looks at the RSU's map, and advises a speed to each vehicle that is new there.

    python speed_advisor.py tcp://127.0.0.1:5556

docs/reference/app-protocol.md shows how to generate `messages/*_pb2.py`, and a scenario for it.
"""

import json
import sys

import zmq
from google.protobuf.message import DecodeError

from messages import app_pb2 as pb

VERSION = 1
SECOND = 10**9


class Advisor:
    """The instance on one RSU."""

    def __init__(self, identity: pb.Identity, speed: float) -> None:
        self.speed, self.advised, self.now_ns = speed, {0}, 0  # station 0 sends no messages
        self.advice_id = (identity.station << 32) + (identity.index << 24)

    def wake(self, wake: pb.Wake, turn: pb.Turn) -> None:
        self.now_ns = wake.now_ns
        for delivery in wake.deliveries:
            response = delivery.content.response
            if response.status == response.FOLLOWED:
                turn.actions.add(record={"name": "followed", "value": 1, "summed": True})
        turn.question.objects.sensed_only = False

    def answer(self, answer: pb.Answer, turn: pb.Turn) -> None:
        for station in sorted(set(answer.objects.station) - self.advised):
            self.advised.add(station)
            self.advice_id += 1
            advice = turn.actions.add().advise.advice
            advice.id, advice.target = self.advice_id, station
            advice.expires_ns = self.now_ns + 10 * SECOND
            advice.speed.speed, advice.speed.duration = self.speed, 30
        turn.due_ns = (self.now_ns // SECOND + 1) * SECOND


class Session:
    """One run."""

    def __init__(self, hello: pb.Hello) -> None:
        self.speed = float(json.loads(hello.params).get("speed", 20))
        self.advisors: dict[int, Advisor] = {}

    def take_turn(self, request: pb.Request, turn: pb.Turn) -> None:
        turn.SetInParent()  # a Stop gets an empty turn
        if request.HasField("wake"):
            if request.wake.HasField("identity"):
                self.advisors[request.wake.station] = Advisor(request.wake.identity, self.speed)
            self.awake = self.advisors[request.wake.station]
            self.awake.wake(request.wake, turn)
        elif request.HasField("answer"):
            self.awake.answer(request.answer, turn)


def respond(request: pb.Request, sessions: dict[int, Session]) -> pb.Reply:
    if request.version != VERSION:
        return pb.Reply(failure={"cause": pb.Failure.VERSION})
    if request.HasField("hello"):
        sessions[request.session] = Session(request.hello)
        return pb.Reply(welcome={"app": "speed advisor 1", "subscriptions": ["response"]})
    if request.HasField("bye"):
        sessions.pop(request.session, None)
        return pb.Reply(bye={})
    reply = pb.Reply()
    sessions[request.session].take_turn(request, reply.turn)
    return reply


def main(address: str = "tcp://127.0.0.1:5556") -> None:
    if not address.startswith(("tcp://127.0.0.1:", "ipc://")):
        sys.exit("This example has no encryption, so it listens at tcp://127.0.0.1:PORT only.")
    socket = zmq.Context().socket(zmq.REP)
    socket.maxmsgsize = 256 * 2**20
    socket.bind(address)
    print(socket.getsockopt_string(zmq.LAST_ENDPOINT), flush=True)
    sessions: dict[int, Session] = {}
    while True:
        try:
            reply = respond(pb.Request.FromString(socket.recv_multipart()[0]), sessions)
        except (DecodeError, AttributeError, KeyError, TypeError, ValueError) as error:
            reply = pb.Reply(failure={"cause": pb.Failure.BAD_REQUEST, "message": repr(error)})
        reply.version = VERSION
        socket.send(reply.SerializeToString())


if __name__ == "__main__":
    main(*sys.argv[1:])
