"""The road users in all stations' local dynamic maps. A map is worked out when it is read."""

import numpy as np
from numpy.typing import NDArray

from bridge.clock import to_seconds
from bridge.facilities.frames import FrameStore
from bridge.facilities.maps.fusion import fuse
from bridge.facilities.maps.memory import NO_REPORTS, STATUS, Longs, recall
from bridge.facilities.maps.neighbours import Window
from bridge.facilities.maps.reception import ENTRY, sort_links
from bridge.facilities.maps.regions import Regions
from bridge.facilities.ring import Ring
from bridge.facilities.sensing.outline import Floats
from bridge.facilities.services.node import Node
from bridge.facilities.services.perception import NOTHING_SEEN, Perception
from bridge.facilities.table import Table
from netsim_adapters.arrays.pinned import Pinned
from netsim_adapters.arrays.rows import joined
from netsim_adapters.interface import Rows


class DynamicMaps:
    def __init__(
        self,
        table: Table,
        store: FrameStore,
        perception: Perception,
        *,
        max_age_ns: int,
        max_backhaul_ns: int,
        step_ns: int,
        noise: tuple[float, float],  # of sensors, and of the own position
    ) -> None:
        self._table, self._store, self._perception = table, store, perception
        self._max_age_ns, self._step_ns, self._noise = max_age_ns, step_ns, noise
        self._log = Ring(ENTRY, max_age_ns + max_backhaul_ns + 2 * step_ns)
        self._fusing, self._recalling = Pinned(fuse), Pinned(recall)
        self.regions = Regions(table, store, perception, step_ns)

    def file(self, links: Rows, now_ns: int) -> NDArray[np.int64]:
        """Log a step's receptions, and return the indices of those that the services must see."""
        log, table = self._log, self._table
        log.reserve(len(links), now_ns)
        contents = self._store.contents.data
        wanted, log.head = sort_links(links, table.rows, table.row_of, contents, log.data, log.head)
        return wanted

    def photograph(self, node: Node, now_ns: int) -> None:
        """Keep what a centre's cameras see, until it has crossed the backhaul."""
        node.pictures.append((now_ns, *self._sense(node, now_ns)))
        while len(node.pictures) > 1 and node.pictures[1][0] <= now_ns - node.delay_ns:
            node.pictures.popleft()

    def objects(self, node: Node, now_ns: int, sensed_only: bool) -> Rows:
        if node.blind:
            seen_ns, sensed, sensors = now_ns, NOTHING_SEEN, node.ids
        elif not node.pictures:
            seen_ns, (sensed, sensors) = now_ns, self._sense(node, now_ns)
        else:
            seen_ns, sensed, sensors = node.pictures[0]
        if seen_ns > now_ns - node.delay_ns:
            sensed = sensed[:0]
        row = self._table.find(node.stations[0])
        known: Rows = self._fusing.call(
            self._table.rows[row : row + (not node.roadside)],
            sensed,
            sensors,
            to_seconds(now_ns - seen_ns),
            NO_REPORTS if sensed_only else self._recall(node, now_ns),
            self._store.contents.data,
            self._store.sightings.data,
            now_ns,
            *self._noise,
        )
        return known

    def receptions(self, now_ns: int) -> tuple[Rows, int, Rows, Window]:
        """The log, its floor, the frames' contents and what a vehicle remembers, for a kernel."""
        window = Window(now_ns, now_ns - self._max_age_ns, self._step_ns)
        return self._log.data, self._log.floor, self._store.contents.data, window

    def unseen_for(self, node: Node, xs: Floats, ys: Floats, now_ns: int) -> Floats:
        seen_ns = node.pictures[0][0] if node.pictures else now_ns
        own = node.stations if seen_ns <= now_ns - node.delay_ns else ()
        reports = self._recall(node, now_ns)
        return self.regions.unseen_for(own, to_seconds(now_ns - seen_ns), reports, xs, ys, now_ns)

    def last_report(self, node: Node, station: int, now_ns: int) -> tuple[float, float] | None:
        """Where a station last said it was, if the node remembers."""
        contents, reports = self._store.contents.data, self._recall(node, now_ns)
        places = reports["frame"][reports["sighting"] == STATUS] & (len(contents) - 1)
        own = places[contents["sender"][places] == station]
        return (contents["x"][own[0]], contents["y"][own[0]]) if len(own) else None

    def _sense(self, node: Node, now_ns: int) -> tuple[Rows, Longs]:
        """The sightings of the node's sensors, and whose each is, or all are."""
        if len(node.stations) == 1:
            return self._perception.sense(node.stations[0], now_ns), node.ids
        parts = [self._perception.sense(station, now_ns) for station in node.stations]
        return joined(*parts), node.ids.repeat([len(part) for part in parts])

    def _recall(self, node: Node, now_ns: int) -> Rows:
        log, table, store, by_ns = self._log, self._table, self._store, now_ns - node.delay_ns
        reports: Rows
        reports, node.unread = self._recalling.call(
            NO_REPORTS if node.reports is None else node.reports,
            log.data,
            max(node.unread, log.floor),
            log.head,
            table.rows,
            table.row_of,
            node.ids,
            store.contents.data,
            store.sightings.data,
            by_ns,
            by_ns - self._max_age_ns,
            self._step_ns,
        )
        node.reports = reports
        return reports
