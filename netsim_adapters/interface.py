"""The one interface between the bridge and any network simulator.

Everything crosses it as arrays, once per exchange step. Payloads stay in the bridge: a network
simulator sees a frame's size, never its content.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

Rows = NDArray[np.void]

BROADCAST = 0
"""The `target` of a frame for everybody. Station ids start at 1."""

STATION = np.dtype(
    [
        ("id", np.int32),  # small and dense, so usable as an index; never given to another
        ("roadside", np.bool_),
        ("x", np.float64),  # the antenna, in metres
        ("y", np.float64),
        ("height", np.float64),
        ("speed", np.float64),
        ("heading", np.float64),  # degrees clockwise from north
    ],
    align=True,
)

FRAME = np.dtype(
    [
        ("id", np.int64),  # counts up through the run
        ("time_ns", np.int64),  # when it is handed to the access layer
        ("lifetime_ns", np.int64),  # dropped if still queued this long after `time_ns`
        ("sender", np.int32),
        ("target", np.int32),  # a station, or BROADCAST
        ("sequence", np.int32),  # counts per sender and kind; keys the injected loss
        ("size", np.int32),  # bytes on the air, MAC header and checksum included
        ("kind", np.uint8),  # messages.kinds.Kind: 0 CAM, 1 DENM, 2 CPM, and so on
        ("traffic_class", np.uint8),  # 0 voice, 1 video, 2 best effort, 3 background
        ("hop_limit", np.uint8),  # above 1: a geobroadcast to the circle below
        ("area_x", np.float64),
        ("area_y", np.float64),
        ("area_radius", np.float64),
    ],
    align=True,
)

LINK = np.dtype(
    [
        ("frame", np.int64),
        ("time_ns", np.int64),  # end of the reception, or when the loss was certain
        ("receiver", np.int32),
        ("distance", np.float32),  # from the frame's sender, in metres
        ("outcome", np.uint8),  # Outcome
    ],
    align=True,
)

BODY = np.dtype(
    [
        ("id", np.int32),  # a station's, if the vehicle has a radio
        ("x", np.float64),  # the middle of its front
        ("y", np.float64),
        ("heading", np.float64),
        ("length", np.float64),
        ("width", np.float64),
        ("height", np.float64),  # of its roof
    ],
    align=True,
)


class Outcome(IntEnum):
    """What became of a frame at one receiver. The numbers travel on the wire."""

    RECEIVED = 0
    RANGE = 1  # too weak to detect, or beyond `channel.range`
    NOISE = 2  # detected, but too weak to decode even on a silent channel
    COLLISION = 3  # spoilt by interference
    BUSY = 4  # the receiver was already receiving another frame
    HALF_DUPLEX = 5  # the receiver was sending
    QUEUE = 6  # the sender's queue was full
    EXPIRED = 7  # its lifetime ended in a queue
    DCC = 8  # held back by congestion control until it was dropped
    INJECTED = 9  # `channel.loss` and its relatives
    OUTAGE = 10
    LEFT = 11  # sender or receiver left the network first
    UNKNOWN = 12  # lost, and the simulator does not say why
    BUILDING = 13  # too weak to detect, as it would not have been on open ground
    VEHICLE = 14  # likewise, behind another vehicle
    NO_RADIO = 15  # of several radios, the two stations share none that carries it


@dataclass(frozen=True)
class Step:
    """One exchange step, from `start_ns` up to `end_ns`. The first need not start at 0.

    `stations` lists everybody on the air at `start_ns`, by rising id. One that is missing has
    left, parked or is teleporting, and may come back. `frames` have senders among `stations`,
    rising ids, and times in [start_ns, end_ns) in any order. No array is changed later.

    `tx_power_dbm` follows the order of `stations`, and is None if all send at the channel's power.
    `bodies` lists every vehicle, with or without a radio, if `channel.vehicle_loss` asks for them.
    `position_errors` has x and y for each station: the place that it knows, less the true one.
    They are for routing, and None if there are none. `radios` has, for each station, a bit for
    each of several radios that it carries, or is None if all have all. No model needs it.
    """

    start_ns: int
    end_ns: int
    stations: Rows
    frames: Rows
    tx_power_dbm: NDArray[np.float64] | None = None
    bodies: Rows | None = None
    position_errors: NDArray[np.float64] | None = None
    radios: NDArray[np.uint8] | None = None


@dataclass(frozen=True)
class Result:
    """What happened up to the end of a step.

    `links` has one row, ever, per frame and receiver, with `time_ns` <= the step's end, in any
    repeatable order. A broadcast is accounted for at every station that receives it or lies
    within `channel.horizon` of its sender; a unicast at its target alone.

    `power_dbm` follows the order of `links`, with NaN where it is not known. The other arrays
    follow that of the step's stations. Each is None where a model has none.
    """

    links: Rows
    busy_ratio: NDArray[np.float64] | None = None
    min_interval_ns: NDArray[np.int64] | None = None  # what DCC allows between two frames
    power_dbm: NDArray[np.float32] | None = None  # at the receiver


@dataclass(frozen=True)
class Surroundings:
    """What a channel model is told about the run."""

    seed: int = 1
    buildings: list[NDArray[np.float64]] = field(default_factory=list)  # outlines, (n, 2) each
    rsus: dict[str, int] = field(default_factory=dict)  # station ids by name


class NetworkSimulator(ABC):
    """A channel model. One found by entry point is built as `Model(settings, surroundings)`."""

    version: str = ""
    """Names the simulator and its release in a run's summary."""

    @abstractmethod
    def advance(self, step: Step) -> Result:
        """Simulate one step. Frames still queued or on the air carry over to the next."""

    def begin(self, step: Step) -> None:
        """Start a step. A model that can work while SUMO steps overrides this and `finish`."""
        self._begun = step

    def finish(self) -> Result:
        """Wait for the step that `begin` started."""
        return self.advance(self._begun)

    def close(self) -> None:  # noqa: B027
        """Release processes, threads and sockets. Safe to call twice."""
