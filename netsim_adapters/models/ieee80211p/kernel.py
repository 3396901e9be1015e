"""One step of the model, as a single call that does not hold the GIL. Only this part allocates."""

import numpy as np
from numpy.typing import NDArray

from netsim_adapters.arrays.disc import FATE
from netsim_adapters.arrays.grid import Floats
from netsim_adapters.arrays.kernels import kernel
from netsim_adapters.arrays.lanes import WIDTH
from netsim_adapters.arrays.parts import allocating, compiled
from netsim_adapters.interface import LINK, Rows
from netsim_adapters.models.ieee80211p.events import run_events
from netsim_adapters.models.ieee80211p.membership import match, redirect, regroup, see_off
from netsim_adapters.models.ieee80211p.queues import expire
from netsim_adapters.models.ieee80211p.state import CATEGORIES, NONE, Air, Mac, radios_of
from netsim_adapters.propagation.medium import SIGNALS, Medium

_FEWEST_SIGNALS = 256

Members = tuple[Rows, Rows, NDArray[np.int32]]
"""The nodes, radios and agenda of `Mac`."""


@kernel(nogil=True)
def simulate(
    air: Air,
    cores: Rows,
    pool: Rows,
    before: Members,
    members: Members,
    regrouped: bool,
    medium: Medium,
    stations: Rows,
    frames: Rows,
    order: NDArray[np.intp],
    start_ns: int,
    end_ns: int,
) -> tuple[Air, Rows, Floats]:
    """Returns the signals to carry over with the step's links, the drops and the busy ratios.

    If `regrouped`, `members` holds zeros and takes over from `before`. `pool` needs room for the
    frames, and `order` sorts them by time. The links grow if they must, but need room for the
    signals on the air and twice the stations.
    """
    core = cores[0]
    drops = np.empty(core.pool_used + len(frames), FATE)
    core.arrivals = core.links = core.drops = 0
    mac = Mac(core, members[0], members[1], members[2], pool, drops)
    if regrouped:
        old = Mac(core, before[0], before[1], before[2], pool, drops)
        air = Air(_taken_over(old, mac, air, medium, stations, start_ns), air.links, air.power_dbm)
    _open_step(mac.nodes, stations)

    while not run_events(mac, air, medium, frames, order, end_ns):
        if core.links + len(stations) >= len(air.links):
            air = _grown(air, core.links)
        else:
            air = Air(_compacted(mac, air.signals), air.links, air.power_dbm)

    busy_ratio = np.empty(len(stations))
    _close_step(mac, busy_ratio, start_ns, end_ns)
    air = Air(air.signals, air.links[: core.links], air.power_dbm[: core.links])
    return air, drops[: core.drops], busy_ratio


@allocating
def _taken_over(old: Mac, new: Mac, air: Air, medium: Medium, stations: Rows, now_ns: int) -> Rows:
    """Returns the signals."""
    moves = np.empty(len(old.nodes), np.int32)
    match(old.nodes, stations, moves)
    see_off(old, air, moves, now_ns)
    regroup(old, new, moves, medium)
    if new.core.on_air == 0:
        return air.signals
    room, signal_of = _FEWEST_SIGNALS, np.empty(len(new.radios), np.int32)
    for index in new.agenda[: new.core.events]:
        room += min(WIDTH * new.nodes[index].signals, len(new.radios))
    for block in range(len(signal_of)):
        signal_of[block] = NONE
    signals = np.zeros(room, SIGNALS)
    redirect(old.radios, new, moves, air.signals, signals, signal_of)
    return signals


@allocating
def _grown(air: Air, used: int) -> Air:
    room = 2 * len(air.links)
    larger = Air(air.signals, np.empty(room, LINK), np.empty(room, np.float32))
    for i in range(used):
        larger.links[i], larger.power_dbm[i] = air.links[i], air.power_dbm[i]
    return larger


@allocating
def _compacted(mac: Mac, signals: Rows) -> Rows:
    """The signals that are still on the air, with room behind them that stays in the cache."""
    active, live = mac.agenda[: mac.core.events], 0
    for index in active:
        live += mac.nodes[index].signals
    fresh, top = np.empty(_FEWEST_SIGNALS + 5 * live + len(mac.radios), SIGNALS), 0
    for index in active:
        node = mac.nodes[index]
        for k in range(node.signals):
            fresh[top + k] = signals[node.first_signal + k]
        node.first_signal = top
        top += node.signals
    mac.core.signal_top = top
    return fresh


@compiled
def _open_step(nodes: Rows, stations: Rows) -> None:
    for i in range(len(nodes)):
        nodes[i].id, nodes[i].x, nodes[i].y = stations[i].id, stations[i].x, stations[i].y


@compiled
def _close_step(mac: Mac, busy_ratio: Floats, start_ns: int, end_ns: int) -> None:
    for i in range(len(mac.nodes)):
        node = mac.nodes[i]
        radios, lane = radios_of(mac, node), node.lane
        unfinished_ns = (end_ns - radios.busy_since_ns[lane]) * (radios.busy >> lane & 1)
        busy_ratio[i] = (radios.busy_ns[lane] + unfinished_ns) / max(end_ns - start_ns, 1)
        radios.busy_ns[lane] = -unfinished_ns  # the whole period is added when it ends
        for category in range(CATEGORIES):
            if node.queued[category]:
                expire(mac, node, category, end_ns)
