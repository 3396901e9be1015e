"""Map matching over a whole network: the lane that suits each road user best."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
import shapely
from numpy.typing import NDArray

from bridge.api.matching import ALIGNED, LEVEL, MARGIN, Floats

if TYPE_CHECKING:
    from bridge.api.road import Lane, Map

_SIGMAS = 3  # of the position error, by which a road user may lie beside its lane
_CUT_CORNER = 1.0  # metres more: a report is carried forward in a straight line
_FOOTWAY = frozenset({"pedestrian"})


class LaneIndex:
    def __init__(self, network: "Map") -> None:
        self._network = network
        self.lanes: list[Lane] = list(network.lanes.values())
        rows = []
        for index, lane in enumerate(self.lanes):
            heights = network.heights.get(lane.id) or [0.0] * len(lane.shape)
            points = [(*point, z) for point, z in zip(lane.shape, heights, strict=True)]
            rows += [(index, *a, *b) for a, b in pairwise(points) if a[:2] != b[:2]]
        table = np.array(rows, np.float64).reshape(-1, 7)
        self._lane = table[:, 0].astype(np.int64)
        self._start, self._vector = table[:, 1:4], table[:, 4:] - table[:, 1:4]
        self._length = np.hypot(self._vector[:, 0], self._vector[:, 1])
        before = np.cumsum(self._length) - self._length
        self._before = before - before[np.searchsorted(self._lane, self._lane)]
        drawn = np.bincount(self._lane, self._length, len(self.lanes))
        self._scale = np.array([lane.length for lane in self.lanes]) / np.maximum(drawn, 1e-9)
        slack = MARGIN + _CUT_CORNER + _SIGMAS * network.position_error
        self._reach = np.array([lane.width / 2 + slack for lane in self.lanes])[self._lane]
        corners = np.sort([table[:, 1:3], table[:, 4:6]], axis=0)
        low, high = corners[0] - self._reach[:, None], corners[1] + self._reach[:, None]
        self._tree = shapely.STRtree(shapely.box(*low.T, *high.T))
        self._footway = np.array([network.classes.get(n.id) == _FOOTWAY for n in self.lanes])

    def match(
        self, places: Sequence[Floats], on_foot: NDArray[np.bool_]
    ) -> tuple[NDArray[np.int64], NDArray[np.int64], Floats]:
        """The points that lie on a lane, its index in `lanes`, and their positions along it.

        A vehicle's lane points its way and is no footway. Whoever is on foot may face any way.
        """
        x, y, heading, z = places
        point, piece = self._tree.query(shapely.points(x, y))
        vector, length = self._vector[piece], self._length[piece]
        east, north = x[point] - self._start[piece, 0], y[point] - self._start[piece, 1]
        share = np.clip((east * vector[:, 0] + north * vector[:, 1]) / length**2, 0, 1)
        distance = np.hypot(east - share * vector[:, 0], north - share * vector[:, 1])
        above = np.abs(self._start[piece, 2] + share * vector[:, 2] - z[point]) > LEVEL
        angle = np.radians(heading[point])
        cosine = (np.sin(angle) * vector[:, 0] + np.cos(angle) * vector[:, 1]) / length
        drives = (cosine >= ALIGNED) & ~self._footway[self._lane[piece]]
        fits = np.flatnonzero((distance <= self._reach[piece]) & ~above & (on_foot[point] | drives))
        fits = fits[np.lexsort((piece[fits], distance[fits], point[fits]))]
        best = fits[np.unique(point[fits], return_index=True)[1]]
        lane = self._lane[piece[best]]
        along = self._before[piece[best]] + share[best] * length[best]
        return point[best], lane, along * self._scale[lane]

    def upstream(self, edge: str, within: float) -> dict[str, float]:
        """The lanes that lead to the edge's end, each with the distance from its start to there."""
        waiting = sorted((lane.length, lane.id) for lane in self._network.edges[edge])
        found: dict[str, float] = {}
        while waiting:
            distance, name = heapq.heappop(waiting)
            if found.setdefault(name, distance) == distance and distance < within:
                for lane in self._predecessors[name]:
                    beside = [lane] if lane.internal else self._network.edges[lane.edge]
                    for each in beside:
                        if each.id not in found:
                            heapq.heappush(waiting, (distance + each.length, each.id))
        return found

    @cached_property
    def _predecessors(self) -> dict[str, list["Lane"]]:
        predecessors = defaultdict(list)
        for lane in self.lanes:
            for following in lane.successors:
                predecessors[following].append(lane)
        return predecessors
