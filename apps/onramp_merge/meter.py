"""The ramp meter's light, which lets one vehicle go at each green (D4.2, table 15)."""

from collections.abc import Callable

from pydantic import Field

from bridge import Parameters, Process, RoadsideApp

_LOOK = 0.5  # seconds between two looks during red


class Meter(Parameters):
    signal: str = "meter"
    stop_line_loop: str = "stop_line"  # under a vehicle that waits at the light
    queue_loop: str | None = "queue"  # a queue that reaches it is let go, whatever the main road
    queue_occupancy: float = Field(default=0.3, gt=0, le=1)  # from which every cycle has a green
    queue_window: float = Field(default=10.0, gt=0, le=900)
    green: float = Field(default=1.5, gt=0)
    amber: float = Field(default=1.0, ge=0)
    min_red: float = Field(default=1.0, gt=0)
    min_rate_vph: float = Field(default=120.0, gt=0)  # greens an hour at least, while vehicles wait

    @property
    def max_rate_vph(self) -> float:
        return 3600 / (self.green + self.amber + self.min_red)


def operate(app: RoadsideApp, meter: Meter, may_go: Callable[[float, float], bool]) -> Process:
    """`may_go` is asked while a vehicle waits, with its wait and the time since the last green."""
    links = len(app.signal(meter.signal).state)
    green_at = app.now
    while True:
        app.set_signal(meter.signal, "r" * links)
        yield app.env.timeout(meter.min_red)
        while not app.detector(meter.stop_line_loop).present:
            yield app.env.timeout(_LOOK)
        came_at, longest = app.now, 3600 / meter.min_rate_vph - 3600 / meter.max_rate_vph
        while (wait := app.now - came_at) < longest:
            if may_go(wait, app.now - green_at) or _spills(app, meter):
                break
            yield app.env.timeout(_LOOK)
        green_at = app.now
        app.set_signal(meter.signal, "G" * links)
        yield app.env.timeout(meter.green)
        app.set_signal(meter.signal, "y" * links)
        yield app.env.timeout(meter.amber)


def _spills(app: RoadsideApp, meter: Meter) -> bool:
    if not meter.queue_loop:
        return False
    return app.detector(meter.queue_loop, meter.queue_window).occupancy >= meter.queue_occupancy
