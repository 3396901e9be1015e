"""The event loop, and what each activity of a station does when its time comes."""

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.parts import compiled, inlined, wide
from netsim_adapters.arrays.rows import NEVER, find
from netsim_adapters.interface import BROADCAST, Outcome, Rows
from netsim_adapters.models.ieee80211p.agenda import cancel, ending, schedule, starting
from netsim_adapters.models.ieee80211p.edca import (
    SIFS_NS,
    conclude,
    contend,
    defer_losers,
    hand_over,
    take_winner,
)
from netsim_adapters.models.ieee80211p.phy import end_transmission, start_transmission
from netsim_adapters.models.ieee80211p.queues import drop
from netsim_adapters.models.ieee80211p.state import (
    AWAITING_ACK,
    CONTENDING,
    NONE,
    SENDING_ACK,
    SENDING_DATA,
    Air,
    Mac,
)
from netsim_adapters.propagation.medium import Medium


@compiled
def run_events(
    mac: Mac, air: Air, medium: Medium, frames: Rows, order: NDArray[np.intp], end_ns: int
) -> bool:
    """Run up to `end_ns`. Stops early, with False, where signals or links might lack room."""
    core, stations, blocks = mac.core, len(mac.nodes), len(mac.radios)
    while core.signal_top + blocks < len(air.signals) and core.links + stations < len(air.links):
        due = mac.nodes[mac.agenda[0]].due if core.events else ending(NEVER)
        if core.arrivals < len(frames):
            frame = frames[order[core.arrivals]]
            if starting(frame.time_ns) <= due:
                core.arrivals += 1
                hand_over(mac, find(mac.nodes, wide(frame.sender)), frame)
                continue
        if due > ending(end_ns):
            return True
        index, now_ns = wide(mac.agenda[0]), due >> 1
        cancel(mac, index)
        if due == starting(now_ns):
            _start(mac, air, medium, index, now_ns)
        else:
            _end(mac, air, index, now_ns)
        contend(mac, index, now_ns)
    return False


@inlined
def _start(mac: Mac, air: Air, medium: Medium, index: int, now_ns: int) -> None:
    """Send the acknowledgement that is owed, or the frame whose back-off has ended."""
    node, airtime_ns = mac.nodes[index], mac.core.ack_ns
    if node.activity == CONTENDING:
        at = take_winner(mac, node, now_ns)
        if at == NONE:
            return
        entry = mac.pool[at]
        if entry.target != BROADCAST and find(mac.nodes, wide(entry.target)) == NONE:
            drop(mac, node, at, Outcome.LEFT.value, now_ns)
            return
        if entry.outcome != Outcome.RECEIVED.value:
            entry.outcome = Outcome.RANGE.value  # unless the target turns out to be within reach
        entry.attempts += 1
        node.activity, node.frame, airtime_ns = SENDING_DATA, at, entry.airtime_ns
    else:
        node.activity, node.winners = SENDING_ACK, 0
    start_transmission(mac, air, medium, index, now_ns, airtime_ns)
    defer_losers(mac, node, now_ns)


@inlined
def _end(mac: Mac, air: Air, index: int, now_ns: int) -> None:
    """End a transmission, or the wait for an acknowledgement."""
    node = mac.nodes[index]
    if node.activity != AWAITING_ACK:
        end_transmission(mac, air, index, now_ns, complete=wide(True))
    if node.activity == SENDING_ACK:
        node.activity = CONTENDING
    elif node.activity == SENDING_DATA and mac.pool[node.frame].target != BROADCAST:
        node.activity, node.acknowledged = AWAITING_ACK, False
        node.reserved_ns = now_ns + SIFS_NS + mac.core.ack_ns
        schedule(mac, index, ending(node.reserved_ns + 1))  # just after the acknowledgement ends
    else:
        conclude(mac, node, node.activity == SENDING_DATA or node.acknowledged, now_ns)
