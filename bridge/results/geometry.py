"""The map as tables, so that a run folder can be drawn without the scenario's files."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from bridge.api.road import Map
from bridge.results.tables import Tables


def write_map(tables: Tables, network: Map, buildings: Sequence[NDArray[np.float64]]) -> None:
    for lane in network.lanes.values():
        x, y = map(list, zip(*lane.shape, strict=True))
        tables.add("lanes", lane.id, lane.edge, lane.internal, lane.width, lane.length, x, y)
    for road in network.roads.values():
        border = []
        for edge in road.edges:
            lanes, start = network.edges[edge], road.start_of(edge)
            shape = np.array(lanes[-1].shape)
            along = np.append(0, np.hypot(*np.diff(shape, axis=0).T).cumsum())
            left = -0.5 if network.left_hand else len(lanes) - 0.5
            for share in along / (along[-1] or 1):
                border.append(road.point(start + 0.9999 * share * lanes[-1].length, left))
        count = max(len(network.edges[edge]) for edge in road.edges)
        width = max(sum(lane.width for lane in network.edges[edge]) for edge in road.edges)
        x, y = ([float(value) for value in values] for values in zip(*border, strict=True))
        tables.add("roads", road.name, count, width, x, y)
    for outline in buildings:
        tables.add("buildings", *outline.T.tolist())
