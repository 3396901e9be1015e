"""What each receiver makes of a transmission. The worst interference during it sets its SINR."""

import numpy as np

from netsim_adapters.arrays.lanes import Lanes, convert, full, load, lowest, store, where
from netsim_adapters.arrays.parts import Record, compiled, inlined, wide
from netsim_adapters.arrays.powers import log2, scramble, to_db
from netsim_adapters.interface import BROADCAST, Outcome
from netsim_adapters.models.ieee80211p.agenda import schedule, starting
from netsim_adapters.models.ieee80211p.edca import SIFS_NS
from netsim_adapters.models.ieee80211p.state import (
    ACK_BYTES,
    CONTENDING,
    OWING_ACK,
    SENDING_ACK,
    Air,
    Mac,
)
from netsim_adapters.propagation.coverage import weaknesses
from netsim_adapters.propagation.error_curves import hazard_at

_RECEIVED = Outcome.RECEIVED.value


@inlined
def settle(
    mac: Mac, air: Air, sender: Record, signal: Record, key: int, now_ns: int, complete: int
) -> None:
    """Decide the links of one block, and report those that count."""
    core, radios = mac.core, mac.radios[np.uint64(signal.block)]
    detected = load(signal.power) >= core.sensitivity
    counted = signal.listed & (load(signal.distance) <= core.horizon)
    broadcast = sender.activity != SENDING_ACK and mac.pool[sender.frame].target == BROADCAST
    if broadcast and not detected | counted:
        return
    outcomes = weaknesses(signal)
    if detected:
        outcomes = where(detected, _decode(mac, radios, sender, load(signal.power), key), outcomes)
    outcomes = where(-complete, outcomes, Outcome.LEFT.value)
    store(core.outcomes, outcomes)
    if broadcast:
        frame = mac.pool[sender.frame].id
        report(core, air, frame, radios, signal, counted | (outcomes == _RECEIVED), now_ns)
    else:
        _hear_unicast(mac, air, sender, signal, now_ns)


@inlined
def _decode(mac: Mac, radios: Record, sender: Record, power: Lanes, key: int) -> Lanes:
    """The outcomes of a frame where it was strong enough to detect."""
    core, ids = mac.core, load(radios.id)
    mine = radios.locked & (load(radios.locked_on) == sender.id)
    radios.locked &= ~mine
    if sender.activity == SENDING_ACK:
        hazards, exposure = core.ack_hazards, max(ACK_BYTES * core.exposure_per_byte, 1)
    else:
        hazards, exposure = core.data_hazards, wide(mac.pool[sender.frame].exposure)
    luck = convert(scramble(scramble(ids + key) + (key >> 32)) & 0xFFFFFF, np.float32) + 0.5
    borne = log2(luck * 2.0**-24) * (-1 / exposure)  # the highest hazard that each link survives
    others = convert(load(radios.peak) - convert(power, np.float64), np.float32)
    received = mine & (hazard_at(hazards, power / (1 + others)) <= borne)
    sent_meanwhile = load(radios.sent_until_ns) > sender.sent_from_ns
    outcomes = where(sent_meanwhile, Outcome.HALF_DUPLEX.value, full(Outcome.BUSY.value, np.int32))
    if mine != received:
        outcomes = where(mine, Outcome.NOISE.value, outcomes)
        alone = hazard_at(hazards, power) <= borne
        outcomes = where(mine & alone, Outcome.COLLISION.value, outcomes)
    return where(received, _RECEIVED, outcomes)


@compiled
def _hear_unicast(mac: Mac, air: Air, sender: Record, signal: Record, now_ns: int) -> None:
    """The target acknowledges, and all others who decode the frame leave room for that."""
    core, radios = mac.core, mac.radios[signal.block]
    received = load(core.outcomes) == _RECEIVED
    if sender.activity == SENDING_ACK:
        owed = received & (load(radios.id) == sender.owes)
        if owed:
            mac.nodes[radios.index[lowest(owed)]].acknowledged = True
        return
    entry = mac.pool[sender.frame]
    target = signal.listed & (load(radios.id) == entry.target)
    if target and entry.outcome != _RECEIVED:  # a repetition is not passed up again
        entry.outcome = core.outcomes[lowest(target)]
        report(core, air, entry.id, radios, signal, target & received, now_ns)
    while received:
        index = wide(radios.index[lowest(received)])
        received &= received - 1
        node = mac.nodes[index]
        node.reserved_ns = max(node.reserved_ns, now_ns + SIFS_NS + core.ack_ns)
        if node.id == entry.target and node.activity == CONTENDING:
            node.activity, node.owes = OWING_ACK, sender.id
            schedule(mac, index, starting(now_ns + SIFS_NS))


@inlined
def report(
    core: Record, air: Air, frame: int, radios: Record, signal: Record, lanes: int, now_ns: int
) -> None:
    """Write the links of these lanes, with `core.outcomes`."""
    power, at = load(signal.power), core.links
    store(core.levels_dbm, where(power > 0, to_db(power) + core.noise_dbm, np.nan))
    while lanes:
        lane, link = lowest(lanes), air.links[np.uint64(at)]
        link.frame, link.time_ns, link.receiver = frame, now_ns, radios.id[lane]
        link.distance, link.outcome = signal.distance[lane], core.outcomes[lane]
        air.power_dbm[np.uint64(at)] = core.levels_dbm[lane]
        lanes, at = lanes & lanes - 1, at + 1
    core.links = at
