"""Transmissions: how they add up at the receivers, sixteen at a time.

A receiver locks on the first frame that it detects. The medium is busy while it sends or is locked,
and while the sum of all signals is above the carrier sense threshold.
"""

import numpy as np

from netsim_adapters.arrays.keyed import mix
from netsim_adapters.arrays.lanes import Lanes, convert, load, lowest, most, store, where
from netsim_adapters.arrays.parts import Record, compiled, inlined, wide
from netsim_adapters.models.ieee80211p.agenda import ending, schedule
from netsim_adapters.models.ieee80211p.edca import DETECTION_NS, contend, freeze
from netsim_adapters.models.ieee80211p.reception import settle
from netsim_adapters.models.ieee80211p.state import Air, Mac, radios_of
from netsim_adapters.propagation.coverage import radiate
from netsim_adapters.propagation.medium import Medium


@inlined
def start_transmission(
    mac: Mac, air: Air, medium: Medium, index: int, now_ns: int, airtime_ns: int
) -> None:
    core, sender = mac.core, mac.nodes[index]
    own, lane = radios_of(mac, sender), sender.lane
    own.sending, own.locked = own.sending | 1 << lane, own.locked & ~(1 << lane)
    sender.sent_from_ns, own.sent_until_ns[lane] = now_ns, now_ns + airtime_ns
    _occupy(mac, own, 1 << lane, now_ns)
    schedule(mac, index, ending(now_ns + airtime_ns))
    first = sender.first_signal = core.signal_top
    core.signal_top = radiate(medium, index, mix(_key(core, sender), 0), air.signals, first)
    sender.signals, core.on_air = core.signal_top - first, core.on_air + 1
    for at in range(first, core.signal_top):
        signal = air.signals[np.uint64(at)]
        radios, power = mac.radios[np.uint64(signal.block)], load(signal.power)
        total = load(radios.power) + convert(power, np.float64)
        store(radios.power, total)
        store(radios.peak, most(load(radios.peak), total))
        detected = (power >= core.sensitivity) & ~radios.sending
        if detected:
            _lock(radios, detected, sender.id, power, now_ns)
        _occupy(mac, radios, radios.locked | (total >= core.carrier_sense), now_ns)


@inlined
def _lock(radios: Record, detected: int, sender: int, power: Lanes, now_ns: int) -> None:
    """Of the frames that begin too close together to tell, the strongest wins."""
    since_ns, free = load(radios.locked_ns), detected & ~radios.locked
    won = free | detected & (since_ns > now_ns - DETECTION_NS) & (power > load(radios.locked_power))
    radios.locked |= won
    store(radios.locked_ns, where(free, now_ns, since_ns))
    store(radios.locked_on, where(won, sender, load(radios.locked_on)))
    store(radios.locked_power, where(won, power, load(radios.locked_power)))
    store(radios.peak, where(won, load(radios.power), load(radios.peak)))


@inlined
def _occupy(mac: Mac, radios: Record, busy: int, now_ns: int) -> None:
    fresh = busy & ~radios.busy
    if fresh:
        radios.busy |= fresh
        store(radios.busy_since_ns, where(fresh, now_ns, load(radios.busy_since_ns)))
        waiting = fresh & radios.backlog
        while waiting:
            freeze(mac, wide(radios.index[lowest(waiting)]), now_ns)
            waiting &= waiting - 1


@inlined
def _key(core: Record, sender: Record) -> int:
    """Keys every draw of a transmission, so that none depends on the length of the steps."""
    return mix(mix(core.seed, sender.sent_from_ns), wide(sender.id))


@compiled
def end_transmission(mac: Mac, air: Air, index: int, now_ns: int, complete: int) -> None:
    """Take a transmission off the air, and settle it at every station."""
    core, sender = mac.core, mac.nodes[index]
    key = _key(core, sender)
    for at in range(sender.first_signal, sender.first_signal + sender.signals):
        signal = air.signals[np.uint64(at)]
        radios = mac.radios[np.uint64(signal.block)]
        store(radios.power, load(radios.power) - convert(load(signal.power), np.float64))
        settle(mac, air, sender, signal, key, now_ns, complete)
        _vacate(mac, radios, now_ns)
    own, lane = radios_of(mac, sender), sender.lane
    own.sending, sender.signals = own.sending & ~(1 << lane), 0
    _vacate(mac, own, now_ns)
    core.on_air -= 1
    if core.on_air == 0:
        core.signal_top = 0


@inlined
def _vacate(mac: Mac, radios: Record, now_ns: int) -> None:
    cleared = radios.busy & ~radios.sending & ~radios.locked
    cleared &= load(radios.power) < mac.core.carrier_sense
    if cleared:
        radios.busy &= ~cleared
        store(radios.idle_since_ns, where(cleared, now_ns, load(radios.idle_since_ns)))
        spent_ns = where(cleared, now_ns - load(radios.busy_since_ns), 0)
        store(radios.busy_ns, load(radios.busy_ns) + spent_ns)
        waiting = cleared & radios.backlog
        while waiting:
            contend(mac, wide(radios.index[lowest(waiting)]), now_ns)
            waiting &= waiting - 1
