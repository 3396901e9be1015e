"""The arrays that hold the simulation. Powers are linear, in multiples of the noise."""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np
from numba import njit
from numpy.typing import NDArray

from netsim_adapters.arrays.grid import Floats, Grid
from netsim_adapters.arrays.kernels import Function
from netsim_adapters.interface import Rows
from netsim_adapters.propagation.walls import Walls

Record = Any
"""One element of a structured array. In Numba it is a reference, and its fields are attributes."""


def compiled(function: Function) -> Function:
    """Compile a part of the kernel, which is cached as a whole.

    These parts allocate nothing, so they can do without Numba's reference counting, which would
    cost more than their work. They cannot be called from Python.
    """
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, njit(error_model="numpy", **options)(function))


wide: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""Widens a field that becomes an argument, since Numba compiles a function once per width."""

NONE = -1
CATEGORIES = 4
ERROR_RATES = 12 * 128  # see `propagation.frame_error_rate`

# What a station is doing. Each activity has at most one event pending.
CONTENDING, SENDING_DATA, AWAITING_ACK, OWING_ACK, SENDING_ACK = range(5)

NODE = np.dtype(
    [
        # What every signal touches comes first, to share a cache line.
        ("power", np.float64),  # the sum of all signals
        ("peak", np.float64),  # the highest `power` since the receiver locked
        ("id", np.int32),
        ("locked", np.int32),  # id of the station being received, or 0
        ("busy", np.bool_),
        ("sending", np.bool_),
        ("backlog", np.bool_),  # False only if no frame waits and no back-off runs
        ("activity", np.uint8),
        ("locked_power", np.float32),
        ("locked_ns", np.int64),
        ("busy_since_ns", np.int64),
        ("idle_since_ns", np.int64),
        ("busy_ns", np.int64),  # in this step
        ("reserved_ns", np.int64),  # the network allocation vector
        ("sent_from_ns", np.int64),  # its latest transmission
        ("sent_until_ns", np.int64),
        ("x", np.float64),
        ("y", np.float64),
        ("height", np.float32),  # effective: above the surrounding traffic
        ("height_gain", np.float32),
        ("due", np.int64),  # see `agenda`
        ("place", np.int32),  # in the agenda, or NONE
        ("frame", np.int32),  # being sent or awaiting its acknowledgement, or NONE
        ("first_signal", np.int32),
        ("signals", np.int32),
        ("owes", np.int32),  # id of the station to acknowledge
        ("acknowledged", np.bool_),
        ("winners", np.uint8),  # a bit for each category whose back-off ends at `due`
        ("backoff", np.int16, (CATEGORIES,)),  # slots left when the medium last became idle
        ("window", np.int16, (CATEGORIES,)),
        ("queued", np.int16, (CATEGORIES,)),
        ("head", np.int32, (CATEGORIES,)),
        ("padding", np.int64),  # to the size of three cache lines
    ],
    align=True,
)

QUEUED = np.dtype(
    [
        ("id", np.int64),
        ("expiry_ns", np.int64),
        ("airtime_ns", np.int64),
        ("target", np.int32),
        ("next", np.int32),  # in its queue or among the free entries, or NONE
        ("category", np.uint8),
        ("attempts", np.uint8),
        ("outcome", np.uint8),  # of a unicast, so far
    ],
    align=True,
)

SIGNAL = np.dtype([("node", np.int32), ("power", np.float32), ("distance", np.float32)])

CORE = np.dtype(
    [
        # Fixed for the run.
        ("seed", np.int64),
        ("horizon", np.float64),
        ("data_rate_mbps", np.float64),
        ("ack_rate_mbps", np.float64),
        ("ack_ns", np.int64),
        ("queue_length", np.int64),
        ("retries", np.int64),
        ("sensitivity", np.float64),
        ("carrier_sense", np.float64),
        ("floor", np.float64),
        ("free_space", np.float64),  # power at 1 m by each of the three path loss laws
        ("near", np.float64),
        ("far", np.float64),
        ("near_from_m2", np.float64),  # squared distance at which `near` drops below free space
        ("breakpoint_m", np.float64),  # for effective heights of 1 m
        ("wall_db", np.float64),
        ("wall_gains", np.float64, (3,)),  # behind no, one and two walls
        ("indoor_db_per_m", np.float64),
        ("error_rates", np.float32, (ERROR_RATES,)),
        ("last_walls", np.int64, (2,)),  # see `propagation.through_buildings`
        # How much of each array is in use.
        ("pool_top", np.int64),
        ("pool_free", np.int64),
        ("pool_used", np.int64),
        ("signal_top", np.int64),
        ("on_air", np.int64),
        ("events", np.int64),
        ("arrivals", np.int64),
        ("links", np.int64),
        ("drops", np.int64),
    ],
    align=True,
)


class Mac(NamedTuple):
    """What channel access works on."""

    core: Record
    nodes: Rows  # in the order of the step's stations
    agenda: NDArray[np.int32]
    pool: Rows  # the frames of all queues
    drops: Rows  # frames that this step gave up, as `disc.FATE`


class Air(NamedTuple):
    """What transmissions work on."""

    signals: Rows  # of each transmission at each station that it reaches
    links: Rows
    fading: NDArray[np.float32]


class Layer(NamedTuple):
    """Vehicles or RSUs. They are indexed apart, since a high antenna is heard much farther."""

    grid: Grid
    ids: NDArray[np.int32]  # in the order of the grid
    gains: Floats  # `height_gain`, likewise
    height: float  # of its highest antenna
    height_gain: float


class Scene(NamedTuple):
    """Where everything stands during a step."""

    vehicles: Layer
    roadside: Layer
    walls: Walls
    squared: Floats  # room to work in
    powers: Floats
