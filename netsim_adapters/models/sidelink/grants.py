"""Semi-persistent scheduling: TS 36.321 §5.14.1.1 and TS 38.321 §5.22.1.

The standards leave the period to the station. Here each message type has its own, which follows
the type's intervals once two in a row agree.
"""

import math

from netsim_adapters.arrays.parts import Record, compiled, inlined
from netsim_adapters.models.sidelink.state import FLOWS, PERIODS, PLANNED, chance

_TOLERANCE = 0.2  # of an interval, since an app's messages leave some milliseconds apart
_SHORTEST_PERIOD = 4  # slots


@compiled
def follow_rhythm(core: Record, flow: Record) -> bool:
    """Note a frame's arrival, and return whether its type should have a reservation."""
    longest, interval = core.horizon_slots, core.slot + 1 - flow.last_slot
    silent = flow.last_slot == 0 or interval > PERIODS * longest
    regular = not silent and abs(interval - flow.interval) <= _TOLERANCE * interval
    regular &= interval >= _SHORTEST_PERIOD
    period = longest if silent else _period_for(core, interval) if regular else flow.period
    if silent or abs(period - flow.period) > _TOLERANCE * period:
        flow.period, flow.counter = period, 0
    flow.last_slot, flow.interval = core.slot + 1, interval
    if core.only_regular:
        return flow.counter > 0 or (regular and interval <= (1 + _TOLERANCE) * longest)
    return not silent


@inlined
def _period_for(core: Record, interval: int) -> int:
    if interval >= (1 - _TOLERANCE / 2) * core.horizon_slots:
        return core.horizon_slots
    if core.lte:
        return 50 if interval >= 45 else 20
    return interval


@compiled
def may_reserve(core: Record, node: Record, flow: Record) -> bool:
    """A station has few reservations. A much more frequent type takes over that of a rare one."""
    held, rarest = 0, flow
    for k in range(FLOWS):
        other = node.flows[k]
        if core.slot - other.last_slot > PERIODS * core.horizon_slots:
            other.counter = 0
        if other.counter:
            held += 1
            rarest = other if other.interval > rarest.interval else rarest
    if held >= core.reservations and rarest.interval > 1.5 * flow.interval:
        rarest.counter = 0
        return True
    return held < core.reservations


@compiled
def take_turn(core: Record, node: Record, flow: Record, packet: Record, earliest: int) -> bool:
    """Give the packet the reservation's next turn, unless that is too small, late or taken."""
    unused = max(-((flow.slots[0] - earliest) // flow.period), 0) * flow.period
    copies = min(flow.copies, packet.wanted)
    if packet.width > flow.width or flow.slots[copies - 1] + unused > packet.latest:
        return False
    for copy in range(copies):
        if node.own[(flow.slots[copy] + unused) % core.ring] == PLANNED:
            return False
    for copy in range(flow.copies):
        packet.slots[copy], packet.firsts[copy] = flow.slots[copy] + unused, flow.firsts[copy]
        flow.slots[copy] += unused + flow.period
    for copy in range(copies):
        node.own[packet.slots[copy] % core.ring] = PLANNED
    packet.copies, packet.width = copies, flow.width
    return True


@inlined
def reserve(flow: Record, packet: Record) -> None:
    """The packet's resources come round again each period."""
    flow.width, flow.copies = packet.width, packet.copies
    for copy in range(packet.copies):
        flow.slots[copy], flow.firsts[copy] = packet.slots[copy] + flow.period, packet.firsts[copy]


@inlined
def draw_counter(core: Record, node: Record, flow: Record) -> None:
    factor = math.ceil(core.horizon_slots / max(core.horizon_slots // 5, flow.period))
    flow.counter = 5 * factor + int(chance(node) * (10 * factor + 1))


@inlined
def count_down(core: Record, node: Record, flow: Record, packet: Record) -> None:
    """The last packet of a reservation announces no further turn."""
    flow.counter -= 1
    if flow.counter == 0 and chance(node) < core.keep:
        draw_counter(core, node, flow)
    packet.period = flow.period if flow.counter else 0
