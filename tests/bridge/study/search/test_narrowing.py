"""The search on synthetic curves, whose limits are known."""

import math
import os

import numpy as np
import pytest

from bridge.study.search.narrowing import next_runs, places_of
from bridge.study.search.prospects import LOOKS
from bridge.study.statistics.breaking import breaking_point, margins_of
from bridge.study.statistics.evidence import SEQUENTIAL
from bridge.study.statistics.scales import ladder

STUDIES = int(os.environ.get("STUDIES", "30"))
"""The manual's figures are from 300."""
SPREAD = float(os.environ.get("SPREAD", "0.1"))
LOSS, LATENCY = "channel.loss", "channel.latency"


def repeated(random):
    k = math.exp(random.uniform(0, math.log(300)))
    return LOSS, lambda p: 1 - p**k, 0.5 ** (1 / k)


def along_latency(corners, shares):
    """A curve through `corners`, as multiples of its limit, which lies anywhere from 0.2 to 3 s."""

    def shape(random):
        limit = math.exp(random.uniform(math.log(0.2), math.log(3)))
        return LATENCY, lambda t: np.interp(t / limit, corners, shares), limit

    return shape


SHAPES = {
    "1 - p^k": repeated,
    "step": along_latency([1, 1 + 1e-9], [1, 0]),
    "slope": along_latency([0, 2], [1, 0]),
    "plateau": along_latency([0, 0.3, 1, 3, 6], [1, 0.55, 0.5, 0.45, 0]),
    "dip": along_latency([0.7, 1, 1.3, 2.5, 3, 6, 9], [1, 0.5, 0.1, 0.1, 1, 1, 0]),
}
NOISES = {
    "normal": lambda random, size: random.normal(0, 1, size),
    "skewed": lambda random, size: 1 - random.exponential(1, size),
}


def search(key, benefits, budget=60):
    """`benefits(levels)` has every run that the search might ask for."""
    levels = ladder(key, 0, 1 if key == LOSS else 32)
    every = benefits(np.array(levels, dtype=float))
    places = places_of(key, levels)
    made = np.array([5] + [0] * (len(levels) - 1))
    while True:
        made[0] = made.max()
        known = np.where(np.arange(len(every))[:, None] < made, every, np.nan)
        wanted = next_runs(margins_of(known, 0.5), made, places, budget - made[1:].sum())
        if not wanted:
            return breaking_point(levels, known, 0.5, SEQUENTIAL), made[1:].sum()
        made[list(wanted)] = list(wanted.values())


def study(shape, noise, spread, random):
    """Each run has its own noise, the baseline's too. `spread` is in shares of the benefit."""
    key, curve, truth = SHAPES[shape](random)

    def benefits(levels):
        errors = spread * NOISES[noise](random, (LOOKS[-1], len(levels) + 1))
        return curve(levels) + errors[:, 1:] - errors[:, :1]

    point, runs = search(key, benefits)
    ends = np.array([1 - point.high, 1 - point.low] if key == LOSS else [point.low, point.high])
    narrow = 0 < ends[1] <= 2.000001 * ends[0]
    return point.outcome, point.low <= truth <= point.high, narrow, runs


@pytest.mark.parametrize("noise", NOISES)
@pytest.mark.parametrize("shape", SHAPES)
def test_the_interval_covers_the_truth_and_is_narrow_where_the_curve_is_steep(shape, noise):
    random = np.random.default_rng(0)
    studies = [study(shape, noise, SPREAD, random) for _ in range(STUDIES)]
    found = [rest for outcome, *rest in studies if outcome in ("breaks", "holds")]
    covered, narrow, runs = np.array(found).T
    print(f"covered {covered.mean():.3f}, narrow {narrow.mean():.2f}, runs {runs.mean():.0f}")
    assert len(found) > 0.95 * STUDIES
    assert covered.mean() >= 0.9
    assert runs.max() <= 60
    if shape != "plateau" and SPREAD <= 0.1:
        assert narrow.mean() >= 0.75


def test_a_level_that_sits_on_the_limit_does_not_eat_the_budget():
    point, runs = search(LATENCY, lambda levels: np.tile(1 - levels.clip(0, 10) / 10, (25, 1)))
    assert (point.low, point.high) == (4, 6.3)
    assert runs < 35


def test_under_heavy_noise_most_intervals_still_have_two_ends():
    random = np.random.default_rng(0)

    def noisy(levels):
        return 1 - levels.clip(0, 2) / 2 + random.normal(0, 0.25, (LOOKS[-1], len(levels)))

    points = [search(LATENCY, noisy, budget=35)[0] for _ in range(STUDIES)]
    assert np.mean([0 < point.low < point.high < 32 for point in points]) > 0.7


def test_a_small_budget_still_closes_an_interval():
    point, runs = search(LATENCY, lambda levels: np.tile(levels < 0.7, (25, 1)) * 1.0, budget=20)
    assert 0.3 < point.low < 0.7 < point.high < 1.5
    assert runs <= 20
