"""CAM generation, against EN 302 637-2, 6.1.3."""

from itertools import pairwise

import lab
import numpy as np
import pytest

from bridge import VehicleApp
from bridge.facilities.services.awareness import has_changed
from bridge.facilities.table import blank_row


def intervals(heard):
    return [round(b.sent_at - a.sent_at, 3) for (_, _, a), (_, _, b) in pairwise(heard)]


@pytest.mark.parametrize(("speed", "interval"), [(25, 0.2), (9, 0.5), (3, 1.0), (0, 1.0)])
def test_a_cam_goes_out_after_4_m_or_a_second(tmp_path, speed, interval):
    class Steady(VehicleApp):
        def start(self):
            self.vehicle.set_speed(speed)

    ear, heard = lab.listener("on_cam")
    lab.run(tmp_path, lab.car("a", 10, speed), Steady, ear)
    assert set(intervals(heard)) == {interval}


def test_after_a_trigger_the_interval_holds_for_three_cams(tmp_path):
    class Brake(VehicleApp):
        def start(self):
            self.vehicle.set_speed_mode(0)
            self.vehicle.set_speed(0)

    ear, heard = lab.listener("on_cam")
    lab.run(tmp_path, lab.car("a", 10, 2), Brake, ear)
    assert intervals(heard)[:6] == [0.1, 0.1, 0.1, 0.1, 1.0, 1.0]


def test_the_low_frequency_container_comes_every_500_ms_at_the_soonest(tmp_path):
    ear, heard = lab.listener("on_cam")
    lab.run(tmp_path, lab.car("a", 10, 25), ear)
    assert [m.content.low_frequency for _, _, m in heard[:7]] == [1, 0, 0, 1, 0, 0, 1]


def test_a_cam_says_where_its_sender_was_when_it_was_sent(tmp_path):
    ear, heard = lab.listener("on_cam")
    lab.run(tmp_path, lab.car("a", 10, 25) + lab.car("b", 10, 25, lane=1), ear)
    for _, _, message in heard:
        motion = message.content.motion
        assert motion.x == pytest.approx(10 + 25 * (message.sent_at - 0.1))
        assert (motion.speed, motion.heading, motion.length) == (25, 90, 5)
    assert len({round(message.sent_at % 0.1, 6) for _, _, message in heard}) == 2  # staggered


@pytest.mark.parametrize(
    ("now", "changed"),
    [
        ((4, 0, 0.5, 3), False),
        ((3, 3, 0, 359), True),
        ((0, 0, 0.6, 359), True),
        ((0, 0, 0, 3.5), True),
    ],
)
def test_the_thresholds_with_a_heading_across_north(now, changed):
    last = blank_row()["cam"]
    last["heading"] = 359
    assert has_changed(last[0], *np.array(now, float)) == changed


def test_a_cam_can_have_a_fixed_size(tmp_path):
    keys = {"duration": 2, "messages.cam_size": 415, "output.messages": ["*"]}
    links = lab.run(tmp_path, lab.car("a", 100, 25), settings=keys).table("messages")
    assert len(links) > 5 and set(links["bytes"]) == {415}
