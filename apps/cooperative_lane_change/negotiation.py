"""Our addition: a vehicle takes a shorter gap once its new follower has agreed to make room.

The follower's promise runs on its sensors and its clock, so no later message can be missed.
"""

import numpy as np

from apps.cooperative_lane_change import decisions
from apps.cooperative_lane_change.decisions import Mask
from apps.cooperative_lane_change.settings import Settings
from bridge import Fleet, FleetApp, Neighbours, Received
from messages import Advice, GapAdvice, Response


class Negotiator(FleetApp):
    """The messages of one vehicle. The functions below decide for the whole fleet."""

    class Memory:
        asked: int = 0  # the station that it has asked for room
        asked_until: float = 0.0  # by when a change must begin on that request
        agreed: bool = False
        asked_by: int = 0  # the station whose request it has yet to answer
        promised: int = 0  # the track of the vehicle for which it makes room
        promised_until: float = 0.0

    params: Settings
    _request_id = 0
    _request: Advice

    def ask(self, station: int) -> None:
        valid = self.params.answer_time
        request = GapAdvice(duration=valid + self.params.change_duration, leader=self.station)
        self._request_id = self.advise(station, request, valid=valid)
        self.memory["asked"], self.memory["asked_until"] = station, self.now + valid
        self.memory["agreed"] = False

    def on_advice(self, message: Received[Advice]) -> None:
        if self.params.negotiate and message.content.gap.leader == message.sender:
            self._request = message.content
            self.memory["asked_by"] = message.sender

    def answer(self, track: int) -> None:
        """Promise room to the vehicle of this track, or decline with 0."""
        if not track:
            self.decline(self._request)
            return
        self.memory["promised"] = track
        self.memory["promised_until"] = self.now + self._request.gap.duration
        self.follow(self._request)

    def on_response(self, message: Received[Response]) -> None:
        if message.content.advice == self._request_id:
            self.memory["agreed"] |= message.content.status == Response.FOLLOWED


def answer_requests(fleet: Fleet, ahead: dict[int, Neighbours], driving: Mask) -> None:
    """It agrees if the sender is next ahead in a lane beside, and no other promise is open."""
    memory = fleet.memory
    pending = memory["asked_by"] != 0
    if not pending.any():
        return
    track = np.zeros(len(fleet), np.int64)
    for other in (ahead[decisions.LEFT], ahead[decisions.RIGHT]):
        free = (fleet.now >= memory["promised_until"]) | (other.track == memory["promised"])
        able = driving & free & decisions.can_fall_back(fleet.ego.speed, other.gap, other.speed)
        track = np.where(able & (other.station == memory["asked_by"]), other.track, track)
    for row, app in fleet.apps(pending):
        app.answer(int(track[row]))
    memory["asked_by"] = 0


def is_promised(fleet: Fleet, other: Neighbours) -> Mask:
    memory = fleet.memory
    return (other.track == memory["promised"]) & (fleet.now < memory["promised_until"])


def obtain_consent(fleet: Fleet, wanting: Mask, rear: Neighbours) -> Mask:
    """Ask the follower for room, and tell which rows have its answer in time."""
    memory = fleet.memory
    standing = (fleet.now < memory["asked_until"]) & (rear.station == memory["asked"])
    asks = wanting & ~standing & (rear.mcm_age <= fleet.params.max_age)
    for row, app in fleet.apps(asks):
        app.ask(int(rear.station[row]))
    fleet.count("gap_requests", asks.sum())
    return wanting & standing & memory["agreed"]
