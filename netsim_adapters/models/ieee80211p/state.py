"""The arrays that hold the simulation. Powers are linear, in multiples of the noise."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.blocks import block_type
from netsim_adapters.arrays.lanes import WIDTH
from netsim_adapters.arrays.parts import Record, inlined
from netsim_adapters.interface import Rows
from netsim_adapters.propagation.error_curves import HAZARDS

NONE = -1
CATEGORIES = 4
ACK_BYTES = 14

# What a station is doing. Each activity has at most one event pending.
CONTENDING, SENDING_DATA, AWAITING_ACK, OWING_ACK, SENDING_ACK = range(5)

RADIOS = block_type(
    {
        "power": np.float64,  # the sum of all signals
        "peak": np.float64,  # the highest `power` since the receiver locked
        "locked_ns": np.int64,
        "busy_since_ns": np.int64,
        "idle_since_ns": np.int64,
        "busy_ns": np.int64,  # in this step
        "sent_until_ns": np.int64,  # its latest transmission
        "locked_on": np.int32,  # id of the station being received
        "locked_power": np.float32,
        "id": np.int32,
        "index": np.int32,  # of its node
    },
    # A bit for each lane.
    busy=np.int64,
    sending=np.int64,
    locked=np.int64,
    backlog=np.int64,  # unset only if no frame waits and no back-off runs
)
"""What every signal touches, in the blocks of the medium."""

NODE = np.dtype(
    [
        ("id", np.int32),
        ("block", np.int32),  # of its radio
        ("lane", np.int64),
        ("x", np.float64),
        ("y", np.float64),
        ("reserved_ns", np.int64),  # the network allocation vector
        ("sent_from_ns", np.int64),  # its latest transmission
        ("due", np.int64),  # see `agenda`
        ("place", np.int32),  # in the agenda, or NONE
        ("frame", np.int32),  # being sent or awaiting its acknowledgement, or NONE
        ("first_signal", np.int32),
        ("signals", np.int32),
        ("owes", np.int32),  # id of the station to acknowledge
        ("activity", np.uint8),
        ("acknowledged", np.bool_),
        ("winners", np.uint8),  # a bit for each category whose back-off ends at `due`
        ("backoff", np.int16, (CATEGORIES,)),  # slots left when the medium last became idle
        ("window", np.int16, (CATEGORIES,)),
        ("queued", np.int16, (CATEGORIES,)),
        ("head", np.int32, (CATEGORIES,)),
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
        ("exposure", np.int32),  # see `error_curves`
        ("category", np.uint8),
        ("attempts", np.uint8),
        ("outcome", np.uint8),  # of a unicast, so far
    ],
    align=True,
)

CORE = np.dtype(
    [
        # Fixed for the run.
        ("seed", np.int64),
        ("horizon", np.float32),
        ("data_rate_mbps", np.float64),
        ("ack_ns", np.int64),
        ("queue_length", np.int64),
        ("retries", np.int64),
        ("noise_dbm", np.float32),
        ("sensitivity", np.float32),
        ("carrier_sense", np.float64),
        ("exposure_per_byte", np.int64),  # 0 under a curve that knows nothing of lengths
        ("data_hazards", np.float32, (HAZARDS,)),
        ("ack_hazards", np.float32, (HAZARDS,)),
        # Room to work in.
        ("outcomes", np.int32, (WIDTH,)),
        ("levels_dbm", np.float32, (WIDTH,)),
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
    radios: Rows
    agenda: NDArray[np.int32]
    pool: Rows  # the frames of all queues
    drops: Rows  # frames that this step gave up, as `disc.FATE`


class Air(NamedTuple):
    """What transmissions work on."""

    signals: Rows  # of each transmission at each block that it reaches
    links: Rows
    power_dbm: NDArray[np.float32]  # of each link


@inlined
def radios_of(mac: Mac, node: Record) -> Record:
    """The block in which a node has its `lane`."""
    return mac.radios[np.uint32(node.block)]


@inlined
def is_busy(mac: Mac, node: Record) -> bool:
    radios, lane = radios_of(mac, node), node.lane
    return radios.busy >> lane & 1 == 1


@inlined
def note_backlog(mac: Mac, node: Record) -> None:
    radios, lane = radios_of(mac, node), node.lane
    radios.backlog |= 1 << lane
