"""The one seam between an app and the simulation.

All that an app can know or do passes through a `Port`. The runtime, a socket and the test bench
each provide one, which is why an app runs unchanged on all three.
"""

from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from bridge.api.signals import Signal
from messages import Advice, Automation, Denm, Ivim, Mapem, Response, Sign, Spatem
from messages.kinds import Kind
from messages.sizes import Message

Bulletin = Mapem | Spatem | Ivim
Content = TypeVar("Content")


@dataclass(frozen=True, slots=True)
class Received(Generic[Content]):
    """A message as it arrived. Times are in seconds."""

    content: Content
    sender: int
    sent_at: float
    received_at: float
    power_dbm: float | None = None  # at the receiver, on the last hop; None if the model has none


class Ego(NamedTuple):
    """What a vehicle knows of itself. `edge` is empty while it teleports and once it has left.

    `x`, `y` and `lane_position` have the error `gnss.sigma`.
    """

    x: float
    y: float
    speed: float
    heading: float
    acceleration: float
    length: float
    automation: int  # messages.Automation
    edge: str
    lane: int
    lane_position: float
    desired_speed: float  # the speed limit times its own speed factor, within its top speed
    parked: bool

    @property
    def automated(self) -> bool:
        """The automation drives, and no takeover is under way."""
        return self.automation == Automation.AUTOMATED


class Detector(NamedTuple):
    """What a detector measured. The first four cover a window of time, the others the present."""

    passed: int
    flow_vph: float
    occupancy: float  # 0 to 1
    speed: float | None  # None if nobody was on it
    present: int
    since_detection: float
    queue_length: float  # lane-area detectors only
    lane: str = ""  # where it lies
    lane_position: float = 0.0  # of its upstream end


APP_BITS = 8
"""An instance's number is its station, followed by so many bits for its app."""


def instance_number(station: int, app_index: int) -> int:
    return station << APP_BITS | app_index


@dataclass(frozen=True)
class Identity:
    """Who an app instance is."""

    app: str  # its name in the scenario
    index: int  # its place among the scenario's apps
    station: int  # a centre's is that of its first RSU
    name: str  # SUMO's id of the vehicle, or the RSU's name
    seed: int
    group: str = ""
    rsus: tuple[tuple[str, float, float], ...] = ()  # name, x, y
    detectors: tuple[str, ...] = ()
    signals: tuple[str, ...] = ()
    vehicle_class: str = "passenger"

    @property
    def number(self) -> int:
        return instance_number(self.station, self.index)


class Port(Protocol):
    """Questions have no side effects. Requests return nothing and show no sooner than next step."""

    def ego(self) -> Ego: ...
    def route(self) -> list[str]: ...
    def signs(self) -> list[Sign]: ...
    def detector(self, name: str, window: float) -> Detector: ...
    def signal(self, name: str) -> Signal: ...
    def objects(self, sensed_only: bool) -> NDArray[np.void]: ...
    def unseen_for(self, x: NDArray[np.float64], y: NDArray[np.float64]) -> NDArray[np.float64]: ...
    def held(self, kind: Kind) -> list[Any]: ...

    def send(self, message: Message, target: int, radius: float, hops: int) -> None: ...
    def warn(self, denm: Denm, interval: float, duration: float, hops: int) -> None: ...
    def publish(self, bulletin: Bulletin, interval: float) -> None: ...
    def withdraw(self, kind: Kind, bulletin_id: int) -> None: ...
    def advise(self, advice: Advice) -> None: ...
    def respond(self, response: Response) -> None: ...
    def announce(self, manoeuvre: int, string_position: int) -> None: ...
    def show(self, sign: Sign) -> None: ...
    def command(self, name: str, *arguments: Any) -> None: ...
    def record(self, name: str, value: float | None, summed: bool) -> None: ...
