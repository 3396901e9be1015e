"""The plain app of `costs.py app`."""

from bridge import VehicleApp


class Reader(VehicleApp):
    period = 0.1

    def start(self) -> None:
        self._calls = 0

    def step(self) -> None:
        self._known = self.ego, self.ldm.objects()
        self._calls += 1

    def stop(self) -> None:
        self.count("calls", self._calls)
