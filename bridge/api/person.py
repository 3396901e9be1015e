"""Apps that run on a person's phone."""

from bridge.api.app import MovingApp
from bridge.api.arguments import NOT_NEGATIVE, check


class PersonApp(MovingApp):
    """One instance runs for each person of its groups, for as long as that person is on foot."""

    runs_on = "person"

    def set_speed(self, speed: float | None) -> None:
        """Walk at this speed until this walk ends. 0 stands still, and None releases it."""
        if speed is not None:
            check("set_speed", "speed", speed, NOT_NEGATIVE)
        self._v2x.port.command("set_speed", -1.0 if speed is None else speed)
