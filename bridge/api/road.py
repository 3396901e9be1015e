"""The static map that every station has, and positions along a road."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bridge.api.arguments import VEHICLE_CLASS, check
from bridge.api.port import Ego
from bridge.errors import InputError, suggest
from messages import Place

if TYPE_CHECKING:
    from bridge.api.lane_index import LaneIndex


class Lane(NamedTuple):
    id: str
    edge: str
    number: int  # counted from the kerb
    length: float
    width: float
    speed_limit: float
    shape: tuple[tuple[float, float], ...]
    successors: tuple[str, ...] = ()  # the lanes that come next, those within junctions included
    yields_to: tuple[str, ...] = ()  # within a junction: the lanes and crossings that go first

    @property
    def internal(self) -> bool:
        return self.id.startswith(":")


@dataclass(frozen=True)
class Map:
    """The lanes of the network, and the roads that the scenario names."""

    lanes: Mapping[str, Lane]
    routes: Mapping[str, Sequence[str]]
    position_error: float = 0.0  # `gnss.sigma`, which map matching allows for
    left_hand: bool = False  # the traffic keeps left, so lane 0 is the leftmost
    heights: Mapping[str, Sequence[float]] = field(default_factory=dict)
    """For each lane that lies off the plane, the z of each point of its shape."""
    classes: Mapping[str, frozenset[str]] = field(default_factory=dict)
    """For each lane that is not open to all, the vehicle classes that the network allows on it."""

    def allows(self, lane: str, vehicle_class: str) -> bool:
        """As the network has it: what an RSU opens or closes later is not on the map."""
        check("allows", "vehicle_class", vehicle_class, VEHICLE_CLASS)
        allowed = self.classes.get(self.lanes[lane].id)
        return allowed is None or vehicle_class in allowed or vehicle_class == "ignoring"

    @cached_property
    def _index(self) -> "LaneIndex":
        from bridge.api.lane_index import LaneIndex  # Shapely is slow to import

        return LaneIndex(self)

    @cached_property
    def edges(self) -> dict[str, list[Lane]]:
        """Each edge's lanes, from the kerb."""
        edges: dict[str, list[Lane]] = {}
        for lane in sorted(self.lanes.values(), key=lambda lane: lane.number):
            edges.setdefault(lane.edge, []).append(lane)
        return edges

    @cached_property
    def roads(self) -> dict[str, "Road"]:
        return {name: Road(name, edges, self) for name, edges in self.routes.items()}

    @classmethod
    def straight(cls, length: float = 5000, lanes: int = 2, speed_limit: float = 36.11) -> "Map":
        """One road, `main`, eastwards from x = 0 with its left border on y = 0. For tests."""
        built = {}
        for number in range(lanes):
            y = -3.2 * (lanes - number - 0.5)
            shape = ((0.0, y), (length, y))
            lane = Lane(f"main_{number}", "main", number, length, 3.2, speed_limit, shape)
            built[lane.id] = lane
        return cls(built, {"main": ["main"]})


