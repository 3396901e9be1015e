"""Against starvation at the end of a lane, with no message.

A vehicle that has lost patience creeps up to the very end. Whoever sees it there lets it in.
Letting in every vehicle that waits would stop the through lane so often that it jams.
"""

import numpy as np
from numpy.typing import NDArray

from apps.cooperative_lane_change.kinematics import STANDING, Floats
from bridge import Fleet, Neighbours

WAITING_MARGIN, URGING_MARGIN = 5.0, 1.0  # between a vehicle and the end of its lane
_AT_THE_END = (WAITING_MARGIN + URGING_MARGIN) / 2
_LOOK_AHEAD = 200.0


def gap_to_urging(fleet: Fleet, beside: NDArray[np.void], nearest: Neighbours) -> Floats:
    """To a vehicle at the very end of the lane beside; else infinite.

    `nearest` is the next one ahead in that lane, which is the tail if there is a queue.
    """
    to_end = beside["reach"] - fleet.ego.lane_position
    gaps = np.full(len(fleet), np.inf)
    near = beside["known"] & (to_end < _LOOK_AHEAD) & (nearest.track != 0)
    for row, app in fleet.apps(near & (nearest.speed < STANDING)):
        seen, (x, y) = app.ldm.sensed(), beside["end"][row]
        short = np.hypot(seen.x - x, seen.y - y)
        for index in np.flatnonzero((short < _AT_THE_END) & (seen.speed < STANDING)):
            gaps[row] = to_end[row] - short[index] - seen.length[index]
    return gaps
