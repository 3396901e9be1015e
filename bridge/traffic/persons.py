"""What a person's app can ask and tell SUMO. A public command here is one of the app protocol."""

from bridge.traffic.simulation import Traffic, Whereabouts


def whereabouts(traffic: Traffic, name: str) -> Whereabouts:
    person = traffic.backend.api.person
    edge, _, lane = person.getLaneID(name).rpartition("_")
    along = max(person.getLanePosition(name), 0.0)
    return edge or person.getRoadID(name), int(lane or 0), along, person.getMaxSpeed(name)


class PersonCommands:
    def __init__(self, traffic: Traffic) -> None:
        self._person = traffic.backend.api.person

    def set_speed(self, name: str, speed: float) -> None:
        self._person.setSpeed(name, float(speed))
