"""Whom a transmission reaches, and how strongly. The loops here run once per link."""

import math

import numpy as np

from netsim_adapters.models.ieee80211p.propagation import (
    FADING_DRAWS,
    NEAREST_M,
    far_power,
    mean_power,
    reach_m,
    through_buildings,
)
from netsim_adapters.models.ieee80211p.state import Air, Layer, Mac, Record, Scene, compiled


@compiled
def radiate(mac: Mac, air: Air, scene: Scene, index: int, draw: int) -> None:
    """List a signal for every station above the interference floor or within the horizon."""
    core, sender = mac.core, mac.nodes[index]
    sender.first_signal = core.signal_top
    for layer in (scene.vehicles, scene.roadside):
        starts, _, _, _, left, bottom, cell, columns, rows = layer.grid
        radius = max(core.horizon, reach_m(core, sender, layer.height_gain)) / cell
        x, y = (sender.x - left) / cell, (sender.y - bottom) / cell
        for row in range(_cell(y - radius, rows), _cell(y + radius, rows) + 1):
            aside = max(row - y, y - row - 1, 0.0)
            chord = math.sqrt(max(radius * radius - aside * aside, 0.0))
            first = starts[row * columns + _cell(x - chord, columns)]
            last = starts[row * columns + _cell(x + chord, columns) + 1]
            if first < last:
                _survey(core, sender, layer, scene, first, last)
                _list_signals(mac, air, scene, layer, index, draw, first, last)
    sender.signals = core.signal_top - sender.first_signal


@compiled
def _cell(position: float, cells: int) -> int:
    return int(min(max(position, 0.0), cells - 1))


@compiled
def _survey(
    core: Record, sender: Record, layer: Layer, scene: Scene, first: int, last: int
) -> None:
    """Distances and far-field powers along a row of cells, in a loop that vectorises."""
    xs, ys, gains = layer.grid[2][first:last], layer.grid[3][first:last], layer.gains[first:last]
    x, y, free_space, far = sender.x, sender.y, core.free_space, core.far * sender.height_gain
    for k in range(len(xs)):
        squared = (xs[k] - x) ** 2 + (ys[k] - y) ** 2
        scene.squared[k], scene.powers[k] = squared, far_power(free_space, far * gains[k], squared)


@compiled
def _list_signals(
    mac: Mac, air: Air, scene: Scene, layer: Layer, index: int, draw: int, first: int, last: int
) -> None:
    core, sender, top = mac.core, mac.nodes[index], mac.core.signal_top
    floor, horizon_m2, built_up = core.floor, core.horizon**2, len(scene.walls[1]) > 0
    breakpoint_m2 = max(core.breakpoint_m * sender.height * layer.height, NEAREST_M) ** 2
    members, ids = layer.grid[1][first:last], layer.ids[first:last]
    for k in range(len(members)):
        squared, power = scene.squared[k], scene.powers[k]
        if squared < breakpoint_m2:
            power = mean_power(core, sender, mac.nodes[members[k]], squared)
        if built_up and power >= floor:
            power = through_buildings(core, scene.walls, sender, mac.nodes[members[k]], power)
        signal, audible = air.signals[np.uint64(top)], power >= floor
        signal.node, signal.distance = members[k], math.sqrt(np.float32(squared))
        signal.power = audible * power * air.fading[(draw + ids[k]) & (FADING_DRAWS - 1)]
        top += (audible | (squared <= horizon_m2)) & (members[k] != index)
    core.signal_top = top
