"""Stations that join, move and leave between two steps, and room for their frames."""

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.blocks import aligned, blocks_for
from netsim_adapters.arrays.kernels import lean
from netsim_adapters.arrays.keyed import mix
from netsim_adapters.arrays.rows import index_by_id, joined, plain
from netsim_adapters.interface import Rows, Step
from netsim_adapters.models.sidelink.state import BATCH, NODE, NONE, PACKET, PERIODS, Air, Mac

_LINE = np.dtype([("lanes", np.float32, (16,))])


class Seating:
    def __init__(self, cores: Rows, formats: Rows) -> None:
        core = self._core = cores[0]
        coming = core["ring"] * core["subchannels"]
        past = PERIODS * core["horizon_slots"] * core["subchannels"] * core["lte"]
        tables = np.zeros((0, coming), np.uint8), np.zeros((0, past), np.float32)
        self._mac = Mac(cores, formats, np.zeros(0, NODE), *tables, np.zeros(0, PACKET))
        self._ids = self._seats = np.zeros(0, np.int32)  # in the order of the stations
        self._layout: NDArray[np.int64] | None = None

    @property
    def packets(self) -> Rows:
        return self._mac.packets

    def busy_ratios(self) -> NDArray[np.float64]:
        """Over the last whole 100 ms."""
        return self._mac.nodes["busy_ratio"][self._seats]

    def prepare(self, step: Step, layout: NDArray[np.int64]) -> tuple[Mac, Air]:
        stations = plain(step.stations)
        if layout is not self._layout:
            self._reseat(stations["id"].copy())
            self._layout, self._air = layout, self._new_air(stations, layout)
        self._add_packets(len(step.frames) - _free_packets(self.packets))
        return self._mac, self._air._replace(stations=stations, busy_cells=np.zeros(len(stations)))

    def _new_air(self, stations: Rows, layout: NDArray[np.int64]) -> Air:
        blocks, cells = blocks_for(len(stations)), BATCH * int(self._core["subchannels"])
        energy = aligned(blocks * cells, _LINE).view(np.float32).reshape(blocks, cells, 16)
        by_block = np.zeros(blocks, np.int64), np.zeros(blocks, np.int64)
        lanes = self._seats[layout], energy
        return Air(stations, index_by_id(stations), *lanes, *by_block, np.zeros(0))

    def _reseat(self, ids: NDArray[np.int32]) -> None:
        """Who comes back after a time off the air starts afresh."""
        if len(ids) > len(self._mac.nodes):
            self._add_seats(len(ids) + len(ids) // 4 + 16 - len(self._mac.nodes))
        seats = np.empty(len(ids), np.int32)
        _move_in(self._mac, self._ids, self._seats, ids, seats, np.zeros(len(self._mac.nodes), "?"))
        self._ids, self._seats = ids, seats

    def _add_seats(self, count: int) -> None:
        mac, more = self._mac, ((0, count), (0, 0))
        booked, history = np.pad(mac.booked, more), np.pad(mac.history, more)
        nodes = joined(mac.nodes, np.zeros(count, NODE))
        self._mac = mac._replace(nodes=nodes, booked=booked, history=history)

    def _add_packets(self, lacking: int) -> None:
        if lacking > 0:
            old = len(self.packets)
            new = np.zeros(lacking + old // 2, PACKET)
            new["seat"], new["next"] = NONE, np.arange(old + 1, old + len(new) + 1)
            new["next"][-1], self._core["free"] = self._core["free"], old
            self._mac = self._mac._replace(packets=joined(self.packets, new))


@lean
def _free_packets(packets: Rows) -> int:
    count = 0
    for packet in packets:
        count += packet.seat == NONE
    return count


@lean
def _move_in(
    mac: Mac,
    old_ids: NDArray[np.int32],
    old_seats: NDArray[np.int32],
    ids: NDArray[np.int32],
    seats: NDArray[np.int32],
    taken: NDArray[np.bool_],
) -> None:
    """Fill in `seats`, mark the packets of those who left, and clear a seat for each newcomer."""
    core, at = mac.cores[0], 0
    for i in range(len(ids)):
        while at < len(old_ids) and old_ids[at] < ids[i]:
            at += 1
        seats[i] = old_seats[at] if at < len(old_ids) and old_ids[at] == ids[i] else NONE
        if seats[i] != NONE:
            taken[seats[i]] = True
    for packet in mac.packets:
        packet.gone |= packet.seat != NONE and not taken[packet.seat]
    seat = 0
    for i in range(len(ids)):
        if seats[i] == NONE:
            while taken[seat]:
                seat += 1
            seats[i], taken[seat], node = seat, True, mac.nodes[seat]
            mac.booked[seat, :], mac.history[seat, :], node.own[:], node.used[:, :] = 0, 0, 0, 0
            node.key = mix(mix(core.seed, ids[i]), core.slot)
            node.pending, node.busy_cells, node.busy_ratio = 0, 0, 0
            for flow in node.flows:
                flow.last_slot = flow.counter = 0
