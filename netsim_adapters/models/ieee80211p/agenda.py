"""The event queue: a binary heap of the stations, each with its one next event.

`due` is twice the time, plus one for the start of a transmission, so that at any instant what ends
comes before what starts. Further ties go to the lower station id.
"""

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.parts import compiled, inlined, wide
from netsim_adapters.interface import Rows
from netsim_adapters.models.ieee80211p.state import NONE, Mac


@compiled
def ending(time_ns: int) -> int:
    return 2 * time_ns


@compiled
def starting(time_ns: int) -> int:
    return 2 * time_ns + 1


@inlined
def schedule(mac: Mac, index: int, due: int) -> None:
    """Set a station's next event, in place of any that it had."""
    node = mac.nodes[index]
    node.due = due
    if node.place == NONE:
        node.place = mac.core.events
        mac.core.events += 1
    _settle(mac.nodes, mac.agenda[: mac.core.events], index, wide(node.place))


@inlined
def cancel(mac: Mac, index: int) -> None:
    place = wide(mac.nodes[index].place)
    if place != NONE:
        mac.nodes[index].place = NONE
        mac.core.events -= 1
        if place < mac.core.events:
            _settle(
                mac.nodes, mac.agenda[: mac.core.events], wide(mac.agenda[mac.core.events]), place
            )


@compiled
def _settle(nodes: Rows, heap: NDArray[np.int32], index: int, place: int) -> None:
    """Put a station into the hole at `place`, moved up or down to where it belongs."""
    due, size = nodes[index].due, len(heap)
    while place > 0:
        parent = heap[(place - 1) >> 1]
        if _before(nodes[parent].due, parent, due, index):
            break
        heap[place], nodes[parent].place = parent, place
        place = (place - 1) >> 1
    while 2 * place + 1 < size:
        below = 2 * place + 1
        left, right = heap[below], heap[min(below + 1, size - 1)]
        below += _before(nodes[right].due, right, nodes[left].due, left)
        child = heap[below]
        if _before(due, index, nodes[child].due, child):
            break
        heap[place], nodes[child].place = child, place
        place = below
    heap[place], nodes[index].place = index, place


@compiled
def _before(due: int, index: int, other_due: int, other: int) -> bool:
    return (due < other_due) | ((due == other_due) & (index < other))
