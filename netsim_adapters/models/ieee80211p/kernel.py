"""One step of the model, as a single call that does not hold the GIL. Only this part allocates."""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from netsim_adapters.arrays.disc import FATE
from netsim_adapters.arrays.grid import Floats, build_grid
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.interface import LINK, Rows
from netsim_adapters.models.ieee80211p.events import run_events
from netsim_adapters.models.ieee80211p.membership import match, regroup, see_off, settle_in
from netsim_adapters.models.ieee80211p.queues import expire
from netsim_adapters.models.ieee80211p.state import (
    CATEGORIES,
    NODE,
    SIGNAL,
    Air,
    Layer,
    Mac,
    Scene,
    compiled,
)
from netsim_adapters.propagation.walls import Walls

_CELL_M = 200.0
_FEWEST_SIGNALS = 4096

_allocating = njit(no_cpython_wrapper=True, no_cfunc_wrapper=True)


@kernel(nogil=True)
def simulate(
    cores: Rows,
    nodes: Rows,
    signals: Rows,
    pool: Rows,
    links: Rows,
    fading: NDArray[np.float32],
    walls: Walls,
    stations: Rows,
    frames: Rows,
    order: NDArray[np.intp],
    start_ns: int,
    end_ns: int,
) -> tuple[Rows, Rows, Rows, Rows, Floats]:
    """Returns the nodes and signals to carry over, the links, the drops and the busy ratios.

    `pool` needs room for the frames, and `order` sorts them by time. `links` grows if it must, but
    needs room for the signals on the air and twice the stations.
    """
    core, count = cores[0], len(stations)
    drops = np.empty(core.pool_used + len(frames), FATE)
    core.arrivals = core.links = core.drops = 0

    moves = np.empty(len(nodes), np.int32)
    leavers = match(nodes, stations, moves)
    if leavers or count != len(nodes):
        before, nodes = nodes, np.zeros(count + leavers, NODE)
        regroup(before, nodes, moves, signals)
    mac = Mac(core, nodes, np.empty(len(nodes), np.int32), pool, drops)
    settle_in(mac, stations)
    if leavers:
        see_off(mac, Air(signals, links, fading), count, start_ns)
        mac = Mac(core, nodes[:count], mac.agenda, pool, drops)

    vehicles = _layer(mac.nodes, stations, np.bool_(False))
    roadside = _layer(mac.nodes, stations, np.bool_(True))
    scene = Scene(vehicles, roadside, walls, np.empty(count), np.empty(count))
    while not run_events(mac, Air(signals, links, fading), scene, frames, order, end_ns):
        if core.links + count >= len(links):
            links = _grown(links, core.links)
        else:
            signals = _compacted(mac, signals)

    busy_ratio = np.empty(count)
    _close_step(mac, busy_ratio, start_ns, end_ns)
    return mac.nodes, signals, links[: core.links], drops[: core.drops], busy_ratio


@_allocating
def _layer(nodes: Rows, stations: Rows, roadside: bool) -> Layer:
    members, x, y = np.empty(len(nodes), np.int32), np.empty(len(nodes)), np.empty(len(nodes))
    count, height, height_gain = 0, 0.0, 0.0
    for i in range(len(nodes)):
        if stations[i].roadside == roadside:
            members[count], x[count], y[count] = i, nodes[i].x, nodes[i].y
            count += 1
    grid = build_grid(x[:count], y[:count], _CELL_M)
    ids, gains = np.empty(count, np.int32), np.empty(count)
    for k in range(count):
        grid[1][k] = members[grid[1][k]]  # so that a search finds nodes
        node = nodes[grid[1][k]]
        ids[k], gains[k] = node.id, node.height_gain
        height, height_gain = max(height, node.height), max(height_gain, node.height_gain)
    return Layer(grid, ids, gains, height, height_gain)


@_allocating
def _grown(links: Rows, used: int) -> Rows:
    larger = np.empty(2 * len(links), LINK)
    for i in range(used):
        larger[i] = links[i]
    return larger


@_allocating
def _compacted(mac: Mac, signals: Rows) -> Rows:
    """The signals that are still on the air, with room behind them that stays in the cache."""
    active, live = mac.agenda[: mac.core.events], 0
    for index in active:
        live += mac.nodes[index].signals
    fresh, top = np.empty(_FEWEST_SIGNALS + 3 * live + len(mac.nodes), SIGNAL), 0
    for index in active:
        node = mac.nodes[index]
        for k in range(node.signals):
            fresh[top + k] = signals[node.first_signal + k]
        node.first_signal = top
        top += node.signals
    mac.core.signal_top = top
    return fresh


@compiled
def _close_step(mac: Mac, busy_ratio: Floats, start_ns: int, end_ns: int) -> None:
    for i in range(len(mac.nodes)):
        node = mac.nodes[i]
        unfinished_ns = end_ns - node.busy_since_ns if node.busy else 0
        busy_ratio[i] = (node.busy_ns + unfinished_ns) / max(end_ns - start_ns, 1)
        node.busy_ns = -unfinished_ns  # the whole period is added when it ends
        for category in range(CATEGORIES):
            if node.queued[category]:
                expire(mac, node, category, end_ns)
