"""Sensors, CPMs (TS 103 324) and the local dynamic map."""

from itertools import pairwise
from statistics import fmean, stdev

import lab
import pytest

from bridge import RoadsideApp, VehicleApp
from messages import Automation

# Vehicles of the type `auto` have sensors and a radio. The others have neither.
EYES = {"groups.eyes": {"types": ["auto"], "sensors": True}, "equipment.types": ["auto"]}


def views(tmp_path, cars, settings, base=VehicleApp, sensed=False):
    """The map of the vehicle `me`, or of the RSU, each second."""
    found = {}

    class Viewer(base):
        def step(self):
            if self.name in ("me", "r0"):
                users = self.ldm.sensed() if sensed else self.ldm.objects()
                found[round(self.now)] = users.on(self.road("main"))

    lab.run(tmp_path, cars, Viewer, settings=settings)
    return found


@pytest.mark.parametrize(
    ("sensors", "positions"),
    [
        ({}, [450, 520, 530]),
        ({"occlusion": False}, [450, 520, 530, 560]),
        ({"occlusion": False, "range": 40}, [520, 530]),
        ({"field_of_view": 90}, [520, 530]),
    ],
)
def test_range_field_of_view_and_occlusion(tmp_path, sensors, positions):
    places = [(450, 0), (520, 0), (530, 1), (560, 0), (700, 1)]
    cars = "".join(lab.car(f"c{x}", x, lane=lane) for x, lane in places)
    settings = EYES | {f"sensors.{key}": value for key, value in sensors.items()}
    seen = views(tmp_path, lab.car("me", 500, type="auto") + cars, settings, sensed=True)[5]
    assert seen.position == pytest.approx(positions, abs=0.01)
    assert not seen.station.any()


def test_noise_has_its_standard_deviation(tmp_path):
    cars = lab.car("me", 500, type="auto") + lab.car("other", 540)
    settings = EYES | {"sensors.position_noise": 0.3, "duration": 200}
    xs = [seen[0].x for seen in views(tmp_path, cars, settings, sensed=True).values()]
    assert (fmean(xs), stdev(xs)) == pytest.approx((540, 0.3), abs=0.06)


@pytest.mark.parametrize(("speed", "interval"), [(None, 1.0), (25, 0.2)])
def test_a_cpm_includes_an_object_after_4_m_or_a_second(tmp_path, speed, interval):
    ear, heard = lab.listener("on_cpm")
    cars = lab.car("me", 200, type="auto") + lab.car("other", 100, speed, lane=1)
    lab.run(tmp_path, cars, ear, settings=EYES | {"duration": 8})
    with_object = [m.sent_at for _, _, m in heard if m.content.objects]
    with_sensor = [m.sent_at for _, _, m in heard if m.content.HasField("sensor")]
    assert {round(b - a, 3) for a, b in pairwise(with_object)} == {interval}
    assert {round(b - a, 3) for a, b in pairwise(with_sensor)} == {1.0}
    assert len(heard) == len({*with_object, *with_sensor})


def test_an_unconnected_vehicle_is_known_only_through_sensors(tmp_path):
    cars = lab.car("scout", 300, type="auto") + lab.car("plain", 340)

    def known(settings):
        seen = views(tmp_path, cars, EYES | settings, RoadsideApp)[5]
        return [(user.station, round(user.position)) for user in seen]

    assert known({}) == [(2, 300), (0, 340)]
    assert known({"channel.loss_by_type.CPM": 1}) == [(2, 300)]
    assert known({"channel.loss": 1}) == []
    assert known({"channel.loss": 1, "rsus.r0.camera.range": 300}) == [(0, 300), (0, 340)]


def test_cams_cpms_and_sensors_fuse_to_one_entry_each(tmp_path):
    cars = "".join(
        lab.car(f"c{i}", 400 - 40 * i, 25, lane=i % 2, type="auto" if i % 3 else "car")
        for i in range(8)
    )
    noisy = {"sensors.position_noise": 0.2, "sensors.speed_noise": 0.1, "rsus.r0.camera.range": 400}
    found = views(
        tmp_path, cars, EYES | noisy | {"sumo.options": {"lanechange.duration": 3}}, RoadsideApp
    )
    for second in range(2, 20):
        truth = [120 + 40 * i + 25 * (second - 0.1) for i in range(8)]
        assert found[second].position == pytest.approx(truth, abs=1)
        assert (found[second].automation == Automation.AUTOMATED).sum() == 5


def test_an_entry_ages_is_carried_forward_and_is_forgotten(tmp_path):
    outage = {"channel.outages.off": {"rsu": "r0", "start": 5, "duration": 100}}
    found = views(tmp_path, lab.car("a", 0, 25), outage | {"messages.max_age": 2.5}, RoadsideApp)
    assert found[4][0].age <= 0.2
    assert 2 <= found[7][0].age <= 2.2
    assert found[7][0].position == pytest.approx(25 * 6.9)
    assert len(found[8]) == 0


def test_pedestrians_go_into_a_cpm_together_every_half_second(tmp_path):
    ear, heard = lab.listener("on_cpm")
    people = "".join(
        f'<person id="p{k}" depart="{at}" departPos="{80 + 10 * k}"><walk edges="road"/></person>'
        for k, at in enumerate((0, 0.2))
    )
    keys = {"duration": 6, "rsus.r0": {"x": 100, "y": -10, "camera": {"range": 100}}}
    lab.run(tmp_path, people, ear, rsus=(100, 200), settings=keys)
    later = [cpm for _, now, cpm in heard if now > 1 and cpm.content.objects]
    assert [len(cpm.content.objects) for cpm in later] == [2] * 10
    assert later[-1].sent_at - later[0].sent_at == pytest.approx(4.5)
