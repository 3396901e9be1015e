"""Shadowing that is correlated over distance: ρ = exp(−Δ/D), with Δ the change in distance."""

from math import exp

import numpy as np
import pytest
from channel_bench import stations
from loss_meter import measure, winner_db

CORRELATED = {"shadowing_db": 3, "shadowing_distance": 25}


def shadowing_db(distance):
    """Of 3,000 pairs."""
    return measure(stations([0] + [distance] * 3000), **CORRELATED)[0][0] - winner_db(distance)


@pytest.mark.parametrize("moved", [5, 25, 50, 300])
def test_the_correlation_falls_with_the_change_in_distance(moved):
    before, after = shadowing_db(200), shadowing_db(200 + moved)
    assert np.corrcoef(before, after)[0, 1] == pytest.approx(exp(-moved / 25), abs=0.05)
    assert (after.mean(), after.std()) == pytest.approx((0, 3), abs=0.15)


def test_a_pair_that_stands_keeps_its_shadowing_both_ways():
    there, back = (measure(stations([0, 200]), 5, sender, **CORRELATED)[0] for sender in (1, 2))
    assert len({*there.ravel(), *back.ravel()}) == 1


def test_pairs_are_independent():
    values = shadowing_db(200)
    assert abs(np.corrcoef(values[1:], values[:-1])[0, 1]) < 0.05
