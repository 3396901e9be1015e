"""Segment-based speed harmonisation: equations 11 and 12, sent as the signs of an IVIM."""

from pydantic import Field

from bridge import CentreApp, Parameters
from messages import Ivim, Sign


class Bottleneck(Parameters):
    start: float = Field(ge=0)
    length: float = Field(gt=0)
    detectors: list[str] = Field(min_length=1)


class Harmonisation(Parameters):
    road: str = "main"
    bottlenecks: list[Bottleneck] = Field(min_length=1)
    upstream_length: float = Field(default=1000.0, gt=0)  # before a bottleneck, of equation 12
    speed_limit: float = Field(default=24.59, gt=0)  # as posted: 55 mph
    alpha: float = Field(default=1.3, ge=1)
    beta: float = Field(default=0.8, gt=0, le=1)
    switch_margin: float = Field(default=0.125, ge=0, lt=1)  # below the critical occupancy
    # Of 5 m cars at 1,780 veh/h and 22 m/s; raise it with the share of CAVs.
    critical_occupancy: float = Field(default=0.11, gt=0, le=1)
    window: float = Field(default=180.0, gt=0, le=900)
    interval: float = Field(default=30.0, gt=0)


_UPSTREAM_FLOOR = 0.8  # of the speed limit


def bottleneck_speed(mean_speed: float, params: Harmonisation) -> float:
    """Equation 11."""
    return min(params.alpha * mean_speed, params.speed_limit)


def upstream_speed(mean_speed: float, occupancy: float, params: Harmonisation) -> float | None:
    """Equation 12. None leaves drivers their free speed."""
    if occupancy < (1 - params.switch_margin) * params.critical_occupancy:
        return None
    floor = _UPSTREAM_FLOOR * params.speed_limit
    return min(max(params.beta * mean_speed, floor), params.speed_limit)


class SpeedHarmoniser(CentreApp):
    """Advises speeds in and ahead of each bottleneck, from the detectors in it."""

    Params = Harmonisation
    params: Harmonisation

    def start(self) -> None:
        self.period = self.params.interval

    def step(self) -> None:
        signs = [sign for each in self.params.bottlenecks for sign in self._signs(each)]
        self.publish(Ivim(id=1, signs=signs))

    def _signs(self, bottleneck: Bottleneck) -> list[Sign]:
        params, road = self.params, self.road(self.params.road)
        readings = [self.detector(name, params.window) for name in bottleneck.detectors]
        if not (passed := sum(each.passed for each in readings)):
            return []
        speed = sum(each.passed * (each.speed or 0) for each in readings) / passed
        occupancy = sum(each.occupancy for each in readings) / len(readings)
        before = min(params.upstream_length, bottleneck.start)
        stretches = [
            (bottleneck.start, bottleneck.length, bottleneck_speed(speed, params)),
            (bottleneck.start - before, before, upstream_speed(speed, occupancy, params)),
        ]
        return [
            Sign(start=road.place(start), length=length, speed_limit=limit)
            for start, length, limit in stretches
            if limit
        ]
