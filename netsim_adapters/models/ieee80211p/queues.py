"""The transmit queues: one list per station and access category, linked through a shared pool."""

from netsim_adapters.arrays.parts import Record, compiled, wide
from netsim_adapters.arrays.rows import expiry_ns
from netsim_adapters.interface import Outcome
from netsim_adapters.models.airtime import airtime_ns
from netsim_adapters.models.ieee80211p.state import CATEGORIES, NONE, Mac, note_backlog

WINDOW_MIN = (3, 7, 15, 15)  # voice, video, best effort, background, outside the context of a BSS
WINDOW_MAX = (7, 15, 1023, 1023)


@compiled
def admit(mac: Mac, frame: Record) -> int:
    """Give a frame an entry of the pool."""
    core = mac.core
    if core.pool_free == NONE:
        at = core.pool_top
        core.pool_top += 1
    else:
        at = core.pool_free
        core.pool_free = mac.pool[at].next
    core.pool_used += 1
    entry = mac.pool[at]
    entry.id, entry.target, entry.expiry_ns = frame.id, frame.target, expiry_ns(frame)
    entry.airtime_ns = airtime_ns(wide(frame["size"]), core.data_rate_mbps)
    entry.exposure = max(frame["size"] * core.exposure_per_byte, 1)
    entry.category = min(frame.traffic_class, CATEGORIES - 1)
    entry.attempts, entry.outcome = 0, Outcome.UNKNOWN.value
    return at


@compiled
def enqueue(mac: Mac, node: Record, at: int) -> None:
    """A new frame goes to the back, and one to be retried to the front."""
    entry = mac.pool[at]
    category = entry.category
    if entry.attempts or node.head[category] == NONE:
        entry.next, node.head[category] = node.head[category], at
    else:
        last = node.head[category]
        while mac.pool[last].next != NONE:
            last = mac.pool[last].next
        entry.next, mac.pool[last].next = NONE, at
    node.queued[category] += 1
    note_backlog(mac, node)


@compiled
def dequeue(mac: Mac, node: Record, category: int) -> int:
    at = wide(node.head[category])
    node.head[category] = mac.pool[at].next
    node.queued[category] -= 1
    return at


@compiled
def release(mac: Mac, at: int) -> None:
    mac.pool[at].next, mac.core.pool_free = mac.core.pool_free, at
    mac.core.pool_used -= 1


@compiled
def drop(mac: Mac, node: Record, at: int, outcome: int, time_ns: int) -> None:
    """Give a frame up. A unicast that arrived and only lacks its acknowledgement is no loss."""
    entry = mac.pool[at]
    if entry.outcome != Outcome.RECEIVED.value:
        fate = mac.drops[mac.core.drops]
        mac.core.drops += 1
        fate.frame, fate.target, fate.outcome = entry.id, entry.target, outcome
        fate.time_ns, fate.sender, fate.x, fate.y = time_ns, node.id, node.x, node.y
    release(mac, at)


@compiled
def expire(mac: Mac, node: Record, category: int, now_ns: int) -> None:
    """Drop the frames of a queue whose lifetime ended before now."""
    before, at = NONE, wide(node.head[category])
    while at != NONE:
        entry = mac.pool[at]
        after = wide(entry.next)
        if entry.expiry_ns >= now_ns:
            before = at
        else:
            if before == NONE:
                node.head[category] = after
            else:
                mac.pool[before].next = after
            node.queued[category] -= 1
            if entry.attempts:
                node.window[category] = WINDOW_MIN[category]
            drop(mac, node, at, Outcome.EXPIRED.value, entry.expiry_ns)
        at = after
