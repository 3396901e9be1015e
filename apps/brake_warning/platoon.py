"""A driver who can crash, as SUMO's own never do. It is no part of the service."""

from pydantic import Field

from bridge import Fleet, FleetApp, Parameters

_UNCHECKED = 0  # SUMO's speed mode
_NOTICED = 0.5  # m/s that the vehicle ahead has lost


class Tailgater(FleetApp):
    """Holds its speed. A reaction time after the vehicle ahead slows down, it brakes to a stop."""

    class Params(Parameters):
        reaction_time: float = Field(default=1.0, ge=0, le=60)
        deceleration: float = Field(default=8.0, gt=0, le=20)

    class Memory:
        cruise: float = 0.0
        brakes_at: float = float("inf")

    params: Params

    def start(self) -> None:
        self.memory["cruise"] = self.ego.speed
        self.vehicle.set_speed_mode(_UNCHECKED)
        self.vehicle.set_speed(self.ego.speed)

    @classmethod
    def step_fleet(cls, fleet: Fleet) -> None:
        ahead, brakes_at = fleet.ahead(), fleet.memory["brakes_at"]
        slowed = (ahead.track > 0) & (ahead.speed < fleet.memory["cruise"] - _NOTICED)
        # It sees in this step what began in the last one.
        due = fleet.now - fleet.period + fleet.params.reaction_time
        brakes_at[slowed & (brakes_at > due)] = due
        for _, app in fleet.apps(brakes_at <= fleet.now + 1e-6):
            app.vehicle.brake(fleet.params.deceleration)
