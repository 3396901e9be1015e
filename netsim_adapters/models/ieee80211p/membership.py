"""Stations that join, move and leave between two steps."""

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.rows import NEVER
from netsim_adapters.interface import BROADCAST, Outcome, Rows
from netsim_adapters.models.ieee80211p.agenda import cancel, schedule
from netsim_adapters.models.ieee80211p.phy import end_transmission, report
from netsim_adapters.models.ieee80211p.propagation import (
    HEIGHT_EXPONENT,
    LOWEST_HEIGHT_M,
    TRAFFIC_HEIGHT_M,
)
from netsim_adapters.models.ieee80211p.queues import WINDOW_MIN, dequeue, drop, release
from netsim_adapters.models.ieee80211p.state import (
    CATEGORIES,
    NONE,
    SENDING_DATA,
    Air,
    Mac,
    compiled,
    wide,
)


@compiled
def match(nodes: Rows, stations: Rows, moves: NDArray[np.int32]) -> int:
    """Note each node's new index, that of a leaver behind all stations. Returns how many left."""
    at = leavers = 0
    for i in range(len(nodes)):
        while at < len(stations) and stations[at].id < nodes[i].id:
            at += 1
        if at < len(stations) and stations[at].id == nodes[i].id:
            moves[i] = at
        else:
            moves[i] = len(stations) + leavers
            leavers += 1
    return leavers


@compiled
def regroup(old: Rows, new: Rows, moves: NDArray[np.int32], signals: Rows) -> None:
    """Carry the nodes over into `new`, which holds zeros, and set up those who have joined."""
    for i in range(len(old)):
        new[moves[i]] = old[i]
        for signal in signals[old[i].first_signal : old[i].first_signal + old[i].signals]:
            signal.node = moves[signal.node]
    for node in new:
        if node.id == 0:
            node.place = node.frame = NONE
            node.idle_since_ns = node.reserved_ns = node.sent_until_ns = -NEVER
            for category in range(CATEGORIES):
                node.head[category], node.window[category] = NONE, WINDOW_MIN[category]


@compiled
def settle_in(mac: Mac, stations: Rows) -> None:
    """Move the nodes to their stations' places, and enter their events in a new agenda."""
    for i in range(len(stations)):
        node, station = mac.nodes[i], stations[i]
        node.id, node.x, node.y = station.id, station.x, station.y
        height = np.float32(max(station.height - TRAFFIC_HEIGHT_M, LOWEST_HEIGHT_M))
        if height != node.height:
            node.height, node.height_gain = height, height**HEIGHT_EXPONENT
    mac.core.events = 0
    for i in range(len(mac.nodes)):
        if mac.nodes[i].place != NONE:
            mac.nodes[i].place = NONE
            schedule(mac, i, mac.nodes[i].due)


@compiled
def see_off(mac: Mac, air: Air, staying: int, now_ns: int) -> None:
    """Report what is lost with the nodes from index `staying` on."""
    for i in range(staying, len(mac.nodes)):
        node = mac.nodes[i]
        broadcasting = node.frame != NONE and mac.pool[node.frame].target == BROADCAST
        if node.sending:
            end_transmission(mac, air, i, now_ns, complete=wide(False))
        if broadcasting:
            release(mac, wide(node.frame))
        elif node.frame != NONE:
            drop(mac, node, wide(node.frame), Outcome.LEFT.value, now_ns)
        for category in range(CATEGORIES):
            while node.queued[category]:
                drop(mac, node, dequeue(mac, node, category), Outcome.LEFT.value, now_ns)
        cancel(mac, i)
    for i in range(staying):
        if mac.nodes[i].sending:
            _forget_leavers(mac, air, i, staying, now_ns)


@compiled
def _forget_leavers(mac: Mac, air: Air, index: int, staying: int, now_ns: int) -> None:
    """Take them off the list of a transmission that goes on."""
    sender = mac.nodes[index]
    signals = air.signals[sender.first_signal : sender.first_signal + sender.signals]
    sender.signals = 0
    for signal in signals:
        if signal.node < staying:
            signals[sender.signals] = signal
            sender.signals += 1
        elif sender.activity == SENDING_DATA and signal.distance <= mac.core.horizon:
            entry, leaver = mac.pool[sender.frame], mac.nodes[signal.node].id
            if entry.target == BROADCAST:
                report(mac.core, air, entry.id, leaver, signal.distance, Outcome.LEFT.value, now_ns)
