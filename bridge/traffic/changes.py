"""Who came, went, parked, teleported or collided in a traffic step."""

from collections.abc import Sequence
from typing import Any, NamedTuple

_WITH_A_PERSON = ("sharedLane", "crossing", "walkingarea")  # SUMO's types of collision


class Collision(NamedTuple):
    collider: str
    victim: str
    victim_walks: bool
    collider_speed: float
    victim_speed: float


class Changes:
    """SUMO's lists of them, with what they leave out and without what does not belong."""

    def __init__(self, api: Any) -> None:
        self._simulation, self._vehicle = api.simulation, api.vehicle
        self._lists = {
            "loaded": self._simulation.getLoadedIDList,
            "departed": self._simulation.getDepartedIDList,
            "arrived": self._simulation.getArrivedIDList,
        }
        self._told = dict.fromkeys(self._lists, 0)
        # A saved state brings vehicles that never depart, some of them parked.
        there = (*self._vehicle.getIDList(), *self._vehicle.getTeleportingIDList())
        self._untold: dict[str, Sequence[str]] = {"departed": there}
        self._parked = tuple(filter(self._vehicle.isStoppedParking, self._vehicle.getIDList()))

    def untold(self, kind: str) -> Sequence[str]:
        """Whom a command has added or removed since the last step."""
        return tuple(self._lists[kind]()[self._told[kind] :])

    def before_step(self) -> None:
        """The step will wipe the lists."""
        self._untold = {kind: self.untold(kind) for kind in self._lists}

    def vehicles(self, kind: str) -> Sequence[str]:
        """Those that were `loaded`, `departed` or `arrived`. Ask once for each, in each step."""
        names: Sequence[str] = self._lists[kind]()
        self._told[kind] = len(names)
        untold = self._untold.pop(kind, ())
        return tuple(dict.fromkeys((*untold, *names))) if untold else names

    def parking(self) -> tuple[Sequence[str], Sequence[str]]:
        """Who has left the road to park, and who is back on it."""
        parked = (*self._parked, *self._simulation.getParkingStartingVehiclesIDList())
        self._parked = ()
        return parked, self._simulation.getParkingEndingVehiclesIDList()

    def teleported(self) -> Sequence[str]:
        """SUMO lists a planned jump as a teleport too. It starts as a stop ends."""
        names: Sequence[str] = self._simulation.getStartingTeleportIDList()
        jumping = self._simulation.getStopEndingVehiclesIDList() if names else ()
        return [name for name in names if name not in jumping]

    def collisions(self) -> list[Collision]:
        return [
            Collision(
                c.collider, c.victim, c.type in _WITH_A_PERSON, c.colliderSpeed, c.victimSpeed
            )
            for c in self._simulation.getCollisions()
        ]
