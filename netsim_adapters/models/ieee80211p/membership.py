"""Stations that join, leave or change their slot between two steps."""

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.lanes import WIDTH, load, store
from netsim_adapters.arrays.parts import Record, compiled, inlined, wide
from netsim_adapters.arrays.rows import NEVER
from netsim_adapters.interface import BROADCAST, Outcome, Rows
from netsim_adapters.models.ieee80211p.agenda import cancel, schedule
from netsim_adapters.models.ieee80211p.phy import end_transmission
from netsim_adapters.models.ieee80211p.queues import WINDOW_MIN, dequeue, drop, release
from netsim_adapters.models.ieee80211p.reception import report
from netsim_adapters.models.ieee80211p.state import (
    CATEGORIES,
    NONE,
    SENDING_ACK,
    SENDING_DATA,
    Air,
    Mac,
    radios_of,
)
from netsim_adapters.propagation.medium import Medium

Moves = NDArray[np.int32]
"""Each node's index in the new step, or NONE if it has left."""


@compiled
def match(nodes: Rows, stations: Rows, moves: Moves) -> None:
    at = 0
    for i in range(len(nodes)):
        while at < len(stations) and stations[at].id < nodes[i].id:
            at += 1
        moves[i] = at if at < len(stations) and stations[at].id == nodes[i].id else NONE


@compiled
def see_off(mac: Mac, air: Air, moves: Moves, now_ns: int) -> None:
    """Report what is lost with the nodes that leave."""
    for i in range(len(moves)):
        if moves[i] == NONE:
            _leave(mac, air, i, now_ns)
    store(mac.core.outcomes, Outcome.LEFT.value)
    for index in mac.agenda[: mac.core.events]:
        sender = mac.nodes[index]
        if sender.activity == SENDING_DATA and mac.pool[sender.frame].target == BROADCAST:
            for signal in air.signals[sender.first_signal : sender.first_signal + sender.signals]:
                radios, gone = mac.radios[signal.block], 0
                for lane in range(WIDTH):
                    gone |= (moves[radios.index[lane]] == NONE) << lane
                gone &= signal.listed & (load(signal.distance) <= mac.core.horizon)
                report(mac.core, air, mac.pool[sender.frame].id, radios, signal, gone, now_ns)


@inlined
def _leave(mac: Mac, air: Air, index: int, now_ns: int) -> None:
    node = mac.nodes[index]
    if node.activity == SENDING_DATA or node.activity == SENDING_ACK:
        end_transmission(mac, air, index, now_ns, complete=wide(False))
    if node.frame != NONE and mac.pool[node.frame].target == BROADCAST:
        release(mac, wide(node.frame))
    elif node.frame != NONE:
        drop(mac, node, wide(node.frame), Outcome.LEFT.value, now_ns)
    for category in range(CATEGORIES):
        while node.queued[category]:
            drop(mac, node, dequeue(mac, node, category), Outcome.LEFT.value, now_ns)
    cancel(mac, index)


@compiled
def regroup(old: Mac, new: Mac, moves: Moves, medium: Medium) -> None:
    """Carry the stations over into `new`, which holds zeros, and set up those who have joined."""
    for block in range(len(new.radios)):
        radios, sites = new.radios[block], medium.sites[block]
        store(radios.id, load(sites.id))
        store(radios.index, load(sites.index))
        store(radios.idle_since_ns, -NEVER)
        store(radios.sent_until_ns, -NEVER)
    for i in range(len(new.nodes)):
        node = new.nodes[i]
        node.block, node.lane = divmod(medium.slots[i], WIDTH)
        node.place, node.frame, node.reserved_ns = NONE, NONE, -NEVER
        for category in range(CATEGORIES):
            node.head[category], node.window[category] = NONE, WINDOW_MIN[category]
    new.core.events = 0
    for i in range(len(moves)):
        if moves[i] != NONE:
            was = new.nodes[moves[i]] = old.nodes[i]
            node = new.nodes[moves[i]]
            node.block, node.lane = divmod(medium.slots[moves[i]], WIDTH)
            _copy_radio(radios_of(old, was), was.lane, radios_of(new, node), node.lane)
            if node.place != NONE:
                node.place = NONE
                schedule(new, wide(moves[i]), node.due)


@inlined
def _copy_radio(old: Record, was: int, new: Record, lane: int) -> None:
    new.power[lane], new.peak[lane] = old.power[was], old.peak[was]
    new.locked_ns[lane], new.locked_on[lane] = old.locked_ns[was], old.locked_on[was]
    new.locked_power[lane], new.busy_ns[lane] = old.locked_power[was], old.busy_ns[was]
    new.busy_since_ns[lane] = old.busy_since_ns[was]
    new.idle_since_ns[lane] = old.idle_since_ns[was]
    new.sent_until_ns[lane] = old.sent_until_ns[was]
    new.busy |= (old.busy >> was & 1) << lane
    new.sending |= (old.sending >> was & 1) << lane
    new.locked |= (old.locked >> was & 1) << lane
    new.backlog |= (old.backlog >> was & 1) << lane


@compiled
def redirect(
    old_radios: Rows, new: Mac, moves: Moves, signals: Rows, fresh: Rows, signal_of: Moves
) -> None:
    """Copy the signals on the air into `fresh`, which holds zeros, for the receivers' new slots.

    `signal_of` is room to work in, with NONE for each block.
    """
    top = 0
    for index in new.agenda[: new.core.events]:
        sender, first = new.nodes[index], top
        for signal in signals[sender.first_signal : sender.first_signal + sender.signals]:
            for was in range(WIDTH):
                receiver = moves[old_radios[signal.block].index[was]]
                if signal.listed >> was & 1 and receiver != NONE:
                    block, lane = new.nodes[receiver].block, new.nodes[receiver].lane
                    if signal_of[block] < first:
                        signal_of[block], fresh[top].block, top = top, block, top + 1
                    copy = fresh[signal_of[block]]
                    copy.power[lane], copy.distance[lane] = signal.power[was], signal.distance[was]
                    copy.listed |= 1 << lane
                    copy.behind_building |= (signal.behind_building >> was & 1) << lane
                    copy.behind_vehicle |= (signal.behind_vehicle >> was & 1) << lane
        sender.first_signal, sender.signals = first, top - first
    new.core.signal_top = top
