"""What a station learns by listening: reservations, energy, and how busy the channel is."""

import numpy as np

from netsim_adapters.arrays.lanes import convert, full, least, load, lowest, store, view, where
from netsim_adapters.arrays.parts import Record, compiled, inlined
from netsim_adapters.models.sidelink.state import BATCH, PERIODS, UNSENSED, Air, Mac
from netsim_adapters.propagation.medium import Medium

DEAF = np.float32(1e30)  # the energy in a slot in which the station itself sent
_EXPONENT_OF_HALF = 126


@inlined
def first_cell(core: Record, slot: int) -> int:
    """Where a slot begins in `Air.energy`."""
    return slot % BATCH * core.subchannels


@compiled
def note_reservations(
    mac: Mac, air: Air, packet: Record, signals: np.ndarray, sinrs: np.ndarray
) -> None:
    """Those who decode the control message learn of the later copies and the next turns."""
    core, now = mac.cores[0], mac.cores[0].slot
    turns = core.horizon_slots // packet.period if packet.period else 0
    later = packet.copies - packet.copy - 1
    per_rsrp = np.float32(1) / (mac.formats[packet.format].subcarriers * core.rsrp)
    for k in range(later + turns):
        copy = packet.copy + 1 + k if k < later else packet.copy
        slot = packet.slots[copy] if k < later else now + (k - later + 1) * packet.period
        cell = slot % core.ring * core.subchannels + packet.firsts[copy]
        for at in range(packet.first_signal, packet.end_signal):
            signal = signals[at]
            excess = load(signal.power) * per_rsrp
            aware = (load(sinrs[at]) >= 1) & (excess >= 1)
            levels = (view(excess, np.int32) >> 23) - _EXPONENT_OF_HALF  # a doubling is 3 dB
            store(core.lane_numbers, least(levels, UNSENSED - 1))
            while aware:
                lane = lowest(aware)
                aware &= aware - 1
                seat = np.uint64(air.seats[np.uint64(16 * signal.block) + lane])
                level = np.uint8(core.lane_numbers[lane])
                for i in range(np.uint64(cell), np.uint64(cell + packet.width)):
                    mac.booked[seat, i] = max(mac.booked[seat, i], level)


@compiled
def note_deafness(mac: Mac, air: Air, packet: Record, lane: int) -> None:
    """A sender cannot know what others have reserved in its own slot."""
    core, node = mac.cores[0], mac.nodes[packet.seat]
    first, period = first_cell(core, core.slot), packet.period or core.horizon_slots
    for cell in range(first, first + core.subchannels):
        air.energy[lane >> 4, cell, lane & 15] = DEAF
    for slot in range(core.slot + period, core.slot + core.horizon_slots + 1, period):
        node.own[slot % core.ring] = max(node.own[slot % core.ring], UNSENSED)


@inlined
def catch_up(mac: Mac, air: Air, lane: int) -> None:
    """Copy the energy that is not yet filed into one station's history."""
    core = mac.cores[0]
    first, count = first_cell(core, core.filed), (core.slot - core.filed) * core.subchannels
    start = core.filed % (PERIODS * core.horizon_slots) * core.subchannels
    history, energy = mac.history[air.seats[lane], start:], air.energy[lane >> 4, first:]
    within = np.uint64(lane & 15)
    for i in range(np.uint64(count)):
        history[i] = energy[i, within]


@compiled
def file_away(mac: Mac, air: Air, medium: Medium) -> None:
    """Move the batch's slots from the lanes to the stations, and forget their reservations."""
    core = mac.cores[0]
    first, slots = first_cell(core, core.filed), core.slot - core.filed
    cells, passed = slots * core.subchannels, core.filed % core.ring
    for block in range(len(medium.sites)):
        busy = full(0, np.int32)
        for cell in range(first, first + cells):
            energy = load(air.energy[block, cell])
            busy = where((energy > core.busy) & (energy < DEAF), busy + 1, busy)
        store(core.lane_values, convert(busy, np.float32))
        for lane in range(16 * block, min(16 * block + 16, len(air.stations))):
            seat, count = air.seats[lane], core.lane_values[lane & 15]
            node = mac.nodes[seat]
            node.busy_cells += count
            air.busy_cells[medium.sites[block].index[lane & 15]] += count
            if core.lte:
                catch_up(mac, air, lane)
            _clear(mac.booked[seat, passed * core.subchannels :], cells)
            _clear(node.own[passed:], slots)
            if core.slot % core.horizon_slots == 0:
                _close_period(core, node)
        for cell in range(first, first + cells):
            store(air.energy[block, cell], 0)
    core.filed = core.slot


@inlined
def _clear(marks: np.ndarray, count: int) -> None:
    for i in range(np.uint64(count)):
        marks[i] = 0


@inlined
def _close_period(core: Record, node: Record) -> None:
    node.busy_ratio = node.busy_cells / (core.horizon_slots * core.subchannels)
    node.busy_cells = 0
    node.used[core.slot // core.horizon_slots % PERIODS, :] = 0
