"""A vehicle bound for the exit, driven by anyone, with the fail-safe that needs no message."""

import math
from collections.abc import Iterable

from pydantic import Field

from apps.common.driving import STANDING, LaneChanges
from bridge import InputError, Parameters, Process, Received, VehicleApp
from messages import Ivim, Mapem, Place

_POLL = 1.0  # seconds between two looks


class ExitDriver(VehicleApp):
    """Queues on the emergency lane once it knows that it may. If automated, it can give up."""

    class Params(Parameters):
        road: str = "exit"  # along the motorway and down the ramp
        ramp: str = "ramp"  # its first edge beyond the exit lane
        detour: list[str] = Field(default=["beyond"], min_length=1)  # replaces the route from it
        patience: float = Field(default=10.0, ge=0)  # seconds of waiting for a gap
        last_chance: float = Field(default=30.0, gt=0)  # metres before the ramp, where it waits
        sign_readers: float = Field(default=1.0, ge=0, le=1)  # of the automated vehicles
        queue_class: str = "custom1"  # SUMO's vehicle class that an open section admits

    params: Params

    def start(self) -> None:
        params = self.params
        self._road = self.road(params.road)
        if params.ramp not in self._road.edges[1:]:
            edges = ", ".join(self._road.edges[1:])
            raise InputError(f"ramp: '{params.ramp}' is not on road '{params.road}'. Use {edges}.")
        self.count("failed_merges", 0)
        for name in ("informed_share", "radio_informed_share", "open_length"):
            self.record(name, None)
        self._open_from = math.inf  # where the emergency lane opens, as far as it knows
        self._by_radio = False
        if params.ramp in self.route():
            reads = not self.ego.automated or self.random.random() < params.sign_readers
            self.env.process(self._leave(reads))

    def on_ivim(self, message: Received[Ivim]) -> None:
        self._hear(sign.start for sign in message.content.signs if sign.lane_open)

    def on_mapem(self, message: Received[Mapem]) -> None:
        self._hear(lane.start for lane in message.content.lanes if lane.opened)

    def _hear(self, openings: Iterable[Place]) -> None:
        was_unaware = self._open_from == math.inf
        self._learn(openings)
        self._by_radio |= was_unaware and self._open_from < math.inf

    def _learn(self, openings: Iterable[Place]) -> None:
        positions = [place.position for place in openings if place.road == self.params.road]
        self._open_from = min([self._open_from, *positions])

    def _leave(self, reads_signs: bool) -> Process:
        road, admitted = self._road, False
        exit_edge = road.edges[road.edges.index(self.params.ramp) - 1]
        while (ego := self.ego).edge != exit_edge:
            if reads_signs:
                self._learn(sign.start for sign in self.signs() if sign.lane_open)
            if not admitted and self._open_from < math.inf:
                admitted = True
                self.vehicle.set_vehicle_class(self.params.queue_class)
            if admitted and (position := road.position_of(ego)) is not None:
                self._keep_right(ego.lane, position)
            yield self.env.timeout(_POLL)
        if admitted:
            self.vehicle.set_lane_change_mode(LaneChanges.USUAL)
        self.record("informed_share", admitted)
        self.record("radio_informed_share", admitted and self._by_radio)
        if ego.automated:
            yield from self._merge(exit_edge)

    def _keep_right(self, lane: int, position: float) -> None:
        """Left alone, SUMO's drivers pass the queue and push in at its head."""
        self.vehicle.set_lane_change_mode(LaneChanges.UNHURRIED if lane > 1 else LaneChanges.USUAL)
        self.vehicle.change_lane(0 if position >= self._open_from else min(lane, 1), 2 * _POLL)

    def _merge(self, edge: str) -> Process:
        """Step 3a of 3.2.1.2.1. A takeover is never requested."""
        params, stopped_at = self.params, None
        last = self.map.edges[edge][0].length - params.last_chance
        while (ego := self.ego).edge == edge and ego.lane > 0:
            if stopped_at is None and ego.lane_position >= last and ego.speed < STANDING:
                stopped_at = self.now
            if stopped_at is not None and self.now - stopped_at >= params.patience:
                self.vehicle.set_route([edge, *params.detour])
                self.count("failed_merges")
                return
            yield self.env.timeout(_POLL)
