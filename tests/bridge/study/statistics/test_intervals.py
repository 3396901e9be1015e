import math

import numpy as np
import pytest
from scipy import stats

from bridge.study.statistics.intervals import mean_interval, ratio_interval, verdict

# Student (1908): hours of sleep gained by ten patients under two drugs.
FIRST = np.array([0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0])
SECOND = np.array([1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4])


def test_paired_difference_of_students_sleep_data():
    assert mean_interval(SECOND - FIRST) == pytest.approx((1.58, 0.7001, 2.4599, 10), abs=1e-4)


def test_missing_values_are_left_out():
    assert mean_interval([1, math.nan, 3, math.inf]) == mean_interval([1, 3])
    assert mean_interval([math.nan]).seeds == 0
    assert math.isnan(mean_interval([4]).low)


def test_the_ends_of_a_ratios_interval_are_where_a_t_test_gives_five_percent():
    ratio = ratio_interval(FIRST, SECOND)
    for end in (ratio.low, ratio.high):
        assert stats.ttest_1samp(FIRST - end * SECOND, 0).pvalue == pytest.approx(0.05)


def test_a_ratio_to_what_may_be_zero_is_unbounded():
    assert ratio_interval(SECOND, FIRST)[1:3] == (-math.inf, math.inf)


@pytest.mark.parametrize(
    ("differences", "expected"),
    [
        ([5, 5.01], "too few seeds"),
        ([5, 6, 7], "higher"),
        ([-5, -6, -7], "lower"),
        ([-5, 6, 7], "unclear"),
        ([0, 0, 0], "same"),
    ],
)
def test_verdicts(differences, expected):
    assert verdict(mean_interval(differences)) == expected


@pytest.mark.parametrize("seeds", [3, 5, 20])
def test_intervals_cover_the_truth_19_times_in_20(seeds):
    random = np.random.default_rng(seeds)
    whole = random.normal(40, 4, (2000, seeds))
    part = 0.3 * whole + random.normal(0, 4, whole.shape)
    means = [mean_interval(sample) for sample in whole]
    ratios = [ratio_interval(*pair) for pair in zip(part, whole, strict=True)]
    assert np.mean([e.low <= 40 <= e.high for e in means]) == pytest.approx(0.95, abs=0.015)
    assert np.mean([e.low <= 0.3 <= e.high for e in ratios]) == pytest.approx(0.95, abs=0.015)
