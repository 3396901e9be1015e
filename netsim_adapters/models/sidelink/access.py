"""From a frame's arrival to its place in the calendar."""

from netsim_adapters.arrays.parts import Record, compiled, inlined, wide
from netsim_adapters.arrays.rows import expiry_ns
from netsim_adapters.interface import BROADCAST, Outcome
from netsim_adapters.models.sidelink import grants
from netsim_adapters.models.sidelink.selection import reevaluate, select
from netsim_adapters.models.sidelink.sensing import catch_up
from netsim_adapters.models.sidelink.state import CLASSES, FLOWS, NONE, PERIODS, Air, Mac

SCHEDULED = Outcome.RECEIVED.value
"""In place of a cause of loss."""

_PROCESSING = 2  # the earliest slot after a frame's own, so that a whole one lies between


@compiled
def admit(mac: Mac, air: Air, packet: Record, frame: Record, lane: int) -> int:
    """Fill in the packet and find its resources. Returns SCHEDULED, or why it is dropped."""
    core, node = mac.cores[0], mac.nodes[packet.seat]
    flow = node.flows[frame.kind % FLOWS]
    segments = _choose_format(mac, packet, wide(frame.size))
    periodic = frame.target == BROADCAST and segments == 1 and core.reservations > 0
    periodic = periodic and grants.follow_rhythm(core, flow)
    packet.last_slot = expiry_ns(frame) // core.slot_ns
    packet.window = max(core.budget // segments, min(core.budget, core.horizon_slots // 5))
    if node.pending >= core.queue_length:
        return Outcome.QUEUE.value
    cells = packet.width * segments
    packet.wanted = _copies_allowed(core, node, wide(frame.traffic_class), cells)
    if packet.wanted == 0:
        return Outcome.DCC.value
    outcome = schedule(mac, air, packet, lane, frame.kind % FLOWS if periodic else NONE)
    if outcome == SCHEDULED:
        node.pending += 1
        period = core.slot // core.horizon_slots % PERIODS
        node.used[period, frame.traffic_class] += cells * packet.copies
    return outcome


@inlined
def _choose_format(mac: Mac, packet: Record, size: int) -> int:
    """A frame that no slot can hold goes in equal segments, and needs them all."""
    packet.segments = max(-(-size // mac.formats[-1].size), 1)
    packet.format = 0
    while mac.formats[packet.format].size * packet.segments < size:
        packet.format += 1
    packet.width = mac.formats[packet.format].width
    return packet.segments


@inlined
def _copies_allowed(core: Record, node: Record, traffic_class: int, cells: int) -> int:
    """The occupancy limit counts a class and the less urgent ones, over a second."""
    passed = 0
    for step in core.busy_steps:
        passed += node.busy_ratio > step
    limit = core.limits[traffic_class, passed]
    if limit >= 1:
        return core.copies
    room = limit * PERIODS * core.horizon_slots * core.subchannels
    for period in range(PERIODS):
        for other in range(traffic_class, CLASSES):
            room -= node.used[period, other]
    return min(max(int(room / cells + 1e-9), 0), core.copies)


@compiled
def schedule(mac: Mac, air: Air, packet: Record, lane: int, kind: int) -> int:
    """Resources for the packet's next segment: of the flow `kind`, or for this once if NONE."""
    core, node = mac.cores[0], mac.nodes[packet.seat]
    flow, earliest = node.flows[max(kind, 0)], core.slot + _PROCESSING
    reserving = kind != NONE and (flow.counter > 0 or grants.may_reserve(core, node, flow))
    window = min(packet.window, flow.period) if reserving else packet.window
    packet.latest = min(core.slot + window, packet.last_slot)
    packet.copy, packet.period, packet.flow, packet.checking = 0, 0, NONE, False
    if packet.latest < earliest:
        return Outcome.EXPIRED.value
    if reserving and flow.counter:
        if grants.take_turn(core, node, flow, packet, earliest):
            grants.count_down(core, node, flow, packet)
            return SCHEDULED
        reserving = flow.slots[0] - flow.period < earliest  # else another frame waits for it
    if core.lte:
        catch_up(mac, air, lane)
    if not select(mac, packet, earliest, flow.period if reserving else 0):
        return Outcome.QUEUE.value
    if reserving:
        packet.flow = kind
        grants.reserve(flow, packet)
        grants.draw_counter(core, node, flow)
        grants.count_down(core, node, flow, packet)
    packet.checking = 0 < core.check_ahead < packet.slots[0] - core.slot
    return SCHEDULED


@compiled
def check_again(mac: Mac, packet: Record) -> None:
    """NR's re-evaluation, shortly before the first copy. A new reservation moves with it."""
    flow = mac.nodes[packet.seat].flows[max(packet.flow, 0)]
    starts = packet.flow != NONE and flow.slots[0] == packet.slots[0] + flow.period
    reevaluate(mac, packet, packet.period)
    packet.checking = False
    if starts:
        grants.reserve(flow, packet)


@inlined
def enter(mac: Mac, index: int) -> None:
    """Put a packet's next event into the calendar."""
    core, packet = mac.cores[0], mac.packets[index]
    at = (packet.slots[packet.copy] - packet.checking * core.check_ahead) % core.ring
    packet.next, core.calendar[at] = core.calendar[at], index
