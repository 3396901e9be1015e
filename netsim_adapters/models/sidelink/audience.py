"""Frames that are repeated, segmented or unicast, whose receivers are followed one by one.

A receiver adds up the SINRs of a segment's copies, and needs every segment.
"""

import math

import numpy as np

from netsim_adapters.arrays.kernels import lean
from netsim_adapters.arrays.keyed import mix
from netsim_adapters.arrays.lanes import load, lowest
from netsim_adapters.arrays.parts import Record, compiled, inlined, wide
from netsim_adapters.arrays.rows import lookup
from netsim_adapters.interface import BROADCAST, Outcome, Rows
from netsim_adapters.models.sidelink.state import DRAWS, Air, Books, Mac
from netsim_adapters.propagation.coverage import weaknesses
from netsim_adapters.propagation.medium import Medium

_FAINT = 0.1  # of the format's noise: beyond the horizon, no later copy would make up for it


@compiled
def gather_listeners(mac: Mac, air: Air, medium: Medium, packet: Record, books: Books) -> None:
    """Those present at the first transmission."""
    core, faint = mac.cores[0], _FAINT * mac.formats[packet.format].noise
    packet.first_listener, packet.started = core.listener_top, True
    if packet.target != BROADCAST:
        distance, index = 0.0, lookup(air.index_of, packet.target)
        if index >= 0:
            one, other = air.stations[lookup(air.index_of, packet.sender)], air.stations[index]
            distance = math.hypot(one.x - other.x, one.y - other.y)
        _enlist(core, books.listeners, packet.target, distance)
    else:
        for at in range(packet.first_signal, packet.end_signal):
            signal = books.signals[at]
            near = (load(signal.distance) <= core.horizon) | (load(signal.power) >= faint)
            near &= signal.listed
            while near:
                lane = lowest(near)
                near &= near - 1
                station = wide(medium.sites[signal.block].id[lane])
                _enlist(core, books.listeners, station, np.float64(signal.distance[lane]))
    packet.listeners = core.listener_top - packet.first_listener


@inlined
def _enlist(core: Record, listeners: Rows, station: int, distance: float) -> None:
    listener = listeners[core.listener_top]
    listener.id, listener.distance, listener.power = station, distance, 0
    core.listener_top += 1


@compiled
def report_copy(mac: Mac, air: Air, medium: Medium, packet: Record, books: Books) -> None:
    """Report those who now have the frame, and those who can no longer get it."""
    core, form = mac.cores[0], mac.formats[packet.format]
    key, last_copy = (
        mix(mix(core.seed, packet.id), packet.segments),
        packet.copy + 1 == packet.copies,
    )
    for at in range(packet.first_signal, packet.end_signal):
        air.signal_of[books.signals[at].block] = at
    listeners, kept = books.listeners[packet.first_listener :], 0
    for i in range(packet.listeners):
        listener = listeners[i]
        if packet.copy == 0:
            listener.sinr, listener.snr, listener.outcome = 0, 0, Outcome.RANGE.value
        index = lookup(air.index_of, listener.id)
        if index < 0:
            listener.outcome = Outcome.LEFT.value
        elif listener.outcome != Outcome.RECEIVED:
            block, lane = medium.slots[index] >> 4, medium.slots[index] & 15
            at = air.signal_of[block]
            if packet.first_signal <= at < packet.end_signal and books.signals[at].block == block:
                needed = core.needs[mix(key, listener.id) & (DRAWS - 1)] * form.sinr
                _combine(core, form, listener, books.signals[at], books.sinrs[at], lane, needed)
        received = listener.outcome == Outcome.RECEIVED
        if packet.segments == 1 if received else last_copy or index < 0:
            _report(core, packet, listener, books)
        else:
            listeners[kept] = listener
            kept += 1
    packet.listeners = kept


@inlined
def _combine(
    core: Record,
    form: Record,
    listener: Record,
    signal: Record,
    sinrs: np.ndarray,
    lane: int,
    needed: float,
) -> None:
    power = signal.power[lane]
    listener.power = max(listener.power, power)
    if sinrs[lane] > 0:
        listener.sinr += sinrs[lane]
        listener.snr += power / form.noise
        lost = Outcome.NOISE.value if listener.snr < needed else Outcome.COLLISION.value
        listener.outcome = lost if listener.sinr < needed else Outcome.RECEIVED.value
    elif listener.sinr == 0:
        weak = power < core.sensitivity
        listener.outcome = weaknesses(signal)[lane] if weak else Outcome.HALF_DUPLEX.value


@compiled
def give_up(core: Record, packet: Record, books: Books, outcome: int) -> None:
    """Account for a frame that will not be sent, or not to its end."""
    if packet.started:
        for i in range(packet.first_listener, packet.first_listener + packet.listeners):
            books.listeners[i].outcome = outcome
            _report(core, packet, books.listeners[i], books)
        return
    fate = books.drops[core.drops]
    fate.frame, fate.time_ns, fate.outcome = packet.id, (core.slot + 1) * core.slot_ns, outcome
    fate.sender, fate.target, fate.x, fate.y = packet.sender, packet.target, packet.x, packet.y
    core.drops += 1


@inlined
def _report(core: Record, packet: Record, listener: Record, books: Books) -> None:
    counts = listener.outcome == Outcome.RECEIVED or listener.distance <= core.horizon
    if counts or packet.target != BROADCAST:
        link = books.links[core.links]
        link.frame, link.time_ns = packet.id, (core.slot + 1) * core.slot_ns
        link.receiver, link.distance = listener.id, listener.distance
        link.outcome = listener.outcome
        decibels = np.float32(10) * np.log10(listener.power) if listener.power else np.nan
        books.power_dbm[core.links] = decibels + core.unit_dbm
        core.links += 1


@lean
def move_listeners(packets: Rows, old: Rows, new: Rows) -> int:
    """Close the gaps that finished frames have left. Returns the room still in use."""
    top = 0
    for packet in packets:
        if packet.started:
            for i in range(packet.listeners):
                new[top + i] = old[packet.first_listener + i]
            packet.first_listener = top
            top += packet.listeners
    return top
