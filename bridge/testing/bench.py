"""Runs one app against a world that the test describes."""

import math
from collections.abc import Callable, Mapping
from copy import copy
from typing import Any, Generic, TypeVar, cast

from bridge.api.app import App
from bridge.api.fleet import FleetApp
from bridge.api.fleet_runner import FleetRunner
from bridge.api.objects import RoadUser
from bridge.api.port import Detector, Ego, Identity, Received
from bridge.api.road import Map, Road
from bridge.api.runner import Delivery, Runner
from bridge.api.signals import Signal
from bridge.clock import MILLISECOND, to_ns, to_seconds
from bridge.config.validation import validate
from bridge.facilities.services.advice import is_news
from bridge.facilities.services.node import Node
from bridge.testing.fleet_port import BenchFleetPort
from bridge.testing.port import BenchPort
from messages import Advice, Automation, Denm, Ivim, Mapem, Response, Spatem, StationType
from messages.sizes import Message

Tested = TypeVar("Tested", bound=App)

_STEP_NS = 100 * MILLISECOND
_STATION = 1
_CAR = RoadUser._make([0] * len(RoadUser._fields))._replace(
    length=5.0, width=1.8, type=StationType.CAR, position=math.nan, lane=-1
)


class Bench(Generic[Tested]):
    """One app on station 1, on a straight two-lane road `main` unless it is given a `map`.

    Road users keep their speed and lane. Commands are noted, not carried out.
    """

    def __init__(
        self,
        app: type[Tested],
        params: Mapping[str, Any] | None = None,
        *,
        map: Map | None = None,
        group: str = "",
        rsus: Mapping[str, tuple[float, float]] | None = None,
        detectors: Mapping[str, Detector] | None = None,
        signals: Mapping[str, Signal] | None = None,
        seed: int = 1,
    ) -> None:
        self._map = map or Map.straight()
        self._port = port = BenchPort(
            Node((_STATION,), roadside=app.runs_on not in ("vehicle", "person"))
        )
        port.detectors, port.signals = dict(detectors or {}), dict(signals or {})
        places = tuple((name, *at) for name, at in (rsus or {"rsu": (0.0, 0.0)}).items())
        wired = tuple(port.detectors), tuple(port.signals)
        identity = Identity(app.__name__, 0, _STATION, "bench", seed, group, places, *wired)
        checked = validate(app.Params, dict(params or {}), app.__name__)
        self._runner = Runner(app, identity, checked, port, self._map)
        self._mail: list[Delivery] = []
        self._own: tuple[Road, float, Ego] | None = None  # with its position at time 0
        self._others: dict[int, tuple[Road, float, int, RoadUser]] = {}
        self._advice_id = 0
        self.app = cast(Tested, self._runner.app)
        self._fleet = None
        if isinstance(self.app, FleetApp):
            setting = checked, BenchFleetPort(port), self._map, _STEP_NS
            self._fleet = FleetRunner(app.__name__, type(self.app), *setting)
            self._fleet.join(self.app)
        # What the app reads. Change them at any time.
        self.detectors, self.signals, self.signs = port.detectors, port.signals, port.in_view
        # What the app did. A command is its time, its name and its arguments.
        self.sent, self.advice, self.responses = port.sent, port.advice, port.responses
        self.commands, self.shown, self.metrics = port.commands, port.shown, port.metrics

    @property
    def now(self) -> float:
        return to_seconds(self._port.now_ns)

    def drive(self, position: float, speed: float, *, road: str = "main", **state: Any) -> None:
        """Put the app's own vehicle on a road, automated. `state` sets other fields of `Ego`."""
        limit = self._map.roads[road].lanes_at(position)[0].speed_limit
        ego = Ego(0, 0, speed, 0, 0.0, _CAR.length, Automation.AUTOMATED, "", 0, 0, limit, False)
        self._own = self._map.roads[road], position - speed * self.now, ego._replace(**state)

    def see(
        self,
        station: int,
        position: float,
        speed: float,
        *,
        lane: int = 0,
        road: str = "main",
        **state: Any,
    ) -> None:
        """Put a car into the app's map. A negative number is a track that only sensors know."""
        user = _CAR._replace(station=max(station, 0), track=station, sensed=station < 0)
        origin = position - speed * self.now
        self._others[station] = (
            self._map.roads[road],
            origin,
            lane,
            user._replace(speed=speed, **state),
        )

    def forget(self, station: int) -> None:
        del self._others[station]

    def limit_view(self, unseen_for: Callable[[float, float], float]) -> None:
        """Give the seconds since the place x, y was seen. Until then, all is in view."""
        self._port.sight = unseen_for

    def receive(
        self, content: Message | Advice | Response, sender: int = 2, power_dbm: float | None = None
    ) -> None:
        """Deliver it in the next step, unless its service would drop it as a repeat or outdated."""
        content, now_ns = copy(content), self._port.now_ns
        if self._is_news(content, sender, now_ns):
            received = Received(content, sender, self.now, self.now, power_dbm)
            self._mail.append((f"on_{type(content).__name__.lower()}", received))

    def run(self, seconds: float) -> None:
        """Advance in steps of 0.1 s. The first call starts the app."""
        port = self._port
        for _ in range(max(to_ns(seconds) // _STEP_NS, 1)):
            self._move()
            mail, self._mail = self._mail, []
            self._runner.wake(port.now_ns, mail)
            if self._fleet:
                self._fleet.wake(port.now_ns)
            port.now_ns += _STEP_NS

    def stop(self) -> None:
        self._runner.stop(self._port.now_ns)

    def _is_news(self, content: Message | Advice | Response, sender: int, now_ns: int) -> bool:
        node = self._port.node
        if isinstance(content, Response):
            return True
        if isinstance(content, Advice):
            content.id = content.id or self._advice_id + 1
            self._advice_id = max(self._advice_id, content.id)
            content.target, content.expires_ns = _STATION, content.expires_ns or now_ns + to_ns(10)
            return is_news(node, content, now_ns)
        content.header.station, content.header.generated_ns = sender, now_ns
        if isinstance(content, Denm):
            content.originator = content.originator or sender
            content.detected_ns = content.detected_ns or now_ns
            content.reference_ns = content.reference_ns or now_ns
            return node.events.accept(content, now_ns)
        if isinstance(content, Mapem | Spatem | Ivim):
            return node.bulletins.accept(content, now_ns)
        return True

    def _move(self) -> None:
        port = self._port
        port.users = [
            user._replace(**_pose(road, position, lane))
            for road, origin, lane, user in self._others.values()
            if (position := origin + user.speed * self.now) <= road.length
        ]
        if self._own:
            road, origin, ego = self._own
            position = origin + ego.speed * self.now
            edge = road.lanes_at(position)[0].edge
            along = position - road.start_of(edge)
            port.own = ego._replace(
                edge=edge, lane_position=along, **_pose(road, position, ego.lane)
            )
            port.edges = list(road.edges[road.edges.index(edge) :])


def _pose(road: Road, position: float, lane: int) -> dict[str, Any]:
    (x, y), (ahead_x, ahead_y) = road.point(position, lane), road.point(position + 0.01, lane)
    return {"x": x, "y": y, "heading": math.degrees(math.atan2(ahead_x - x, ahead_y - y)) % 360}
