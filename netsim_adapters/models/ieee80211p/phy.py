"""Transmissions: how they add up, and what each receiver makes of them.

A receiver locks on the first frame that it detects, and the worst interference during that frame
sets its SINR.
"""

import numpy as np

from netsim_adapters.arrays.keyed import mix, uniform
from netsim_adapters.interface import BROADCAST, Outcome
from netsim_adapters.models.ieee80211p.agenda import ending, schedule, starting
from netsim_adapters.models.ieee80211p.coverage import radiate
from netsim_adapters.models.ieee80211p.edca import DETECTION_NS, SIFS_NS, contend, freeze
from netsim_adapters.models.ieee80211p.propagation import frame_error_rate
from netsim_adapters.models.ieee80211p.state import (
    CONTENDING,
    OWING_ACK,
    SENDING_ACK,
    Air,
    Mac,
    Record,
    Scene,
    compiled,
    wide,
)


@compiled
def start_transmission(
    mac: Mac, air: Air, scene: Scene, index: int, now_ns: int, airtime_ns: int
) -> None:
    core, sender = mac.core, mac.nodes[index]
    sender.sending, sender.locked = True, 0
    sender.sent_from_ns, sender.sent_until_ns = now_ns, now_ns + airtime_ns
    if not sender.busy:
        sender.busy, sender.busy_since_ns = True, now_ns
        freeze(mac, index, now_ns)
    schedule(mac, index, ending(now_ns + airtime_ns))
    radiate(mac, air, scene, index, mix(_key(core, sender), 0))
    core.on_air += 1
    for signal in air.signals[sender.first_signal : core.signal_top]:
        node = mac.nodes[np.uint32(signal.node)]
        node.power += signal.power
        node.peak = max(node.peak, node.power)
        if signal.power >= core.sensitivity and not node.sending:
            _detect(node, sender.id, signal.power, now_ns)
        if ((node.locked != 0) | (node.power >= core.carrier_sense)) & ~node.busy:
            node.busy, node.busy_since_ns = True, now_ns
            if node.backlog:
                freeze(mac, wide(signal.node), now_ns)


@compiled
def _detect(node: Record, sender: int, power: float, now_ns: int) -> None:
    """Lock on a frame. Of those that begin too close together to tell, the strongest wins."""
    if not node.locked:
        node.locked_ns = now_ns
    elif now_ns >= node.locked_ns + DETECTION_NS or power <= node.locked_power:
        return
    node.locked, node.locked_power, node.peak = sender, power, node.power


@compiled
def _key(core: Record, sender: Record) -> int:
    """Keys every draw of a transmission, so that none depends on the length of the steps."""
    return mix(mix(core.seed, sender.sent_from_ns), wide(sender.id))


@compiled
def end_transmission(mac: Mac, air: Air, index: int, now_ns: int, complete: int) -> None:
    """Take a transmission off the air, and settle it at every station."""
    core, sender = mac.core, mac.nodes[index]
    is_ack, horizon = sender.activity == SENDING_ACK, core.horizon
    target = sender.owes if is_ack else mac.pool[sender.frame].target
    frame = 0 if is_ack else mac.pool[sender.frame].id
    rate_mbps, key = core.ack_rate_mbps if is_ack else core.data_rate_mbps, _key(core, sender)
    for signal in air.signals[sender.first_signal : sender.first_signal + sender.signals]:
        node = mac.nodes[np.uint32(signal.node)]
        node.power -= signal.power
        outcome = Outcome.RANGE.value
        if signal.power >= core.sensitivity:
            outcome = _decode(core, sender, node, signal.power, rate_mbps, key)
        if not complete:
            outcome = Outcome.LEFT.value
        if target != BROADCAST:
            _hear_unicast(mac, air, sender, signal, outcome, now_ns)
        elif (outcome == Outcome.RECEIVED.value) | (signal.distance <= horizon):
            report(core, air, frame, node.id, signal.distance, outcome, now_ns)
        if _has_cleared(core, node):
            _mark_idle(node, now_ns)
            if node.backlog:
                contend(mac, wide(signal.node), now_ns)
    sender.sending, sender.signals = False, 0
    if _has_cleared(core, sender):
        _mark_idle(sender, now_ns)
    core.on_air -= 1
    if core.on_air == 0:
        core.signal_top = 0


@compiled
def _has_cleared(core: Record, node: Record) -> bool:
    return node.busy & ~node.sending & (node.locked == 0) & (node.power < core.carrier_sense)


@compiled
def _mark_idle(node: Record, now_ns: int) -> None:
    node.busy, node.idle_since_ns = False, now_ns
    node.busy_ns += now_ns - node.busy_since_ns


@compiled
def _decode(
    core: Record, sender: Record, node: Record, power: float, rate_mbps: float, key: int
) -> int:
    """The outcome of a frame that was strong enough to detect."""
    if node.locked != sender.id:
        sent_meanwhile = node.sent_until_ns > sender.sent_from_ns
        return Outcome.HALF_DUPLEX.value if sent_meanwhile else Outcome.BUSY.value
    node.locked = 0
    luck = uniform(mix(key, wide(node.id)))
    if luck >= frame_error_rate(core, power / (1 + node.peak - power), rate_mbps):
        return Outcome.RECEIVED.value
    alone = frame_error_rate(core, float(power), rate_mbps)
    return Outcome.COLLISION.value if luck >= alone else Outcome.NOISE.value


@compiled
def _hear_unicast(
    mac: Mac, air: Air, sender: Record, signal: Record, outcome: int, now_ns: int
) -> None:
    """The target acknowledges, and all others who decode the frame leave room for that."""
    node, received = mac.nodes[signal.node], outcome == Outcome.RECEIVED.value
    if sender.activity == SENDING_ACK:
        node.acknowledged |= received and node.id == sender.owes
        return
    entry = mac.pool[sender.frame]
    if received:
        node.reserved_ns = max(node.reserved_ns, now_ns + SIFS_NS + mac.core.ack_ns)
    if node.id != entry.target:
        return
    if entry.outcome != Outcome.RECEIVED.value:  # a repetition is not passed up again
        entry.outcome = outcome
        if received:
            report(mac.core, air, entry.id, node.id, signal.distance, outcome, now_ns)
    if received and node.activity == CONTENDING:
        node.activity, node.owes = OWING_ACK, sender.id
        schedule(mac, wide(signal.node), starting(now_ns + SIFS_NS))


@compiled
def report(
    core: Record, air: Air, frame: int, receiver: int, distance: float, outcome: int, now_ns: int
) -> None:
    link = air.links[np.uint64(core.links)]
    core.links += 1
    link.frame, link.receiver, link.distance = frame, receiver, distance
    link.outcome, link.time_ns = outcome, now_ns
