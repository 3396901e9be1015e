"""The speed controller: the least of the speeds that its three models allow."""

import math

import numpy as np
from pydantic import NonNegativeFloat, PositiveFloat

from apps.occlusion.decisions import FIELDS, Own, Style, follow, give_way
from apps.occlusion.equations import safe_speed
from apps.occlusion.junctions import Junction
from apps.occlusion.lines import Floats
from apps.occlusion.plan import Plan
from bridge import Ego, Parameters, VehicleApp

# All of SUMO's checks but the one that yields to approaching foes, seen or not.
_SPEED_MODE = 0b10111
_HALTED = 0.3  # m/s


class OcclusionAwareDriver(VehicleApp):
    """Drives as if somebody were at the edge of what it, or a CPM's sender, has seen."""

    class Params(Parameters):
        tau: PositiveFloat = 2.0
        cooperative_tau: PositiveFloat = 1.0  # behind a vehicle whose MCMs say it is automated
        acceleration: PositiveFloat = 2.0  # no more than the vehicle's type has
        braking: PositiveFloat = 3.0
        min_gap: NonNegativeFloat = 2.5  # to a leader
        line_gap: PositiveFloat = 0.5  # to a stop line
        margin: NonNegativeFloat = 1.0  # seconds between itself and whoever has priority
        walking_speed: PositiveFloat = 1.7  # of an unseen pedestrian
        patience: PositiveFloat = 10.0  # seconds at a line for nobody who moves; then it goes

    params: Params
    period = 0.2

    def start(self) -> None:
        self._style = Style(*(getattr(self.params, name) for name in Style._fields))
        self._plan: Plan | None = None
        self._position = self._waited = 0.0
        self._forced: Junction | None = None
        self.count("forced_entries", 0)
        self.vehicle.set_speed_mode(_SPEED_MODE)

    def step(self) -> None:
        ego, style = self.ego, self._style
        if not ego.edge or ego.parked:
            return
        plan = self._locate(ego)
        own = Own(self._position, ego.speed, ego.desired_speed, ego.length)
        top = max(ego.speed, ego.desired_speed)
        far = own.position + top * (top / (2 * style.braking) + style.tau) + style.min_gap
        ahead = slice(*np.searchsorted(plan.along, (own.position - 4, far + 4)))
        near = [(at, one) for at, one in plan.junctions if own.position - one.length < at < far]
        places = [plan.places[:, ahead], *(junction.places for _, junction in near)]
        ages = self.ldm.unseen_for(*np.concatenate(places, axis=1))
        objects = self.ldm.objects()
        users = np.array([getattr(objects, field) for field in FIELDS], np.float64)
        following, free = follow(plan.path[ahead], ages, users, own, style)
        done = places[0].shape[1]
        for line, junction in near:
            theirs, done = ages[done:], done + junction.places.shape[1]
            gap = self._stop(junction, theirs, users, own._replace(position=own.position - line))
            if gap < math.inf:
                gap -= style.line_gap
                free = min(free, safe_speed(gap, ego.speed, 0.0, style.tau, style.braking))
                break
        gentle = max(min(free, ego.desired_speed), ego.speed - style.braking * self.period)
        self.vehicle.set_speed(min(following, gentle, ego.speed + style.acceleration * self.period))

    def _locate(self, ego: Ego) -> Plan:
        start = self._plan.starts.get((ego.edge, ego.lane)) if self._plan else None
        if not self._plan or start is None or start + ego.lane_position < self._position - 1:
            lane = self.map.edges[ego.edge][ego.lane]
            self._plan, start = Plan(self.map, lane, self.route(), self.params.walking_speed), 0.0
        self._position = start + ego.lane_position
        return self._plan

    def _stop(self, junction: Junction, ages: Floats, users: Floats, own: Own) -> float:
        """The fail-safe against waiting for ever: at a blind corner, or for one who waits too."""
        for_all, for_moving = give_way(junction, ages, users, own, self._style)
        if junction is self._forced:
            return for_moving
        at_line = for_all < self._style.line_gap + 2 and own.speed < _HALTED
        self._waited = self._waited + self.period if at_line and for_moving == math.inf else 0.0
        if self._waited >= self.params.patience:
            self._forced, self._waited = junction, 0.0
            self.count("forced_entries")
        return for_all
