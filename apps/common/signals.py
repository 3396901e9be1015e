"""A base for vehicle apps that need to know the next traffic light."""

from apps.signal_broadcast import Approach, find_approach
from bridge import Received, VehicleApp
from messages import Mapem


class SignalFinder(VehicleApp):
    """Keeps the MAPEMs that it hears by their approaches, which is faster than trying each."""

    def start(self) -> None:
        self._mapems: dict[str, Mapem] = {}  # by edge

    def on_mapem(self, message: Received[Mapem]) -> None:
        for lane in message.content.lanes:
            if lane.connections and lane.id in self.map.lanes:
                self._mapems[self.map.lanes[lane.id].edge] = message.content

    def next_signal(self, within: float) -> tuple[Mapem, Approach] | None:
        """The first stop line on the route of which it has a MAPEM, if it is so near."""
        if not self._mapems:
            return None
        edges, way = self.map.edges, -self.ego.lane_position
        for place, edge in enumerate(self.route()):
            if place or edge == self.ego.edge:  # else it is in the junction behind that edge
                way += edges[edge][0].length
                if way > within:
                    break
                if (mapem := self._mapems.get(edge)) and (approach := find_approach(self, mapem)):
                    return (mapem, approach) if approach.distance <= within else None
        return None
