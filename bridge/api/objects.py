"""The road users that a station knows of."""

from collections.abc import Iterator
from typing import Any, NamedTuple, get_type_hints

import numpy as np
from numpy.typing import NDArray

from bridge.api.road import Road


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
        position, lane = road.locate(*(self._rows[name] for name in ("x", "y", "heading", "z")))
        chosen = np.flatnonzero((lane >= 0) & (position >= start) & (position <= end))
        chosen = chosen[np.argsort(position[chosen], kind="stable")]
        rows = self._rows.take(chosen)
        rows["position"], rows["lane"] = position[chosen], lane[chosen]
        return Objects(rows)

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
