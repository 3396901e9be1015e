"""The lane that each vehicle is on, and the lanes ahead of it.

Asking SUMO about everybody would cost a third of its step. It is asked only about those who have
left their line along the lane that they were on.
"""

from collections.abc import Sequence

import numpy as np

from bridge.api.road import Map
from bridge.facilities.roster import Roster
from bridge.facilities.table import Ints
from bridge.indicators.lane_map import EXIT, LINK, SUCCESSORS, LaneMap, lane_map, project
from bridge.traffic.simulation import Snapshot, Traffic
from netsim_adapters.arrays.kernels import lean
from netsim_adapters.interface import Rows

LOOKAHEAD = 50.0  # metres. So far before the end of its lane, a vehicle's route is read again.
_EXACT = 1e-4  # metres, or square metres

PLACE = np.dtype(
    [
        ("x", np.float64),
        ("y", np.float64),
        ("position", np.float64),  # of its front
        ("aside", np.float64),  # the squared distance from the lane's middle
        ("lane", np.int32),  # -1: none, as when it is parked
        ("next_edge", np.int32),  # where the rest of its route begins in `Lanes.routes`
        ("oncoming", np.bool_),  # it overtakes on a lane of the other direction
    ],
    align=True,
)


class Lanes:
    def __init__(self, network: Map, traffic: Traffic, stations: Roster) -> None:
        self._traffic, self._stations = traffic, stations
        self._lane_numbers = {name: number for number, name in enumerate(network.lanes)}
        self._edge_numbers = {name: number for number, name in enumerate(network.edges)}
        self.map = lane_map(network, self._lane_numbers, self._edge_numbers)
        self.places: Rows = np.zeros(0, PLACE)  # by station
        self.routes: Ints = np.full(1024, -1, np.int32)  # edges; -1 ends each route
        self._routes_end = 0
        self._route_of: dict[int, tuple[str, int]] = {}  # by station: its name, and where it begins
        self._vehicles: Sequence[str] = ()
        self._persons: Sequence[str] = ()
        self._outdated = True
        self.names = (*network.lanes, None)
        self.edge_names = (*(lane.edge for lane in network.lanes.values()), None)

    def moved(self, snapshot: Snapshot) -> None:
        """Once the stations have taken over a traffic step."""
        self._vehicles, self._persons, self._outdated = snapshot.vehicles, snapshot.persons, True

    def update(self) -> None:
        """Call before reading `places`. A step in which nobody does so costs nothing."""
        if not self._outdated:
            return
        self._outdated, vehicles = False, self._vehicles
        table, order = self._stations.table, self._stations.vehicle_rows
        if (more := len(table.row_of) - len(self.places)) > 0:
            self.places = np.append(self.places, np.full(more, -1).astype(PLACE))
        unsure = np.empty(len(order), np.int32)
        unsure = unsure[: _follow(self.map, self.places, table.rows, order, unsure)]
        if not len(unsure):
            return
        names, at = [vehicles[k] for k in unsure.tolist()], order[unsure]
        found = zip(table.rows["id"][at].tolist(), names, self._traffic.ways(names), strict=True)
        answers = [
            (self._lane_numbers.get(lane, -1), self._route_start(station, name, route) + index + 1)
            for station, name, (lane, route, index) in found
        ]
        _settle(self.map, self.places, table.rows, at, np.array(answers, np.int32))

    def by_row(self) -> Ints:
        """The lane for each row of the table, as an index into `names` and `edge_names`, or -1."""
        self.update()
        table, walking, persons = self._stations.table, self._stations.persons, self._persons
        lanes = self.places["lane"][table.rows["id"]]
        for name, lane in zip(persons, self._traffic.footways(persons), strict=True):
            lanes[table.row_of[walking[name].id]] = self._lane_numbers.get(lane, -1)
        return lanes

    def _route_start(self, station: int, name: str, route: str) -> int:
        known = self._route_of.get(station)
        if not known or known[0] != route:
            edges = [self._edge_numbers.get(edge, -1) for edge in self._traffic.edges_of(name)]
            start, self._routes_end = self._routes_end, self._routes_end + len(edges) + 1
            if self._routes_end > len(self.routes):
                self.routes = np.pad(self.routes, (0, self._routes_end), constant_values=-1)
            self.routes[start : start + len(edges)] = edges
            known = self._route_of[station] = route, start
        return known[1]


@lean
def _follow(network: LaneMap, places: Rows, rows: Rows, order: Ints, unsure: Ints) -> int:
    """Moves those on who have kept their line. Lists the others, and returns how many."""
    count = 0
    for k, i in enumerate(order):
        row = rows[i]
        place = places[row["id"]]
        if row["parked"]:
            place["lane"] = -1
            continue
        if place["lane"] >= 0:
            if row["x"] == place["x"] and row["y"] == place["y"]:
                continue
            position, aside, _, _ = project(network, place["lane"], row["x"], row["y"])
            end = network.lengths[place["lane"]]
            nears_end = place["position"] < end - LOOKAHEAD <= position
            within = place["position"] < position < end - _EXACT
            if within and not nears_end and abs(aside - place["aside"]) < _EXACT:
                place["x"], place["y"], place["position"] = row["x"], row["y"], position
                continue
        unsure[count], count = k, count + 1
    return count


@lean
def _settle(network: LaneMap, places: Rows, rows: Rows, at: Ints, answers: Ints) -> None:
    for k, i in enumerate(at):
        row = rows[i]
        place = places[row["id"]]
        place["x"], place["y"] = row["x"], row["y"]
        place["lane"], place["next_edge"] = answers[k, 0], answers[k, 1]
        if place["lane"] >= 0:
            position, aside, dx, dy = project(network, place["lane"], row["x"], row["y"])
            place["position"], place["aside"] = position, aside
            against = dx * row["east"] + dy * row["north"] < -0.9 * (dx * dx + dy * dy) ** 0.5
            place["oncoming"] = against and network.lanes[place["lane"], LINK] < 0


@lean
def lane_after(network: LaneMap, routes: Ints, lane: int, next_edge: int) -> tuple[int, int]:
    """The lane that a route takes from this one, or -1; and the rest of the route from there.

    Of several lanes on the next edge, it is the first from which the route goes on.
    """
    lanes, chosen = network.lanes, -1
    for s in range(lanes[lane, SUCCESSORS], lanes[lane + 1, SUCCESSORS]):
        following = network.successors[s]
        if lanes[following, EXIT] != routes[next_edge]:
            continue
        if chosen < 0 or not _leads_to(network, chosen, routes[next_edge + 1]):
            chosen = following
    return chosen, next_edge + (chosen >= 0 and lanes[chosen, LINK] < 0)


@lean
def _leads_to(network: LaneMap, lane: int, edge: int) -> bool:
    """Whether a lane, or that to which it leads out of its junction, has a way on to this edge."""
    lanes = network.lanes
    if lanes[lane, LINK] >= 0:
        lane = network.successors[lanes[lanes[lane, LINK], SUCCESSORS]]
    for s in range(lanes[lane, SUCCESSORS], lanes[lane + 1, SUCCESSORS]):
        if lanes[network.successors[s], EXIT] == edge:
            return True
    return edge < 0
