"""A scripted session with a few stations, and the rules that hold in every one."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Self

import numpy as np

from netsim_adapters.interface import (
    BROADCAST,
    FRAME,
    LINK,
    STATION,
    Outcome,
    Result,
    Rows,
    Step,
    Surroundings,
)
from netsim_adapters.remote import RemoteChannel
from netsim_adapters.settings import ChannelSettings
from netsim_adapters.settings.remote import RemoteSettings

MS = 1_000_000
STEP_NS = 100 * MS
BEGIN_NS = 54_000_000 * MS  # 15:00, since a scenario need not begin at midnight
LIFETIME_NS = 200 * MS


class Violation(Exception):
    """The simulator broke a rule."""


class NotApplicable(Exception):
    """The simulator does not claim what the check is about."""


def require(holds: bool | np.bool_, otherwise: str) -> None:
    if not holds:
        raise Violation(otherwise)


class Trial:
    """Stations on a line. `places` holds each one's x by id, and may change between steps."""

    def __init__(self, remote: RemoteSettings, places: Mapping[int, float], seed: int = 1) -> None:
        settings = ChannelSettings(model="remote", remote=remote)
        self.channel = RemoteChannel(settings, Surroundings(seed=seed))
        self.places = dict(places)
        self.now_ns = BEGIN_NS
        self.sent_ns: list[int] = []  # by frame id
        self.links = np.zeros(0, LINK)
        self._senders: list[int] = []
        self._outbox: list[tuple[int, ...]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.channel.close()

    def send(self, sender: int, offset_ns: int, target: int = BROADCAST, size: int = 300) -> int:
        """Queue a frame for the next step, and return its id."""
        frame = len(self.sent_ns)
        self.sent_ns.append(self.now_ns + offset_ns)
        self._senders.append(sender)
        self._outbox.append((frame, self.now_ns + offset_ns, sender, target, size))
        return frame

    def step(self, length_ns: int = STEP_NS) -> Result:
        stations = np.zeros(len(self.places), STATION)
        stations["id"] = sorted(self.places)
        stations["x"] = [self.places[station] for station in sorted(self.places)]
        stations["height"] = 1.5
        frames = np.zeros(len(self._outbox), FRAME)
        for column, name in enumerate(("id", "time_ns", "sender", "target", "size")):
            frames[name] = [row[column] for row in self._outbox]
        frames["sequence"], frames["lifetime_ns"] = frames["id"], LIFETIME_NS
        frames["traffic_class"], frames["hop_limit"] = 2, 1
        result = self.channel.advance(Step(self.now_ns, self.now_ns + length_ns, stations, frames))
        self.now_ns += length_ns
        self._outbox = []
        self.links = np.concatenate([self.links, result.links], dtype=LINK)
        self._check_links(result.links)
        return result

    def _check_links(self, fresh: Rows) -> None:
        rows = Counter(self.links[["frame", "receiver"]].tolist())
        for frame, receiver, outcome in fresh[["frame", "receiver", "outcome"]].tolist():
            where = f"frame {frame} at station {receiver}"
            require(rows[frame, receiver] == 1, f"{where} is reported more than once")
            require(receiver != self._senders[frame], f"{where}, its own sender, is reported")
            if outcome == Outcome.RECEIVED:
                require(receiver in self.places, f"{where} is received, but it is off the air")

    def drain(self) -> None:
        """Let every lifetime end, with time to spare."""
        for _ in range(LIFETIME_NS // STEP_NS + 4):
            self.step()

    def rows(self, frames: Iterable[int], receiver: int | None = None) -> Rows:
        links = self.links[np.isin(self.links["frame"], list(frames))]
        return links if receiver is None else links[links["receiver"] == receiver]

    def receptions(self, frames: Iterable[int], receiver: int | None = None) -> Rows:
        links = self.rows(frames, receiver)
        return links[links["outcome"] == Outcome.RECEIVED]

    def require_accounted(self, frames: list[int], receiver: int, what: str) -> None:
        missing = len(frames) - len(self.rows(frames, receiver))
        require(not missing, f"{missing} {what} are neither received nor lost at {receiver}")

    def require_delivered(self, frames: list[int], receiver: int, what: str) -> None:
        """Any radio gets most frames across a few metres of silent channel."""
        count = len(self.receptions(frames, receiver))
        require(
            count > len(frames) / 2,
            f"station {receiver} received {count} of {len(frames)} {what} from close by",
        )
        self.require_accounted(frames, receiver, what)

    def latencies_ns(self, frames: list[int]) -> list[int]:
        pairs = self.receptions(frames)[["frame", "time_ns"]].tolist()
        return [time_ns - self.sent_ns[frame] for frame, time_ns in pairs]
