"""What the map says of each lane: where it ends, and which lanes lie beside it."""

import math
from collections.abc import Sequence
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from apps.common.lanes import onward
from bridge import Lane, Map, Road

LANE = np.dtype(
    [
        ("known", np.bool_),
        ("number", np.int64),
        ("width", np.float64),
        ("strand", np.int64),  # the same for lanes that lead into one another, from 1
        ("reach", np.float64),  # from its start to where the strand ends short of the road's end
        ("way_out", np.int64),  # the side of the lane that reaches farthest
        ("end", np.float64, 2),  # the strand's last point
        ("beside", np.int64, 3),  # the rows of the lanes at the sides 0, 1 and -1
    ]
)


class LaneTable:
    """Row 0 stands for every lane that is not on the roads."""

    def __init__(self, network: Map, roads: Sequence[Road]) -> None:
        following = _following(network, roads)
        lanes = [network.lanes[name] for name in following]
        self._row_of = {(lane.edge, lane.number): row for row, lane in enumerate(lanes, 1)}
        self.rows = np.zeros(len(lanes) + 1, LANE)
        last_edges = {road.edges[-1] for road in roads}
        for row, lane in enumerate(lanes, 1):
            strand = [lane]
            while (after := following[strand[-1].id]) and after not in strand:
                strand.append(after)
            last = strand[-1]
            goes_on = after or last.edge in last_edges
            reach = math.inf if goes_on else sum(part.length for part in strand)
            beside = [self._row_of.get((lane.edge, lane.number + side), 0) for side in (0, 1, -1)]
            number = self._row_of[last.edge, last.number]
            self.rows[row] = True, lane.number, lane.width, number, reach, 0, last.shape[-1], beside
        for row, lane in enumerate(lanes, 1):
            count = len(network.edges[lane.edge])
            others = self.find([lane.edge] * count, range(count))
            best = others["number"][others["reach"] == others["reach"].max()] - lane.number
            self.rows["way_out"][row] = np.sign(best[np.abs(best).argmin()])

    def find(self, edges: Sequence[str], numbers: Sequence[int]) -> NDArray[np.void]:
        return self.rows[[self._row_of.get(key, 0) for key in zip(edges, numbers, strict=True)]]

    def beside(self, lanes: NDArray[np.void], side: NDArray[np.int64] | int) -> NDArray[np.void]:
        return self.rows[lanes["beside"][np.arange(len(lanes)), side]]


_tables: WeakKeyDictionary[Road, dict[tuple[str, ...], LaneTable]] = WeakKeyDictionary()


def lane_table(network: Map, roads: Sequence[Road]) -> LaneTable:
    """Built once for a map."""
    known, names = _tables.setdefault(roads[0], {}), tuple(road.name for road in roads)
    if names not in known:
        known[names] = LaneTable(network, roads)
    return known[names]


def _following(network: Map, roads: Sequence[Road]) -> dict[str, Lane | None]:
    """The lane after each lane of the roads, those within junctions included."""
    edges = (edge for road in roads for edge in road.edges)
    following: dict[str, Lane | None] = {
        lane.id: None for edge in edges for lane in network.edges[edge]
    }
    for edge, next_edge in (pair for road in roads for pair in pairwise(road.edges)):
        for lane in network.edges[edge]:
            for successor in lane.successors:
                way = [lane, *onward(network, successor)]
                if way[-1].edge == next_edge and following[lane.id] is None:
                    following |= {before.id: after for before, after in pairwise(way)}
    return following
