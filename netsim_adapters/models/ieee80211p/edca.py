"""Channel access: EDCA of IEEE 802.11, with the timing of a 10 MHz channel.

Back-off counters are not ticked. They hold what was left when the medium last became idle, and are
brought up to date when it becomes busy again.
"""

from netsim_adapters.arrays.keyed import mix
from netsim_adapters.arrays.parts import Record, compiled, inlined, wide
from netsim_adapters.arrays.rows import NEVER
from netsim_adapters.interface import Outcome
from netsim_adapters.models.ieee80211p.agenda import cancel, schedule, starting
from netsim_adapters.models.ieee80211p.queues import (
    WINDOW_MAX,
    WINDOW_MIN,
    admit,
    dequeue,
    drop,
    enqueue,
    expire,
    release,
)
from netsim_adapters.models.ieee80211p.state import (
    CATEGORIES,
    CONTENDING,
    NONE,
    Mac,
    is_busy,
    note_backlog,
    radios_of,
)

SLOT_NS = 13_000
SIFS_NS = 32_000
DETECTION_NS = 8_000  # aCCATime: a frame younger than this has not been noticed yet
AIFS_NS = tuple(SIFS_NS + slots * SLOT_NS for slots in (2, 3, 6, 9))


@compiled
def hand_over(mac: Mac, index: int, frame: Record) -> None:
    """A frame arrives from the layer above."""
    node, now_ns = mac.nodes[index], frame.time_ns
    at = admit(mac, frame)
    category = wide(mac.pool[at].category)
    expire(mac, node, category, now_ns)
    if node.queued[category] >= mac.core.queue_length:
        drop(mac, node, at, Outcome.QUEUE.value, now_ns)
        return
    fresh = node.queued[category] == 0 and node.backoff[category] == 0
    enqueue(mac, node, at)
    if fresh and is_busy(mac, node) and _seems_clear(mac, node, category, now_ns):
        node.winners = 1 << category
        schedule(mac, index, starting(now_ns))
    elif fresh and (is_busy(mac, node) or now_ns < node.reserved_ns):
        _draw_backoff(mac, node, category, now_ns)
    contend(mac, index, now_ns)


@inlined
def _seems_clear(mac: Mac, node: Record, category: int, now_ns: int) -> bool:
    radios, lane = radios_of(mac, node), node.lane
    unnoticed = now_ns < radios.busy_since_ns[lane] + DETECTION_NS and node.place == NONE
    return unnoticed and _counting_from_ns(mac, node, category) <= now_ns


@inlined
def _counting_from_ns(mac: Mac, node: Record, category: int) -> int:
    radios, lane = radios_of(mac, node), node.lane
    return max(radios.idle_since_ns[lane], node.reserved_ns) + AIFS_NS[category]


@inlined
def _draw_backoff(mac: Mac, node: Record, category: int, now_ns: int) -> None:
    key = mix(mix(mac.core.seed, now_ns), -1 - (node.id * CATEGORIES + category))
    node.backoff[category] = key & node.window[category]  # a window is a power of two less one
    note_backlog(mac, node)


@compiled
def contend(mac: Mac, index: int, now_ns: int) -> None:
    """If the station may count down, plan its next transmission."""
    node = mac.nodes[index]
    if is_busy(mac, node) or node.activity != CONTENDING:
        return
    first_ns, winners = NEVER, 0
    for category in range(CATEGORIES):
        if node.queued[category]:
            at_ns = _counting_from_ns(mac, node, category) + node.backoff[category] * SLOT_NS
            at_ns = max(at_ns, now_ns)
            if at_ns < first_ns:
                first_ns, winners = at_ns, 0
            if at_ns == first_ns:
                winners |= 1 << category
    if winners:
        node.winners = winners
        schedule(mac, index, starting(first_ns))


@compiled
def freeze(mac: Mac, index: int, now_ns: int) -> None:
    """The medium has become busy: stop the counters, unless it is too late to hold back."""
    node = mac.nodes[index]
    radios, lane = radios_of(mac, node), node.lane
    radios.backlog &= ~(1 << lane)
    for category in range(CATEGORIES):
        waited_ns = now_ns - _counting_from_ns(mac, node, category)
        if waited_ns >= 0:  # EDCA counts at the slot boundary that ends the AIFS, too
            node.backoff[category] = max(node.backoff[category] - 1 - waited_ns // SLOT_NS, 0)
        radios.backlog |= (node.backoff[category] + node.queued[category] > 0) << lane
    if node.activity == CONTENDING and node.due >= starting(now_ns + DETECTION_NS):
        cancel(mac, index)


@compiled
def take_winner(mac: Mac, node: Record, now_ns: int) -> int:
    """The frame to send now that a back-off has ended, or NONE if it has expired meanwhile."""
    for category in range(CATEGORIES):
        if node.winners >> category & 1:
            node.winners ^= 1 << category
            expire(mac, node, category, now_ns)
            if node.queued[category]:
                return dequeue(mac, node, category)
    return NONE


@compiled
def defer_losers(mac: Mac, node: Record, now_ns: int) -> None:
    """Lower categories that were due at the same time back off as after a collision."""
    for category in range(CATEGORIES):
        if node.winners >> category & 1:
            expire(mac, node, category, now_ns)
            if node.queued[category]:
                node.window[category] = min(2 * node.window[category] + 1, WINDOW_MAX[category])
                _draw_backoff(mac, node, category, now_ns)


@compiled
def conclude(mac: Mac, node: Record, success: bool, now_ns: int) -> None:
    """End an attempt: let the frame go or queue it again, and back off in any case."""
    at = wide(node.frame)
    entry = mac.pool[at]
    category = wide(entry.category)
    node.frame, node.activity = NONE, CONTENDING
    window = WINDOW_MIN[category]
    if success:
        release(mac, at)
    elif entry.attempts > mac.core.retries:
        drop(mac, node, at, wide(entry.outcome), now_ns)
    elif entry.expiry_ns < now_ns:
        drop(mac, node, at, Outcome.EXPIRED.value, now_ns)
    else:
        window = min(2 * node.window[category] + 1, WINDOW_MAX[category])
        enqueue(mac, node, at)
    node.window[category] = window
    _draw_backoff(mac, node, category, now_ns)
