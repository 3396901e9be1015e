"""An app for a user's own indicators."""

from dataclasses import dataclass
from typing import Any, NoReturn, Protocol, cast

from bridge.api.app import App
from bridge.api.arguments import NAME, WHOLE, check
from bridge.api.objects import Objects
from bridge.errors import InputError


@dataclass(frozen=True)
class Particulars:
    """Who a road user is, as in the table `stations`, and its lane, as in `trajectories`."""

    name: str
    kind: str
    group: str
    type: str
    connected: bool
    lane: str | None
    edge: str | None


class TruthPort(Protocol):
    """What an observer's port has besides `objects` and `record`."""

    def particulars(self, station: int) -> Particulars | None: ...
    def lights(self, signal: str) -> str: ...


class Observer(App):
    """One instance sees the truth and records. It has no radio, and operates nothing."""

    runs_on = "nothing"

    def truth(self) -> Objects:
        """Every vehicle that is on the road and every person on foot, exactly as they are now."""
        return self.ldm.objects()

    def about(self, station: int) -> Particulars | None:
        """None for one that has left, or is yet to come."""
        check("about", "station", station, WHOLE)
        return cast(TruthPort, self._v2x.port).particulars(int(station))

    def lights(self, signal: str) -> str:
        """What any signal shows: one of SUMO's letters, such as G, y or r, for each link."""
        check("lights", "signal", signal, NAME)
        return cast(TruthPort, self._v2x.port).lights(signal)

    def send(self, *arguments: Any, **options: Any) -> NoReturn:
        raise InputError(
            "an Observer sees the truth, so it can only record. Send from a VehicleApp or a "
            "RoadsideApp."
        )

    warn = cancel = publish = withdraw = advise = send
