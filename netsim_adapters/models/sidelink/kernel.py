"""The loop over slots."""

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.kernels import lean
from netsim_adapters.arrays.keyed import mix
from netsim_adapters.arrays.parts import Record, compiled, inlined, wide
from netsim_adapters.arrays.rows import lookup
from netsim_adapters.interface import BROADCAST, Outcome, Rows
from netsim_adapters.models.sidelink.access import SCHEDULED, admit, check_again, enter, schedule
from netsim_adapters.models.sidelink.audience import gather_listeners, give_up, report_copy
from netsim_adapters.models.sidelink.reception import add_energy, measure_sinr, report_broadcast
from netsim_adapters.models.sidelink.sensing import file_away, note_deafness, note_reservations
from netsim_adapters.models.sidelink.state import BATCH, NONE, Air, Books, Mac
from netsim_adapters.propagation.coverage import radiate
from netsim_adapters.propagation.medium import Medium


@lean
def simulate(
    mac: Mac,
    air: Air,
    medium: Medium,
    books: Books,
    frames: Rows,
    order: NDArray[np.int64],
    end_ns: int,
) -> bool:
    """Take in the frames, in this order, and run the slots that are over by `end_ns`.

    Returns False if `books` need `core.room` more transmissions' room. It can then go on.
    """
    core = mac.cores[0]
    while True:
        slot_end_ns = (core.slot + 1) * core.slot_ns
        while core.arrivals < len(order) and frames[order[core.arrivals]].time_ns < slot_end_ns:
            _arrive(mac, air, medium, books, frames[order[core.arrivals]])
            core.arrivals += 1
        if slot_end_ns > end_ns:
            break
        if core.calendar[core.slot % core.ring] != NONE:
            if not _has_room(mac, air, books):
                return False
            _run_slot(mac, air, medium, books)
        core.slot += 1
        if core.slot % BATCH == 0:
            file_away(mac, air, medium)
    if core.filed < core.slot:
        file_away(mac, air, medium)
    return True


@compiled
def _arrive(mac: Mac, air: Air, medium: Medium, books: Books, frame: Record) -> None:
    core, index = mac.cores[0], mac.cores[0].free
    packet, sender = mac.packets[index], lookup(air.index_of, frame.sender)
    core.free, lane = packet.next, wide(medium.slots[sender])
    packet.id, packet.sender, packet.target = frame.id, frame.sender, frame.target
    packet.seat, packet.gone = air.seats[lane], False
    packet.x, packet.y = air.stations[sender].x, air.stations[sender].y
    outcome = admit(mac, air, packet, frame, lane)
    if outcome == SCHEDULED:
        enter(mac, index)
    else:
        give_up(core, packet, books, outcome)
        books.drops[core.drops - 1].time_ns = frame.time_ns
        _release(mac, index)


@inlined
def _has_room(mac: Mac, air: Air, books: Books) -> bool:
    """As if every station heard every transmission."""
    core, rows = mac.cores[0], 0
    index, core.room = core.calendar[core.slot % core.ring], 0
    while index != NONE:
        rows += max(len(air.stations), mac.packets[index].listeners)
        index, core.room = mac.packets[index].next, core.room + 1
    room = min(len(books.links) - core.links, len(books.listeners) - core.listener_top)
    return rows <= room and core.room * len(air.sending) <= len(books.signals)


@compiled
def _run_slot(mac: Mac, air: Air, medium: Medium, books: Books) -> None:
    core = mac.cores[0]
    first = index = _start_sending(mac, air, medium, books)
    while index != NONE:
        packet = mac.packets[index]
        measure_sinr(mac, air, packet, books)
        note_reservations(mac, air, packet, books.signals, books.sinrs)
        single = packet.copies == packet.segments == 1 and not packet.started
        if single and packet.target == BROADCAST:
            report_broadcast(mac, air, medium, packet, books)
        else:
            if not packet.started:
                gather_listeners(mac, air, medium, packet, books)
            report_copy(mac, air, medium, packet, books)
        index = packet.next
    while first != NONE:
        index, packet = first, mac.packets[first]
        first, lane = packet.next, wide(medium.slots[lookup(air.index_of, packet.sender)])
        air.sending[lane >> 4] = 0
        note_deafness(mac, air, packet, lane)
        packet.copy += 1
        if packet.copy < packet.copies:
            enter(mac, index)
            continue
        packet.segments -= 1
        outcome = schedule(mac, air, packet, lane, wide(NONE)) if packet.segments else NONE
        if outcome == SCHEDULED:
            enter(mac, index)
            continue
        if packet.segments:
            give_up(core, packet, books, outcome)
        mac.nodes[packet.seat].pending -= 1
        _release(mac, index)


@inlined
def _start_sending(mac: Mac, air: Air, medium: Medium, books: Books) -> int:
    """Go through the slot's events. Returns the first of the packets that are now on the air."""
    core, on_air, top = mac.cores[0], wide(NONE), wide(0)
    waiting, core.calendar[core.slot % core.ring] = core.calendar[core.slot % core.ring], NONE
    while waiting != NONE:
        index, packet = waiting, mac.packets[waiting]
        waiting = packet.next
        if packet.gone:
            give_up(core, packet, books, wide(Outcome.LEFT.value))
            _release(mac, index)
        elif packet.checking:
            check_again(mac, packet)
            enter(mac, index)
        else:
            sender = wide(lookup(air.index_of, packet.sender))
            key = mix(mix(core.seed, core.slot), packet.sender)
            packet.first_signal = top
            packet.end_signal = top = radiate(medium, sender, key, books.signals, top)
            add_energy(mac, air, packet, books.signals)
            air.sending[medium.slots[sender] >> 4] |= 1 << (medium.slots[sender] & 15)
            packet.next, on_air = on_air, index
    return on_air


@inlined
def _release(mac: Mac, index: int) -> None:
    core, packet = mac.cores[0], mac.packets[index]
    packet.started, packet.listeners, packet.seat = False, 0, NONE
    packet.next, core.free = core.free, index
