"""Which runs to make next, to narrow the interval around a breaking point.

The levels are the rungs of a ladder, and rung 0 is the reference. One run at every few rungs shows
the curve's shape. Then seeds go to the two rungs that promise a narrower interval for the fewest
runs. The fitted curve only guides that choice: the interval rests on each level's own runs.
"""

import math
from collections.abc import Sequence

import numpy as np

from bridge.study.search.prospects import HARSH, LOOKS, MILD, Prospects, next_look
from bridge.study.statistics.evidence import Floats
from bridge.study.statistics.scales import is_logarithmic, place

GOAL = 3
"""Rungs from one end of the interval to the other: a factor of two."""
CHEAP = 7
"""Past the goal, the interval is narrowed only by levels that need at most so many seeds."""
MOST_SCANNED = 12
FAIR, POOR, FAINT = 0.5, 0.15, 0.02
"""Chances of becoming an end. Poorer ones are taken once there is little to lose."""
RESERVE = 16
"""Runs that are not staked on the goal while the interval says next to nothing."""
OVERHEAD = 12
"""Runs that are added to the cost of a step, so that one long step beats two short ones."""


def next_runs(margins: Floats, made: Sequence[int], places: Floats, budget: int) -> dict[int, int]:
    """How many seeds some rungs should now have. Empty when there is no more to gain.

    `margins` has a column per rung, and `made` its number of seeds, failed runs included. `places`
    counts the rungs, with a wider step to an end that is infinitely far on the key's scale.
    """
    last = len(made) - 1
    if not any(made[1:last]):
        stride = max(GOAL, math.ceil(last / min(max(budget // 4, 3), MOST_SCANNED)))
        if scan := [rung for rung in [*range(last, 1, -stride), 1] if not made[rung]]:
            return dict.fromkeys(scan[: max(budget, 0)], 1)
    rungs = Prospects(margins, np.array(made))
    wanted: dict[int, int] = {}
    places = np.append(places, places[-1] + GOAL)
    for rung in _promising(rungs, places, budget) or rungs.oddities():
        seeds = next_look(made[rung]) or 0
        if rung not in wanted and 0 < seeds - made[rung] <= budget:
            wanted[rung], budget = seeds, budget - (seeds - made[rung])
    return wanted


def _promising(rungs: Prospects, places: Floats, budget: int) -> list[int]:
    """Straight for the goal if that is in reach. Otherwise each end steps in by itself."""
    width = places[rungs.high] - places[rungs.low]
    ends = None
    if width > GOAL:
        stake = budget - RESERVE * (width > 3 * GOAL)
        for chance in (FAIR,) if width > 2 * GOAL else (FAIR, POOR, FAINT):
            ends = ends or _straight(rungs, places, stake, chance)
    mild, harsh = ends or (_step(rungs, places, budget, side) for side in (MILD, HARSH))
    way = rungs.doubtful[rungs.doubtful < mild].tolist()
    return [rung for rung in [*way, mild, harsh] if rung not in (rungs.low, rungs.high)]


def _straight(
    rungs: Prospects, places: Floats, budget: int, chance: float
) -> tuple[int, int] | None:
    """The cheapest two ends that are near enough to each other."""

    def cheapest(side: int) -> Floats:
        costs = np.where(rungs.chances(side) > chance, rungs.costs(side), np.inf)
        return np.append(costs.min(axis=1), np.inf)

    starts, ends = cheapest(MILD), cheapest(HARSH)
    starts[rungs.low] = ends[rungs.high] = 0
    widths = places[None, :] - places[:, None]
    both = np.where((widths > 0) & (widths <= GOAL), starts[:, None] + ends, np.inf)
    return divmod(int(both.argmin()), len(places)) if both.min() <= budget else None


def _step(rungs: Prospects, places: Floats, budget: int, side: int) -> int:
    """The rung that promises most for one end, which gains by the logarithm of its distance."""
    end, other = (rungs.low, rungs.high)[::side]
    limit = places[max(rungs.crossing - 1, 0) : rungs.crossing + 1].mean()
    distances = np.maximum(side * (limit - places), 0.5) + 0.01 * np.abs(places[other] - places)
    gains = np.log(distances[end] / distances[:-1])[:, None]
    costs, chances = rungs.costs(side), rungs.chances(side)
    possible = (costs <= budget) & (chances > POOR)
    if places[rungs.high] - places[rungs.low] <= GOAL:
        possible &= (chances > FAIR) & (LOOKS <= CHEAP)
    worth = (possible * gains * chances / (np.abs(costs) + OVERHEAD)).max(axis=1)
    return int(worth.argmax()) if worth.max() > 0 else end


def places_of(key: str, levels: Sequence[float]) -> Floats:
    """For `next_runs`."""
    scale = [place(key, level) for level in levels] if is_logarithmic(key, *levels) else levels
    steps = np.where(np.isfinite(scale[:-1]) & np.isfinite(scale[1:]), 1.0, GOAL)
    return np.append(0, np.cumsum(steps))