class Road:
    """Edges in a row. A position is metres from its start, the junctions on the way included."""

    def __init__(self, name: str, edges: Sequence[str], network: Map) -> None:
        self.name, self._network = name, network
        self.edges = tuple(edges)
        self.length = 0.0
        self._lanes: list[list[Lane]] = []
        self._starts: list[float] = []
        self._offsets: dict[str, float] = {}
        self._pieces: list[tuple[Lane, float, int]] = []
        if not edges:
            raise InputError(f"roads.{name}: is empty. List its edges, in driving order.")
        for edge in edges:
            if edge not in network.edges:
                remedy = suggest(edge, (e for e in network.edges if not e.startswith(":")))
                raise InputError(f"roads.{name}: there is no edge '{edge}'. {remedy}")
            if self._lanes:
                self._cross_junction(network, edge)
            self._lanes.append(network.edges[edge])
            self._starts.append(self.length)
            for lane in network.edges[edge]:
                self._add(lane, self.length, lane.number)
            self.length += network.edges[edge][0].length

    def start_of(self, edge: str) -> float:
        """The position at which one of its edges begins."""
        if edge not in self._offsets:
            remedy = suggest(str(edge), self.edges)
            raise KeyError(f"start_of: the road '{self.name}' has no edge {edge!r}. {remedy}")
        return self._offsets[edge]

    def position_of(self, ego: Ego) -> float | None:
        """A vehicle's own position, or None if it is not on this road."""
        offset = self._offsets.get(ego.edge)
        return None if offset is None else offset + ego.lane_position

    def place(self, position: float) -> Place:
        """A position as messages carry it."""
        return Place(road=self.name, position=position)

    def lanes_at(self, position: float) -> list[Lane]:
        """The lanes there, from the kerb. Within a junction: those that lead into it."""
        if position != position:
            raise ValueError(f"A position on the road '{self.name}' is NaN. Give a number.")
        return self._lanes[max(bisect_right(self._starts, position) - 1, 0)]

    def point(self, position: float, lane: float = 0) -> tuple[float, float]:
        """The x and y of a lane's middle. Lane -1 is a lane's width beyond lane 0."""
        lanes = self.lanes_at(position)
        base = lanes[min(max(round(lane), 0), len(lanes) - 1)]
        along = (position - self._offsets[base.edge]) / base.length * _shape_length(base)
        for a, b in pairwise(base.shape):
            if along <= (step := math.dist(a, b)) or b == base.shape[-1]:
                break
            along -= step
        dx, dy = (b[0] - a[0]) / (step or 1), (b[1] - a[1]) / (step or 1)
        left = (lane - base.number) * base.width * (-1 if self._network.left_hand else 1)
        return a[0] + along * dx - left * dy, a[1] + along * dy + left * dx

    def locate(
        self,
        x: ArrayLike,
        y: ArrayLike,
        heading: ArrayLike | None = None,
        z: ArrayLike | None = None,
    ) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
        """The positions and lanes of points.

        The lane is -1 off the road, heading across it, or on a level above or below it.
        """
        from bridge.api.matching import match_points  # Numba is slow to import

        xs, ys = np.array(x, np.float64, ndmin=1), np.array(y, np.float64, ndmin=1)
        more = [np.array(np.nan if given is None else given, np.float64) for given in (heading, z)]
        if xs.ndim > 1 or xs.shape != ys.shape or any(a.shape not in ((), xs.shape) for a in more):
            raise ValueError("locate: give x, y and heading as numbers, or as lists of one length.")
        points = xs, ys, np.full(len(xs), more[0]), np.full(len(xs), more[1])
        return match_points(self._segments, self._rivals, *points, self._slack)

    def _add(self, lane: Lane, offset: float, number: int) -> None:
        self._offsets.setdefault(lane.edge, offset)
        self._pieces.append((lane, offset, number))

    def _cross_junction(self, network: Map, edge: str) -> None:
        lengths = []
        for lane in self._lanes[-1]:
            for following in lane.successors:
                way = [network.lanes[following]]
                while way[-1].internal and way[-1].successors:
                    way.append(network.lanes[way[-1].successors[0]])
                if way.pop().edge == edge:
                    lengths.append(0.0)
                    for inner in way:
                        self._add(inner, self.length + lengths[-1], lane.number)
                        lengths[-1] += inner.length
        if not lengths:
            raise InputError(
                f"roads.{self.name}: edge '{self._lanes[-1][0].edge}' does not lead to '{edge}'. "
                "List every edge, in driving order."
            )
        self.length += lengths[0]

    @cached_property
    def _segments(self) -> NDArray[np.float64]:
        return _segments(self._pieces, self._network)

    @cached_property
    def _slack(self) -> float:
        """How far the error of a position can take a vehicle off its lane."""
        return 4.0 * self._network.position_error

    @cached_property
    def _rivals(self) -> NDArray[np.float64]:
        """The segments of the other lanes, to which a point within the slack may belong."""
        own = {lane.id for lane, _, _ in self._pieces}
        lanes = self._network.lanes.values() if self._slack else ()
        return _segments([(lane, 0.0, 0) for lane in lanes if lane.id not in own], self._network)


def _segments(pieces: Sequence[tuple[Lane, float, int]], network: Map) -> NDArray[np.float64]:
    """Rows of x, y, direction x, y, length, position, its rate, width, lane, z, gradient."""
    rows = []
    for lane, position, number in pieces:
        scale = lane.length / (_shape_length(lane) or 1)
        heights = network.heights.get(lane.id, [0.0] * len(lane.shape))
        for (a, z), (b, next_z) in pairwise(zip(lane.shape, heights, strict=True)):
            if step := math.dist(a, b):
                direction = (b[0] - a[0]) / step, (b[1] - a[1]) / step
                rise = z, (next_z - z) / step
                rows.append((*a, *direction, step, position, scale, lane.width, number, *rise))
                position += step * scale
    return np.array(rows, np.float64).reshape(-1, 11)


def _shape_length(lane: Lane) -> float:
    return sum(math.dist(a, b) for a, b in pairwise(lane.shape))
