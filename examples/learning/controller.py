"""The RSU's app. It has no policy: the agent reads it and calls it."""

from bridge import Process, RoadsideApp

ROADS = "west", "south"
AMBER = 3.0


class Controller(RoadsideApp):
    def start(self) -> None:
        self.green = 0
        self._show("G")

    def traffic(self) -> list[tuple[int, int]]:
        """For each road, the vehicles heard of, and how many of them stand."""
        heard = [self.ldm.objects().on(self.road(name)) for name in ROADS]
        return [(len(users), sum(user.speed < 0.5 for user in users)) for users in heard]

    def serve(self, road: int) -> None:
        if road != self.green:
            self.env.process(self._switch(road))

    def _switch(self, road: int) -> Process:
        self._show("y")
        yield self.env.timeout(AMBER)
        self.green = road
        self._show("G")

    def _show(self, light: str) -> None:
        (edge,) = self.road(ROADS[self.green]).edges
        links = self.signal("lights").links
        state = (light if self.map.lanes[lane].edge == edge else "r" for _, lane, _ in links)
        self.set_signal("lights", "".join(state))
