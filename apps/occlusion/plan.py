"""A vehicle's route as lanes, with the junctions on it."""

from collections.abc import Sequence

from apps.common.lanes import onward
from apps.occlusion.junctions import Atlas, Junction
from apps.occlusion.lines import ALONG, X, Y, line_of
from bridge import InputError, Lane, Map

_atlases: list[Atlas] = []  # that of the latest map, which all vehicles of a run share


class Plan:
    """It ends where the route needs a lane change, which is left to SUMO."""

    def __init__(
        self, network: Map, lane: Lane, route: Sequence[str], walking_speed: float
    ) -> None:
        if not _atlases or _atlases[0].map is not network:
            _atlases[:] = [Atlas(network)]
        atlas = _atlases[0]
        lanes = onward(network, lane.id)
        self.junctions: list[tuple[float, Junction]] = []  # each with its stop line's position
        for edge in route[1 + lane.internal :]:
            ways = (onward(network, name) for name in lanes[-1].successors)
            if not (way := next((way for way in ways if way[-1].edge == edge), None)):
                break
            if len(way) == 1:
                raise InputError(
                    f"the junction before the edge '{edge}' has no lanes within it, so its right "
                    "of way is unknown. Build the network without no-internal-links."
                )
            line = sum(lane.length for lane in lanes)
            self.junctions.append((line, atlas.junction(way[0], walking_speed)))
            lanes += way
        self.starts: dict[tuple[str, int], float] = {}
        start = 0.0
        for each in lanes:
            if (each.edge, each.number) in self.starts:  # a loop: plan anew from there
                break
            self.starts[each.edge, each.number], start = start, start + each.length
        self.path = line_of(lanes)
        self.along, self.places = self.path[:, ALONG].copy(), self.path[:, [X, Y]].T.copy()
