"""A human driver, who takes time to react and may ignore a service altogether."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from pydantic import Field

from bridge import Parameters, VehicleApp


class Driver(VehicleApp):
    """The base of a vehicle app whose advice or warning a person carries out."""

    class Params(Parameters):
        reaction_time: float = Field(default=1.0, ge=0, le=60)
        compliance: float = Field(default=1.0, ge=0, le=1)  # the share of drivers who heed it

    params: Params

    @cached_property
    def complies(self) -> bool:
        """Drawn once for each driver. A larger share keeps the drivers of a smaller one."""
        return bool(self.random.random() < self.params.compliance)

    def react(self, action: Callable[..., None], *arguments: Any) -> None:
        """Do this after the reaction time, if the driver complies."""
        if self.complies:
            reacted = self.env.timeout(self.params.reaction_time)
            reacted.callbacks.append(lambda _: action(*arguments))
