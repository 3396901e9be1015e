"""Frames on their way up to the server, and down from it. Roadside stations are wired to it."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.grid import Grid, neighbours
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.keyed import mix, uniform
from netsim_adapters.arrays.parts import Record, compiled, inlined, wide
from netsim_adapters.arrays.rows import NEVER, find
from netsim_adapters.interface import BROADCAST, FRAME, LINK, Outcome, Rows
from netsim_adapters.models.cellular.delays import delay_ns

UP, DOWN = 0, 1
WIRED, UNCOVERED = -1, -2
"""In place of a station's cell."""

RULES = np.dtype(
    [
        ("seed", np.int64),
        ("server", np.int64),  # the station that hears and reaches everybody, or 0
        ("horizon", np.float64),
        ("radius", np.float64),
        ("loss", np.float64),
        ("ns_per_byte", np.float64, (2,)),
        ("multicast", np.bool_),
    ],
    align=True,
)

CELL = np.dtype(
    [
        ("place", np.complex128),  # its column and row
        ("free_ns", np.int64, (2,)),  # when its queue is empty, each way
        ("frame", np.int64),  # the last that it multicast
        ("sent_ns", np.int64),  # and when; -1 if it was dropped
    ]
)

UPLOAD = np.dtype(
    [
        ("frame", FRAME),
        ("time_ns", np.int64),  # at the server, or of the loss
        ("x", np.float64),  # of the sender
        ("y", np.float64),
        ("outcome", np.uint8),
    ],
    align=True,
)


class Network(NamedTuple):
    rules: Rows  # a single one, as is
    legs: Rows
    cells: Rows
    stations: Rows
    cell_of: NDArray[np.int64]  # by station


@kernel(nogil=True)
def upload(network: Network, uploads: Rows) -> None:
    """Fill in the rest of each row from its frame. They come in order of time."""
    for row in uploads:
        frame, at = row.frame, find(network.stations, row.frame.sender)
        row.x, row.y = network.stations[at].x, network.stations[at].y
        row.outcome, row.time_ns = _leg(network, frame, at, UP, frame.time_ns)


@kernel(nogil=True)
def distribute(network: Network, grid: Grid, uploads: Rows) -> Rows:
    """The links of the frames that are at the server, which come in order of time."""
    rules, stations = network.rules[0], network.stations
    found, squared = np.empty(len(stations) + 1, np.int32), np.empty(len(stations) + 1)
    room = 0
    for row in uploads:
        room += _concerned(network, grid, row, found, squared)
    links, count = np.empty(room, LINK), 0
    for row in uploads:
        frame = row.frame
        for at in found[: _concerned(network, grid, row, found, squared)]:
            link, outcome, time_ns = links[count], wide(row.outcome), row.time_ns
            link.frame, link.receiver, link.distance = frame.id, frame.target, 0
            if at < 0:
                outcome = Outcome.LEFT.value
            else:
                station = stations[at]
                distance = math.sqrt((station.x - row.x) ** 2 + (station.y - row.y) ** 2)
                addressed = _is_addressed(rules, frame, station, distance)
                if station.id == frame.sender or not (addressed or distance <= rules.horizon):
                    continue
                link.receiver, link.distance = station.id, distance
                if outcome == Outcome.RECEIVED and addressed:
                    outcome, time_ns = _leg(network, frame, wide(at), DOWN, time_ns)
                elif outcome == Outcome.RECEIVED:
                    outcome = Outcome.RANGE.value
                far = distance > rules.horizon and frame.target == BROADCAST
                if far and outcome != Outcome.RECEIVED and not _at_server(rules, frame, station):
                    continue
            link.outcome, link.time_ns = outcome, time_ns
            count += 1
    return links[:count]


@compiled
def _concerned(
    network: Network, grid: Grid, row: Record, found: NDArray[np.int32], squared: np.ndarray
) -> int:
    """Fill `found` with those who may get the frame or count its loss. Returns how many."""
    rules, frame = network.rules[0], row.frame
    if frame.target != BROADCAST:
        found[0] = find(network.stations, frame.target)
        return 1
    anywhere = frame.hop_limit > 1 or frame.sender == rules.server
    radius = np.inf if anywhere else max(rules.horizon, rules.radius)
    count = neighbours(grid, row.x, row.y, radius, found, squared)
    server = find(network.stations, rules.server)
    if server >= 0:
        station = network.stations[server]
        found[count] = server
        dx, dy = station.x - row.x, station.y - row.y
        count += dx**2 + dy**2 > radius * radius
    return count


@inlined
def _at_server(rules: Record, frame: Record, station: Record) -> bool:
    return rules.server == station.id or rules.server == frame.sender


@inlined
def _is_addressed(rules: Record, frame: Record, station: Record, distance: float) -> bool:
    if frame.target != BROADCAST or station.id == rules.server:
        return True
    near = distance <= rules.radius and frame.sender != rules.server
    if frame.hop_limit > 1:
        from_centre = math.hypot(station.x - frame.area_x, station.y - frame.area_y)
        return near or from_centre <= frame.area_radius
    return near or frame.sender == rules.server


@compiled
def _leg(network: Network, frame: Record, at: int, way: int, time_ns: int) -> tuple[int, int]:
    """The outcome for one station, and its time: the cell's queue, then loss, then the delay."""
    rules = network.rules[0]
    if network.cell_of[at] == WIRED:
        return Outcome.RECEIVED.value, time_ns
    if network.cell_of[at] == UNCOVERED:
        return Outcome.RANGE.value, time_ns
    cell = network.cells[network.cell_of[at]]
    if way == DOWN and rules.multicast and cell.frame == frame.id:
        sent_ns = cell.sent_ns
    else:
        sent_ns = -1
        if cell.free_ns[way] - time_ns <= min(frame.lifetime_ns, NEVER):
            sent_ns = max(cell.free_ns[way], time_ns) + int(frame.size * rules.ns_per_byte[way])
            cell.free_ns[way] = sent_ns
        if way == DOWN:
            cell.frame, cell.sent_ns = frame.id, sent_ns
    if sent_ns < 0:
        return Outcome.EXPIRED.value, time_ns
    key = mix(rules.seed, network.stations[at].id)
    draw = mix(mix(mix(mix(key, 3 + way), frame.sender), frame.kind), frame.sequence)
    if uniform(draw) < rules.loss:
        return Outcome.NOISE.value, sent_ns
    return Outcome.RECEIVED.value, sent_ns + delay_ns(network.legs[0], key, way, sent_ns)
