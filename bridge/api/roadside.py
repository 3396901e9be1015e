"""Apps that run at the roadside."""

from typing import ClassVar

from bridge.api.app import App, RunsOn
from bridge.api.arguments import check_command, check_type, names_in
from bridge.api.port import Detector
from bridge.api.signals import Signal
from bridge.errors import suggest
from messages import Sign


class RoadsideApp(App):
    """One instance runs on each of its RSUs, and works the equipment that is wired to it."""

    runs_on: ClassVar[RunsOn] = "rsu"

    @property
    def rsus(self) -> dict[str, tuple[float, float]]:
        """The x and y of its RSU, or of a centre's several, by name."""
        return {name: (x, y) for name, x, y in self._v2x.identity.rsus}

    @property
    def detectors(self) -> tuple[str, ...]:
        return self._v2x.identity.detectors

    @property
    def signals(self) -> tuple[str, ...]:
        return self._v2x.identity.signals

    def detector(self, name: str, window: float = 60.0) -> Detector:
        """What one of its detectors measured over the last `window` seconds, at most 900."""
        return self._v2x.port.detector(name, window)

    def signal(self, name: str) -> Signal:
        return self._v2x.port.signal(name)

    def set_signal(self, name: str, state: str) -> None:
        """Show these lights, one of SUMO's letters for each link, until told otherwise."""
        _command(self, "set_signal", name, state)

    def set_signal_phase(self, name: str, phase: int, duration: float | None = None) -> None:
        """Go to a phase of the programme, for its own duration or for this one."""
        _command(self, "set_signal_phase", name, phase, -1.0 if duration is None else duration)

    def set_signal_duration(self, name: str, phase: int, duration: float) -> None:
        """Let a phase last this long from its begin, if it is still shown. The next follows."""
        _command(self, "set_signal_duration", name, phase, duration)

    def set_signal_calls(self, name: str, calls: str) -> None:
        """Tell a signal that `takes_calls` what its detectors see, until told otherwise.

        One letter for each link: 1 a vehicle, 0 none, - what is there. On a shared lane 1 wins.
        """
        _command(self, "set_signal_calls", name, calls)

    def set_signal_programme(self, name: str, programme: str) -> None:
        _command(self, "set_signal_programme", name, programme)

    def show(self, sign: Sign) -> None:
        """Put this on the message sign with its `id`. Vehicle apps see it with `signs()`."""
        check_type("show", "sign", sign, Sign)
        self._v2x.port.show(sign)

    def set_speed_limit(self, lane: str, speed: float | None) -> None:
        """A limit that all drivers on the lane see and keep to. None restores the usual one."""
        if lane not in self.map.lanes:
            remedy = suggest(str(lane), self.map.lanes)
            raise KeyError(f"set_speed_limit: there is no lane {lane!r}. {remedy}")
        limit = self.map.lanes[lane].speed_limit if speed is None else speed
        _command(self, "set_speed_limit", lane, limit)

    def open_lane(self, lane: str, classes: tuple[str, ...] = ("all",)) -> None:
        """Open a lane to these of SUMO's vehicle classes, and to no others."""
        _command(self, "allow", lane, *names_in("open_lane", "classes", classes))

    def close_lane(self, lane: str) -> None:
        _command(self, "allow", lane, "authority")


class CentreApp(RoadsideApp):
    """One instance spans all its RSUs. All it learns and does takes the `backhaul` delay.

    Broadcasts leave from every RSU, and advice from the one nearest the vehicle's last report.
    """

    runs_on = "centre"


def _command(app: RoadsideApp, name: str, *arguments: object) -> None:
    check_command(name, arguments)
    app._v2x.port.command(name, *arguments)
