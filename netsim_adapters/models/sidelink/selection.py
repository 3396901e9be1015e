"""The choice of resources by sensing: TS 36.213 §14.1.1.6 and TS 38.214 §8.1.4."""

import math

import numpy as np

from netsim_adapters.arrays.parts import Record, compiled, inlined
from netsim_adapters.models.sidelink.state import NONE, PERIODS, PLANNED, Mac, chance


@compiled
def select(mac: Mac, packet: Record, earliest: int, period: int) -> bool:
    """Give the packet its slots and subchannels up to `packet.latest`, if any slot is free."""
    core, node = mac.cores[0], mac.nodes[packet.seat]
    count, best, _ = _survey(mac, packet, earliest, period)
    if core.lte:
        _weigh(mac, packet, earliest, period, count)
    low, high, packet.copies = earliest, packet.latest, 0
    while packet.copies < packet.wanted:
        cell = _pick(core, node, count, best, earliest, (low, high))
        if cell == NONE:
            break
        slot, at = earliest + cell // core.subchannels, packet.copies
        while at and packet.slots[at - 1] > slot:
            packet.slots[at], packet.firsts[at] = packet.slots[at - 1], packet.firsts[at - 1]
            at -= 1
        packet.slots[at], packet.firsts[at] = slot, cell % core.subchannels
        packet.copies += 1
        node.own[slot % core.ring] = PLANNED
        low, high = max(low, slot - core.span), min(high, slot + core.span)
    return packet.copies > 0


@compiled
def reevaluate(mac: Mac, packet: Record, period: int) -> None:
    """Choose again if a resource that is not yet announced is no longer a candidate."""
    core, node = mac.cores[0], mac.nodes[packet.seat]
    level = 0
    for copy in range(packet.copies):
        cell = packet.slots[copy] % core.ring * core.subchannels + packet.firsts[copy]
        for i in range(cell, cell + packet.width):
            level = max(level, mac.booked[packet.seat, i])
    if level == 0:
        return
    for copy in range(packet.copies):
        node.own[packet.slots[copy] % core.ring] = 0
    if level > _survey(mac, packet, packet.slots[0], period)[2]:
        select(mac, packet, packet.slots[0], period)
    for copy in range(packet.copies):
        node.own[packet.slots[copy] % core.ring] = PLANNED


@compiled
def _survey(mac: Mac, packet: Record, earliest: int, period: int) -> tuple[int, int, int]:
    """List the cells at which a candidate begins, raising the threshold until enough remain.

    Returns how many remain, how many had to, and the highest level that is let through.
    """
    core, own = mac.cores[0], mac.nodes[packet.seat].own
    subchannels, levels, slots = core.subchannels, core.levels, packet.latest - earliest + 1
    levels[: slots * subchannels] = 0
    # A reservation of its own must be free in its later turns too.
    for start in range(earliest, core.slot + core.horizon_slots + 1, period or core.ring):
        known = min(slots, core.slot + core.horizon_slots + 1 - start) * subchannels
        ahead = mac.booked[packet.seat, start % core.ring * subchannels :]
        _raise(levels, ahead, min(known, len(ahead)))
        _raise(levels[len(ahead) :], mac.booked[packet.seat], known - len(ahead))
    for _ in range(packet.width - 1):
        for i in range(np.uint64(slots * subchannels - 1)):
            levels[i] = max(levels[i], levels[i + np.uint64(1)])
    core.tally[:] = 0
    total, stride, at = 0, packet.width if core.aligned else 1, earliest % core.ring
    for slot in range(slots):
        cell, last, mark = slot * subchannels, (slot + 1) * subchannels - packet.width, own[at]
        while cell <= last and mark != PLANNED:
            level = levels[np.uint64(cell)] = max(levels[np.uint64(cell)], mark)
            core.candidates[np.uint64(total)] = cell
            if level:
                core.tally[level] += 1
            total, cell = total + 1, cell + stride
        at = at + 1 if at + 1 < core.ring else 0
    needed, limit = math.ceil(core.share * total), 0
    remaining = total - core.tally.sum()
    while remaining < needed:
        limit += 1
        remaining += core.tally[limit]
    count = 0
    for i in range(np.uint64(total)):
        core.candidates[np.uint64(count)] = core.candidates[i]
        count += levels[np.uint32(core.candidates[i])] <= limit
    return count, needed, limit


@inlined
def _raise(levels: np.ndarray, others: np.ndarray, count: int) -> None:
    for i in range(np.uint64(max(count, 0))):
        levels[i] = max(levels[i], others[i])


@compiled
def _weigh(mac: Mac, packet: Record, earliest: int, period: int, count: int) -> None:
    """Each candidate's energy, summed over the same cells of the last second's periods."""
    core, history = mac.cores[0], mac.history[packet.seat]
    period = period or core.horizon_slots
    cells = period * core.subchannels
    sensed = core.sensed[:cells]
    sensed[:] = 0
    for start in range(0, PERIODS * core.horizon_slots * core.subchannels, cells):
        earlier = history[start:]
        for i in range(np.uint64(cells)):
            sensed[i] += earlier[i]
    offset = earliest % period * core.subchannels
    for i in range(np.uint64(count)):
        cell, energy = core.candidates[i] + offset, np.float32(0)
        cell -= cells if cell >= cells else 0
        for k in range(np.uint64(cell), np.uint64(cell + packet.width)):
            energy += sensed[k]
        core.energies[i] = energy


@compiled
def _pick(
    core: Record, node: Record, count: int, best: int, earliest: int, slots: tuple[int, int]
) -> int:
    """A random candidate within `slots`. For LTE it is among the `best` with the least energy."""
    candidates, energies = core.candidates, core.energies
    for tried in range(count):
        other = tried + int(chance(node) * (count - tried))
        candidates[tried], candidates[other] = candidates[other], candidates[tried]
        energies[tried], energies[other] = energies[other], energies[tried]
        slot = earliest + candidates[tried] // core.subchannels
        if not slots[0] <= slot <= slots[1] or node.own[slot % core.ring] == PLANNED:
            continue
        if not core.lte or _rank(energies, count, energies[tried], chance(node)) < best:
            return candidates[tried]
    return NONE


@inlined
def _rank(energies: np.ndarray, count: int, energy: float, luck: float) -> int:
    """Counted, which is quicker than sorting. `luck` decides among equals."""
    lower = equal = 0
    for i in range(np.uint64(count)):
        lower += energies[i] < energy
        equal += energies[i] == energy
    return lower + int(luck * equal)
