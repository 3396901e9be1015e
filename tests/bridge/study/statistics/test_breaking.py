import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from bridge.study.statistics.breaking import breaking_point

LEVELS = [0, 0.2, 0.4, 0.6, 0.8, 1]
SEEDS = np.array([[38.0], [39], [40], [41], [42]])


def test_half_is_found_between_two_levels():
    point = breaking_point(LEVELS, SEEDS * [1, 1, 0.9, 0.8, 0.2, 0])
    assert (point.outcome, point.between, point.recovers_at) == ("breaks", (0.6, 0.8), None)
    assert point.level == pytest.approx(0.7)


def test_levels_may_grow_harsher_downwards():
    noise = np.random.default_rng(1).normal(0, 2, (5, 3))
    point = breaking_point([300, 200, 100], SEEDS * [1, 0.75, 0.25] + noise)
    assert (point.low, point.high) == (100, 200)
    assert point.level == pytest.approx(150, abs=10)


def test_a_curve_that_recovers_says_so():
    point = breaking_point(LEVELS, SEEDS * [1, 0.9, 0.1, 0.9, 0.9, 0.9])
    assert (point.level, point.recovers_at, point.high) == (pytest.approx(0.3), 0.6, 0.4)


def test_a_service_that_holds():
    point = breaking_point(LEVELS, SEEDS * [1, 1, 1, 0.9, 0.9, 0.8])
    assert (point.outcome, point.low, point.high) == ("holds", 1, math.inf)


def test_holding_on_average_does_not_rule_out_a_break():
    point = breaking_point([0, 1], np.c_[SEEDS, [5, 15, 25, 35, 45]])
    assert point.outcome == "holds"
    assert point.low == 0


@pytest.mark.parametrize("reference", [[0, 0, 0], [-9, -10, -11], [-5, 10, 20]])
def test_no_benefit_to_lose(reference):
    assert breaking_point([0, 1], np.c_[reference, [0, 0, 0]]).outcome == "no benefit"


def test_two_seeds_are_too_few():
    assert breaking_point([0, 1], SEEDS[:2] * [1, 0]).outcome == "too few seeds"


def test_a_level_whose_runs_failed_is_skipped_not_taken_as_zero():
    benefits = SEEDS * [1, 1, 1, 1, 1, 0]
    benefits[:3, 4] = benefits[0, 2] = np.nan
    point = breaking_point(LEVELS, benefits)
    assert (point.between, point.level) == ((0.6, 1), pytest.approx(0.8))
    assert breaking_point([0, 1], SEEDS * [1, np.nan]).outcome == "too few levels"


def test_an_interval_claims_no_more_than_its_levels_bracket():
    point = breaking_point([0, 0.5, 1], SEEDS[:3] * [1, 0.99, 0])
    assert (point.low, point.high) == (0.5, 1)


GRIDS = [[0, 1], [0, 0.5, 1], LEVELS, [0, 0.5, 0.9, 0.99, 0.999, 1]]
SHAPES = {f"1 - p^{k}": (lambda p, k=k: 1 - p**k, 0.5 ** (1 / k)) for k in (1, 3, 10, 30, 100, 300)}
SHAPES["plateau"] = (lambda p: np.interp(p, LEVELS, [1, 0.6, 0.55, 0.45, 0.4, 0.4]), 0.5)
NOISES = {
    "normal": lambda random, size: random.normal(0, 4, size),
    "skewed": lambda random, size: 4 - random.exponential(4, size),
}


@pytest.mark.parametrize("noise", NOISES)
@pytest.mark.parametrize("shape", SHAPES)
def test_the_interval_covers_a_known_breaking_point(shape, noise):
    curve, truth = SHAPES[shape]
    random, draw, coverages = np.random.default_rng(0), NOISES[noise], []
    for levels, seeds in zip([*GRIDS, LEVELS], [3, 3, 3, 5, 10], strict=True):
        means = 40 * curve(np.array(levels, dtype=float))
        points = [
            breaking_point(
                levels, means + draw(random, (seeds, len(levels))) - draw(random, (seeds, 1))
            )
            for _ in range(300)
        ]
        points = [point for point in points if point.outcome in ("breaks", "holds")]
        coverages.append(np.mean([point.low <= truth <= point.high for point in points]))
    print(f"coverage {min(coverages):.3f} to {max(coverages):.3f}")
    assert min(coverages) >= 0.9
    if shape != "plateau":  # An interval over the whole range would cover it too.
        assert np.median([point.high - point.low for point in points]) < 0.41


@settings(derandomize=True, max_examples=150, deadline=None)
@given(arrays(float, (4, 6), elements=st.integers(-20, 60).map(float) | st.just(math.nan)))
def test_any_data_give_a_consistent_answer(benefits):
    benefits[:, 0] += 60
    point = breaking_point(LEVELS, benefits)
    assert (point.outcome == "breaks") == math.isfinite(point.level)
    if point.outcome == "breaks":
        assert 0 <= point.low <= point.level <= point.high
        assert point.between[0] <= point.level <= point.between[1] + 1e-12
