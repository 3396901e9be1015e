"""What priority gains, and what it costs everybody else."""

import numpy as np

from bridge import Observer
from messages import StationType

_SERVED = [StationType.BUS, StationType.TRAM, StationType.SPECIAL_VEHICLE]


class PriorityMeter(Observer):
    """Over all buses, trams and emergency vehicles, with a radio or not."""

    def start(self) -> None:
        self.record("priority_speed_kmh", None)

    def step(self) -> None:
        users = self.truth()
        served = np.isin(users.type, _SERVED)
        for speed in users.speed[served]:
            self.record("priority_speed_kmh", 3.6 * speed)
        self.count("others_time_h", np.count_nonzero(~served) * self.period / 3600)
