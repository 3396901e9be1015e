"""The control `self-spread` and the scheduler `balanced`."""

import numpy as np
from short_runs import map_of, short_run

from apps.no_ad_zone import BalancedScheduler
from bridge.testing import Bench
from messages import Automation

NAME = "no-ad-zone"
LAST = 2500 - 36.11 * 10 - 36.11**2 / 6  # the lead time and an MRM, at the limit
SHORT = {"duration": 80, "demand.los": "A", "warmup": 0, "output.sample": 0}


def test_neighbours_in_a_lane_get_points_far_apart_that_fill_the_area():
    bench = Bench(BalancedScheduler, map=map_of(NAME))
    for i in range(10):
        bench.see(11 + i, 190 - 15 * i, 1, automation=Automation.AUTOMATED)
    bench.see(30, 20, 1, automation=Automation.MANUAL)
    bench.run(1.2)
    assert [advice.target for advice in bench.advice] == list(range(11, 21))
    shares = np.array([(one.takeover.at.position - 200) / (LAST - 200) for one in bench.advice])
    assert shares.min() > 0 and shares.max() < 1
    assert np.abs(np.diff(shares)).min() > 1 / 3
    assert np.diff(sorted([0, *shares, 1])).max() < 1.5 / 10


def test_the_control_spreads_takeovers_with_no_message(tmp_path):
    run = short_run(NAME, tmp_path, SHORT, {"variant": "self-spread"})
    assert not any(counts["sent"] for counts in run.summary["comm"].values())
    places = run.table("events").filter(kind="tor")["x"]
    assert 200 <= places.min() < 700 and 1200 < places.max() < LAST + 10


def test_balanced_needs_its_messages(tmp_path):
    def run(variant, loss=0):
        return short_run(NAME, tmp_path, SHORT, {"variant": variant, "channel.loss": loss})

    heard = run("balanced")
    assert heard.kpi["tor_count"] > 5
    assert run("balanced", 1).digest == run("baseline").digest != heard.digest
