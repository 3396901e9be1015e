"""The kernel's arrays. Time counts in slots, and power in multiples of the noise in 10 MHz.

A cell is one subchannel in one slot. A station keeps its seat, the index of its state, while it is
on the air; its lane in `propagation` changes.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.keyed import mix, uniform
from netsim_adapters.arrays.parts import Record, inlined
from netsim_adapters.interface import Rows
from netsim_adapters.settings.pool import MOST_COPIES, MOST_SUBCHANNELS

NONE = -1
DRAWS = 2**14
PERIODS = 10  # of 100 ms, over which LTE averages energy and a station its occupancy
BATCH = 20  # slots whose energy is filed together
LONGEST_RING = 400 + 2 * BATCH  # 100 ms ahead at 60 kHz, and the slots not yet filed
FLOWS = 16  # message types with a rhythm of their own
CLASSES = 4
UNSENSED, PLANNED = 254, 255  # marks of a station's own slots, above every level of RSRP
_MOST_CELLS = 400 * MOST_SUBCHANNELS

FORMAT = np.dtype(
    [
        ("size", np.int64),
        ("width", np.int64),  # subchannels
        ("subcarriers", np.float32),
        ("noise", np.float32),
        ("sinr", np.float32),  # that it needs
    ],
    align=True,
)

_RESOURCES = [
    ("width", np.int64),  # of the reservation, which a smaller frame does not fill
    ("copies", np.int64),
    ("slots", np.int64, (MOST_COPIES,)),  # rising
    ("firsts", np.int64, (MOST_COPIES,)),  # subchannels
]

FLOW = np.dtype(
    [
        ("last_slot", np.int64),  # of the latest frame; 0 if there was none
        ("interval", np.int64),  # before that frame
        ("period", np.int64),
        ("counter", np.int64),  # frames left on its reservation
        *_RESOURCES,  # of the reservation's next turn
    ]
)
"""One station's frames of one type."""

NODE = np.dtype(
    [
        ("key", np.int64),  # of its latest random draw
        ("pending", np.int64),
        ("busy_cells", np.float64),  # in the current 100 ms
        ("busy_ratio", np.float64),  # of the last
        ("used", np.int64, (PERIODS, CLASSES)),  # cells that it took
        ("own", np.uint8, (LONGEST_RING,)),
        ("flows", FLOW, (FLOWS,)),
    ],
    align=True,
)

PACKET = np.dtype(
    [
        *((name, np.int64) for name in ("id", "sender", "target", "seat", "next")),
        ("x", np.float64),  # of the sender, which may leave
        ("y", np.float64),
        ("format", np.int64),
        ("last_slot", np.int64),  # of its lifetime
        ("latest", np.int64),  # of its selection window
        ("window", np.int64),
        ("segments", np.int64),  # still to send
        ("wanted", np.int64),  # copies of each
        ("copy", np.int64),  # the next
        ("flow", np.int64),  # whose new reservation it starts, or NONE
        ("period", np.int64),  # that it announces, or 0
        *_RESOURCES,
        *((name, np.int64) for name in ("first_signal", "end_signal")),
        *((name, np.int64) for name in ("first_listener", "listeners")),
        ("checking", np.bool_),  # its next event is a re-evaluation
        ("started", np.bool_),  # it has listeners
        ("gone", np.bool_),  # its sender has left
    ],
    align=True,
)

LISTENER = np.dtype(
    [
        ("id", np.int32),
        ("distance", np.float32),
        ("power", np.float32),  # of the strongest transmission
        ("sinr", np.float32),  # summed over the copies of a segment
        ("snr", np.float32),
        ("outcome", np.uint8),  # for that segment, so far
    ],
    align=True,
)
"""A receiver of a frame that takes several transmissions, or the target of a unicast."""

_RULES = ("seed", "slot_ns", "horizon_slots", "ring", "subchannels", "budget", "copies", "span")
_MORE_RULES = ("reservations", "check_ahead", "queue_length")
_PROGRESS = ("slot", "filed", "arrivals", "free", "links", "drops", "listener_top", "room")

CORE = np.dtype(
    [
        *((name, np.int64) for name in (*_RULES, *_MORE_RULES, *_PROGRESS)),
        *((name, np.bool_) for name in ("lte", "aligned", "only_regular")),
        *((name, np.float64) for name in ("keep", "share", "unit_dbm")),
        *((name, np.float32) for name in ("horizon", "sensitivity", "rsrp", "busy")),
        ("busy_steps", np.float64, (3,)),
        ("limits", np.float64, (CLASSES, 4)),  # on a station's share, by the steps it has passed
        ("shares", np.float32, (MOST_SUBCHANNELS,) * 3),
        ("needs", np.float32, (DRAWS + 16,)),
        ("calendar", np.int64, (LONGEST_RING,)),  # the first packet with an event in each slot
        # Room to work in.
        ("levels", np.uint8, (_MOST_CELLS,)),
        ("tally", np.int32, (256,)),
        ("candidates", np.int32, (_MOST_CELLS,)),
        ("energies", np.float32, (_MOST_CELLS,)),
        ("sensed", np.float32, (100 * MOST_SUBCHANNELS,)),
        ("lane_values", np.float32, (16,)),
        ("lane_numbers", np.int32, (16,)),
    ],
    align=True,
)


class Mac(NamedTuple):
    """What lasts from step to step."""

    cores: Rows  # a single one
    formats: Rows
    nodes: Rows  # by seat
    booked: NDArray[np.uint8]  # by seat and coming cell: steps of 3 dB over the RSRP threshold
    history: NDArray[np.float32]  # by seat and cell of the last second: energy. LTE only
    packets: Rows


class Air(NamedTuple):
    """The stations of a step, in blocks of sixteen lanes."""

    stations: Rows
    index_of: NDArray[np.int32]  # for `lookup`
    seats: NDArray[np.int32]  # by lane
    energy: NDArray[np.float32]  # by block, cell of the batch and lane
    sending: NDArray[np.int64]  # by block: the lanes that send in this slot
    signal_of: NDArray[np.int64]  # by block: room to work in
    busy_cells: NDArray[np.float64]  # by station


class Books(NamedTuple):
    """What the kernel fills. It stops before a slot for which one has no room."""

    signals: Rows
    sinrs: NDArray[np.float32]  # by signal and lane
    listeners: Rows
    links: Rows
    power_dbm: NDArray[np.float32]
    drops: Rows


@inlined
def chance(node: Record) -> float:
    """The next number in [0, 1) of a station's own stream."""
    node.key = mix(node.key, 0)
    return uniform(node.key)
