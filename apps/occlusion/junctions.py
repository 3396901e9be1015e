"""What the map says about a way through a junction: who crosses it, from where, and who yields."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from apps.common.lanes import onward
from apps.occlusion.footways import Footways, both_ways, kind_of
from apps.occlusion.lines import ALONG, Floats, X, Y, line_of
from bridge import Lane, Map

_UPSTREAM = 130.0  # metres of road that are watched: over 9 s at 50 km/h
_SIDEWALK = 25.0
_BEYOND = 20.0  # a lorry's front is this far past the junction when its rear leaves
_SPARE = 0.7  # by which two lanes can overlap before the road users on them do

CONFLICT = np.dtype(
    [("first", np.int64), ("end", np.int64)]  # its points among the junction's lines
    + [(name, np.float64) for name in ("enter", "leave")]  # the shared area, along that line
    + [(name, np.float64) for name in ("own_enter", "own_leave")]  # and from the stop line
    + [("priority", np.bool_), ("on_foot", np.bool_)],
    align=True,
)
"""One route by which others can reach the way through the junction."""


class Junction(NamedTuple):
    length: float
    speed_limit: float
    conflicts: NDArray[np.void]
    lines: Floats
    places: Floats  # x and y of the points that must be seen, each once
    place_of: NDArray[np.int64]  # for each point of the lines


class Atlas:
    """The map's junctions, each way through them worked out once."""

    def __init__(self, network: Map) -> None:
        self.map, self._footways = network, Footways(network)
        self._before: dict[str, list[Lane]] = defaultdict(list)
        self._inside: dict[str, list[Lane]] = defaultdict(list)
        self._junctions: dict[tuple[str, float], Junction] = {}
        for lane in network.lanes.values():
            for following in lane.successors:
                self._before[following].append(lane)
            if lane.internal:
                self._inside[lane.edge.rpartition("_")[0]].append(lane)

    def junction(self, first: Lane, walking_speed: float) -> Junction:
        """`first` is the first lane of the way through it."""
        if (key := (first.id, walking_speed)) not in self._junctions:
            self._junctions[key] = self._survey(onward(self.map, first.id)[:-1], walking_speed)
        return self._junctions[key]

    def _survey(self, own: list[Lane], walking_speed: float) -> Junction:
        superiors = {name for lane in own for name in lane.yields_to}
        rows, lines, count = [], [np.empty((0, 7))], 0
        for way, approaches, on_foot in self._ways(own[0], walking_speed):
            priority = any(lane.id in superiors for lane in way)
            if not (area := _shared_area(own, way, on_foot)):
                continue
            beyond = [] if on_foot else onward(self.map, way[-1].id)[-1:]
            for approach in approaches:
                line = line_of([*approach, *way, *beyond])
                start = sum(lane.length for lane in approach)
                enter, leave = start + area[0], start + area[1]
                back = start - (_SIDEWALK if on_foot else _UPSTREAM)
                lines.append(line[(line[:, ALONG] >= back) & (line[:, ALONG] <= leave + _BEYOND)])
                first, count = count, count + len(lines[-1])
                rows.append((first, count, enter, leave, *area[2:], priority, on_foot))
        joined = np.concatenate(lines)
        places, place_of = np.unique(joined[:, [X, Y]], axis=0, return_inverse=True)
        length, limit = sum(lane.length for lane in own), min(lane.speed_limit for lane in own)
        conflicts = np.array(rows, CONFLICT)
        return Junction(length, limit, conflicts, joined, places.T.copy(), place_of.reshape(-1))

    def _ways(
        self, own: Lane, walking_speed: float
    ) -> Iterator[tuple[list[Lane], Iterator[list[Lane]], bool]]:
        """The junction's other ways, each with its approaches, and whether it is a crossing."""
        inside = self._inside[own.edge.rpartition("_")[0]]
        for lane in inside:
            kind, sources = kind_of(lane), self._before[lane.id]
            if kind == "c":
                for way in both_ways(lane._replace(speed_limit=walking_speed)):
                    yield [way], self._footways.approaches(way, inside), True
            elif kind != "w" and not sources[0].internal and sources != self._before[own.id]:
                yield onward(self.map, lane.id)[:-1], self._approaches(sources[0], _UPSTREAM), False

    def _approaches(self, lane: Lane, metres: float) -> Iterator[list[Lane]]:
        """Every route that ends with this lane, back to `metres` or the network's edge."""
        sources = self._before[lane.id] if lane.length < metres else []
        if not sources:
            yield [lane]
        for source in sources:
            for lanes in self._approaches(source, metres - max(lane.length, 1.0)):
                yield [*lanes, lane]


def _shared_area(own: Sequence[Lane], way: Sequence[Lane], on_foot: bool) -> tuple[float, ...]:
    """Where it begins and ends along the other way, and along one's own. Empty if there is none."""
    mine, theirs = line_of(own, 0.5), line_of(way, 0.5)
    apart = np.hypot(mine[:, None, X] - theirs[:, X], mine[:, None, Y] - theirs[:, Y])
    width = way[0].width / 2 + (0 if on_foot else own[0].width / 2 - _SPARE)
    at_mine, at_theirs = np.nonzero(apart <= width)
    if not len(at_mine):
        return ()
    along = theirs[:, ALONG] if on_foot else theirs[at_theirs, ALONG]  # equation 12: all of it
    return along.min(), along.max(), mine[at_mine, ALONG].min(), mine[at_mine, ALONG].max()
