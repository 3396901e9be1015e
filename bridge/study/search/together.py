"""One operating point with all impairments at once, confirmed on seeds that did not choose it."""

from typing import Any

from bridge.study.search.limits import Limit
from bridge.study.search.narrowing import GOAL
from bridge.study.search.prospects import LOOKS
from bridge.study.search.trials import Arm, Trial, Trials
from bridge.study.statistics.breaking import margins_of
from bridge.study.statistics.evidence import SEQUENTIAL, shows_benefit
from bridge.study.statistics.impairments import BURST, LOSS
from bridge.study.statistics.intervals import mean_interval

FRESH_SEED = 100_001
RETREATS = (0, GOAL, 3 * GOAL)
"""By how many rungs each attempt is milder than the first: factors of 1, 2 and 8."""
MOST_SEEDS = 10
"""For an attempt, unless the benefit itself took more."""


def confirm(trials: Trials, limits: list[Limit], keep: float, seeds: int) -> None:
    """`seeds` is how many it took to show the benefit."""
    limits = [limit for limit in limits if not all(map(limit.is_idle, range(len(limit.arms))))]
    reference = {key: value for limit in limits for key, value in limit.axis.reference.items()}
    paired = any(limit.paired for limit in limits)
    harmful = sum(limit.last_leaving(keep) < len(limit.arms) - 1 for limit in limits)
    # If shares multiplied, this would leave the share to be kept, and one axis's worth to spare.
    rungs = [limit.last_leaving(keep ** (1 / (max(harmful, 1) + 1))) for limit in limits]
    if sum(map(bool, rungs)) < 2:
        trials.note("No combined operating point was tried: fewer than two axes have room for one.")
        return
    arms = [Arm(0, reference, reference)]
    for retreat in RETREATS:
        if settings := _combined(limits, [rung - retreat for rung in rungs]):
            settings = reference | settings
            arms.append(Arm(len(arms), settings, settings if paired else reference))
    trial = Trial(trials, "together", "attempt", arms, FRESH_SEED)
    looks = [look for look in LOOKS.tolist() if SEQUENTIAL.seeds <= look <= max(MOST_SEEDS, seeds)]
    for arm in range(1, len(arms)):
        for look in looks:
            if not trial.run({arm: look}):
                trials.note("The budget ended before a combined operating point was confirmed.")
                return
            margins = margins_of(trial.benefits, keep)[:, arm]
            if shows_benefit(margins, SEQUENTIAL):
                return
            if not mean_interval(margins).value > 0:
                break


def _combined(limits: list[Limit], rungs: list[int]) -> dict[str, Any]:
    chosen = [limit.arms[rung].set for limit, rung in zip(limits, rungs, strict=True) if rung > 0]
    settings = {key: value for each in chosen for key, value in each.items()}
    if BURST in settings and LOSS in settings:  # The bursts were tried at a loss of their own.
        settings[LOSS] = min(each[LOSS] for each in chosen if LOSS in each)
    return settings
