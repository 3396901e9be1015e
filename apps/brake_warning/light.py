"""The sender, which watches its own deceleration."""

from pydantic import Field

from bridge import Fleet, FleetApp, Parameters
from messages import Denm, Place

EMERGENCY_BRAKE = 1  # the sub-cause of a dangerous situation, in ETSI TS 102 894-2
_VALIDITY = 2.0


class BrakeLight(FleetApp):
    """Sends a DENM in every traffic step in which its vehicle brakes hard."""

    class Params(Parameters):
        threshold: float = Field(default=6.0, gt=0)  # m/s²
        radius: float = Field(default=500.0, gt=0, le=10_000)
        hops: int = Field(default=3, ge=1, le=10)

    class Memory:
        braking: bool = False

    params: Params
    _event: Denm

    @classmethod
    def step_fleet(cls, fleet: Fleet) -> None:
        hard = fleet.ego.acceleration <= -fleet.params.threshold
        for _, app in fleet.apps(hard):
            app.announce_braking()
        fleet.memory["braking"][:] = hard

    def announce_braking(self) -> None:
        if not self.memory["braking"]:
            self.count("brake_warnings")
            self._event = Denm(cause=Denm.DANGEROUS_SITUATION, sub_cause=EMERGENCY_BRAKE)
            self._event.validity, self._event.radius = _VALIDITY, self.params.radius
        ego, event = self.ego, self._event
        if ego.edge:
            event.x, event.y = ego.x, ego.y
            edge = self.route()[0]  # within a junction, the one that it has just left
            position = ego.lane_position if edge == ego.edge else self.map.edges[edge][0].length
            event.start.CopyFrom(Place(road=edge, position=position))
            self._event = self.warn(event, hops=self.params.hops)
