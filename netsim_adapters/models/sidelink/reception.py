"""One transmission at all its receivers, sixteen at a time."""

import numpy as np

from netsim_adapters.arrays.keyed import mix
from netsim_adapters.arrays.lanes import full, load, lowest, most, store, where
from netsim_adapters.arrays.parts import Record, compiled
from netsim_adapters.arrays.powers import to_db
from netsim_adapters.interface import Outcome
from netsim_adapters.models.sidelink.sensing import first_cell
from netsim_adapters.models.sidelink.state import DRAWS, Air, Books, Mac
from netsim_adapters.propagation.coverage import weaknesses
from netsim_adapters.propagation.medium import Medium


@compiled
def add_energy(mac: Mac, air: Air, packet: Record, signals: np.ndarray) -> None:
    """In its own subchannels, and what it leaks into the others."""
    core = mac.cores[0]
    shares = core.shares[mac.formats[packet.format].width - 1, packet.firsts[packet.copy]]
    first = first_cell(core, core.slot)
    for at in range(packet.first_signal, packet.end_signal):
        power, cells = load(signals[at].power), air.energy[signals[at].block, first:]
        for k in range(np.uint64(core.subchannels)):
            store(cells[k], load(cells[k]) + power * shares[k])


@compiled
def measure_sinr(mac: Mac, air: Air, packet: Record, books: Books) -> None:
    """It is 0 at a station that is sending, or at which the signal is too weak to detect."""
    core, form = mac.cores[0], mac.formats[packet.format]
    first = first_cell(core, core.slot) + packet.firsts[packet.copy]
    for at in range(packet.first_signal, packet.end_signal):
        signal = books.signals[at]
        power, cells = load(signal.power), air.energy[signal.block, first:]
        others = 0 - power
        for k in range(np.uint64(form.width)):
            others = others + load(cells[k])
        listening = (power >= core.sensitivity) & ~air.sending[signal.block]
        store(books.sinrs[at], where(listening, power / (most(others, 0) + form.noise), 0))


@compiled
def report_broadcast(mac: Mac, air: Air, medium: Medium, packet: Record, books: Books) -> None:
    """The rows of a frame that has this one transmission."""
    core, form = mac.cores[0], mac.formats[packet.format]
    key, time_ns = mix(core.seed, packet.id), (core.slot + 1) * core.slot_ns
    frame, count = packet.id, np.uint64(core.links)
    for at in range(packet.first_signal, packet.end_signal):
        signal = books.signals[at]
        power, ids = load(signal.power), medium.sites[signal.block].id
        needed = load(core.needs[mix(key, signal.block) & (DRAWS - 1) :]) * form.sinr
        received = load(books.sinrs[at]) >= needed
        listed = (received | (load(signal.distance) <= core.horizon)) & signal.listed
        if not listed:
            continue
        outcome = where(received, Outcome.RECEIVED.value, full(Outcome.COLLISION.value, np.int32))
        outcome = where(~received & (power < needed * form.noise), Outcome.NOISE.value, outcome)
        outcome = where(air.sending[signal.block], Outcome.HALF_DUPLEX.value, outcome)
        outcome = where(power < core.sensitivity, weaknesses(signal), outcome)
        store(core.lane_numbers, outcome)
        store(core.lane_values, where(power > 0, to_db(power) + core.unit_dbm, np.nan))
        while listed:
            lane, link = lowest(listed), books.links[count]
            listed &= listed - 1
            link.frame, link.time_ns, link.receiver = frame, time_ns, ids[lane]
            link.distance, link.outcome = signal.distance[lane], core.lane_numbers[lane]
            books.power_dbm[count] = core.lane_values[lane]
            count += np.uint64(1)
    core.links = count
