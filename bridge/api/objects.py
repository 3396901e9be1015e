"""The road users that a station knows of."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, get_type_hints

import numpy as np
from numpy.typing import NDArray

from bridge.api.arguments import NOT_NEGATIVE, check
from bridge.api.road import Lane, Map, Road
from bridge.errors import suggest
from messages import StationType


class RoadUser(NamedTuple):
    """One entry of a local dynamic map, carried forward to the present from its last report."""

    station: int  # 0 if it is known only through sensors
    track: int  # stays the same while the same source reports it
    x: float
    y: float
    speed: float
    heading: float
    acceleration: float  # from its own messages; else 0
    length: float
    width: float
    type: int  # messages.StationType
    automation: int  # messages.Automation, from its MCMs
    manoeuvre: int  # messages.Manoeuvre, from its MCMs
    string_position: int  # from its MCMs
    age: float  # of its own newest message; for the others, of the newest sighting
    sensed: bool  # this station's own sensors see it now
    position: float  # along the road, after `Objects.on`
    lane: int


OBJECT = np.dtype([*get_type_hints(RoadUser).items(), ("z", float)], align=True)
_WHERE = "x", "y", "heading", "z"
_AS_USER = OBJECT[list(RoadUser._fields)]


class Objects:
    """Road users, as rows and as columns.

    Iterating gives `RoadUser`s. Each of their fields is also an array, such as `objects.speed`,
    and a mask or a slice selects: `objects[objects.speed < 5]`. The height of the ground
    under them is a column only: `objects.z`.
    """

    def __init__(self, rows: NDArray[np.void]) -> None:
        self._rows = rows

    def on(self, road: Road, start: float = -np.inf, end: float = np.inf) -> "Objects":
        """Those on a stretch of a road, with `position` and `lane` set, from upstream down."""
        position, lane = road.locate(*(self._rows[name] for name in _WHERE))
        chosen = np.flatnonzero((lane >= 0) & (position >= start) & (position <= end))
        chosen = chosen[np.argsort(position[chosen], kind="stable")]
        rows = self._rows.take(chosen)
        rows["position"], rows["lane"] = position[chosen], lane[chosen]
        return Objects(rows)

    def by_lane(self, network: Map) -> dict[str, "Objects"]:
        """For each lane that has any, those on it, from upstream down, with `position` on it."""
        return self._grouped(network, lambda lane: lane.id)

    def by_edge(self, network: Map) -> dict[str, "Objects"]:
        """The same for each edge. The names of those within junctions begin with a colon."""
        return self._grouped(network, lambda lane: lane.edge)

    def approaching(self, network: Map, edge: str, within: float = 200.0) -> "Objects":
        """Those at most `within` metres before an edge's end, on it or on the ways to it.

        Their `position` is below 0 by that distance. Whoever is not yet on it may turn off.
        """
        if edge not in network.edges:
            raise KeyError(
                f"approaching: there is no edge {edge!r}. {suggest(edge, network.edges)}"
            )
        check("approaching", "within", within, NOT_NEGATIVE)
        rows, lanes = self._matched(network)
        starts = network._index.upstream(edge, within)
        rows["position"] -= [starts.get(lane.id, np.nan) for lane in lanes]
        rows = rows[rows["position"] >= -within]
        return Objects(rows[np.argsort(rows["position"], kind="stable")])

    def _matched(self, network: Map) -> tuple[NDArray[np.void], list[Lane]]:
        index, given = network._index, self._rows
        on_foot = given["type"] == StationType.PEDESTRIAN
        chosen, numbers, position = index.match([given[name] for name in _WHERE], on_foot)
        order = np.argsort(position, kind="stable")
        rows, lanes = given.take(chosen[order]), [index.lanes[n] for n in numbers[order]]
        rows["position"], rows["lane"] = position[order], [lane.number for lane in lanes]
        return rows, lanes

    def _grouped(self, network: Map, key: Callable[[Lane], str]) -> dict[str, "Objects"]:
        rows, lanes = self._matched(network)
        groups = defaultdict(list)
        for row, lane in enumerate(lanes):
            groups[key(lane)].append(row)
        return {name: Objects(rows.take(members)) for name, members in sorted(groups.items())}

    def find(self, station: int) -> RoadUser | None:
        rows = self._rows[self._rows["station"] == station].view(_AS_USER)
        return RoadUser(*rows[0].item()) if station and len(rows) else None

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[RoadUser]:
        return map(RoadUser._make, self._rows.view(_AS_USER).tolist())

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, int | np.integer):
            return RoadUser(*self._rows.view(_AS_USER)[index].item())
        return Objects(self._rows[index])

    def __getattr__(self, field: str) -> NDArray[Any]:
        if field not in RoadUser._fields and field != "z":
            raise AttributeError(f"A road user has no '{field}'. It has {RoadUser._fields}.")
        return self._rows[field]
