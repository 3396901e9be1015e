"""What an app has set holds across takeovers."""

import lab
import libsumo
import pytest

from bridge import VehicleApp
from messages import Automation


def test_settings_hold_through_an_mrm_manual_driving_and_the_way_back(tmp_path):
    seen = {}

    class Setter(VehicleApp):
        def start(self):
            self.vehicle.set_speed(15)
            self.vehicle.set_time_gap(2.5)
            self.vehicle.set_vehicle_class("custom1")
            self.vehicle.set_assertiveness(3)
            self.vehicle.set_speed_mode(7)

        def step(self):
            second, truth = round(self.now), libsumo.vehicle
            if second == 5:
                self.vehicle.hand_over(1)
            if second == 7:
                self.vehicle.set_lane_change_mode(512)
            if second == 30:
                self.vehicle.resume_automation()
            seen[second] = (
                self.ego.automation,
                round(self.ego.speed),
                truth.getTau("v"),
                truth.getVehicleClass("v"),
                float(truth.getParameter("v", "laneChangeModel.lcAssertive")),
                truth.getSpeedMode("v"),
                truth.getLaneChangeMode("v"),
            )

    lab.run(tmp_path, lab.car("v", 0, 15, type="auto"), Setter, settings={"duration": 40})
    assert seen[8][0] == Automation.MRM and seen[8][1] < 14
    assert seen[29] == (Automation.MANUAL, 15, 2.5, "custom1", 3, 7, 512)
    assert seen[39] == (Automation.AUTOMATED, 15, 2.5, "custom1", 3, 7, 512)


@pytest.mark.parametrize("released_at", [2, 28])
def test_a_released_time_gap_is_that_of_whoever_drives(tmp_path, released_at):
    seen = {}

    class Setter(VehicleApp):
        def step(self):
            second, kind = round(self.now), libsumo.vehicle.getTypeID("v").partition("@")[0]
            if second == 1:
                self.vehicle.set_time_gap(2.5)
            if second == 5:
                self.vehicle.hand_over(1)
            if second == released_at:
                self.vehicle.set_time_gap(None)
            seen[second] = kind, libsumo.vehicle.getTau("v") - libsumo.vehicletype.getTau(kind)

    lab.run(tmp_path, lab.car("v", 0, 15, type="auto"), Setter, settings={"duration": 31})
    assert seen[2][1] != 0
    assert seen[30][0] != seen[2][0] and seen[30][1] == 0
