"""The error of the position that a vehicle knows and reports."""

import math
from statistics import NormalDist

import lab
import numpy as np
import pytest

from bridge import FleetApp, Map, RoadsideApp, VehicleApp
from bridge.api.road import Lane
from bridge.config import load_scenario
from bridge.facilities.sensing.gnss import Gnss
from bridge.facilities.table import Table, blank_row
from messages import Custom, Denm

ERROR = {"gnss.sigma": 2, "gnss.tau": 5}
EYES = {"groups.eyes": {"types": ["auto"], "sensors": True, "automated": True}}


def test_the_error_has_its_deviation_from_the_start_and_its_correlation():
    table = Table()
    table.rows = np.concatenate([blank_row()] * 4000)
    table.rows["id"], table.rows["connected"] = np.arange(1, 4001), True
    gnss, errors = Gnss(load_scenario("no-ad-zone", ERROR), 1, table, 10**8), []
    for step in range(51):
        gnss.fix(step * 10**8)
        errors.append([table.rows["error_x"].copy(), table.rows["error_y"].copy()])
    first, last = errors[0], errors[50]
    assert np.std([*first, *last], axis=1) == pytest.approx([2] * 4, rel=0.04)
    kept = math.exp(-1)
    expected = [[1, 0, kept, 0], [0, 1, 0, kept], [kept, 0, 1, 0], [0, kept, 0, 1]]
    assert np.corrcoef([*first, *last]) == pytest.approx(np.array(expected), abs=0.05)


def test_ego_sensors_and_all_messages_share_one_error(tmp_path):
    errors, reported = {}, []

    class Own(FleetApp):
        period = 0.1

        def step(self):
            ego, (other,) = self.ego, self.ldm.sensed()
            errors[round(self.now * 10)] = ego.x - 300, ego.y + 4.8
            assert (ego.lane, ego.lane_position) == (0, pytest.approx(ego.x))
            assert (other.x - ego.x, other.y - ego.y) == pytest.approx((40, 0))

        @classmethod
        def step_fleet(cls, fleet):
            ego = fleet.ego
            assert (ego.x[0] - 300, ego.y[0] + 4.8) == errors[round(fleet.now * 10)]
            assert ego.lane_position == pytest.approx(ego.x)
            assert fleet.ahead().gap == pytest.approx([35])

    class Ear(RoadsideApp):
        def on_cam(self, message):
            places = [(message.content.motion, 300)]
            places += [(one.motion, 340) for one in getattr(message.content, "objects", ())]
            for at, x in places:
                step = math.floor(message.sent_at * 10)
                reported.append((type(message.content), x, step, (at.x - x, at.y + 4.8)))

        on_mcm = on_cpm = on_cam

    cars = lab.car("me", 300, type="auto") + lab.car("plain", 340)
    settings = ERROR | EYES | {"equipment.types": ["auto"], "duration": 5}
    lab.run(tmp_path, cars, Own, Ear, settings=settings)
    assert len({(kind, x) for kind, x, _, _ in reported}) == 4
    assert all(error == pytest.approx(errors[step]) for _, _, step, error in reported)
    assert np.abs(list(errors.values())).max() > 1


def test_the_radio_and_the_traffic_do_not_notice(tmp_path):
    cars = "".join(lab.car(f"c{x}", x, 20, type="auto") for x in range(900, 0, -90))
    settings = EYES | {"channel.model": "simple", "duration": 5}
    exact, rough = (
        lab.run(tmp_path, cars, settings=settings | e) for e in ({}, {"gnss.sigma": 50})
    )
    assert sum(exact.summary["comm"]["CAM"]["lost"].values()) > 0
    assert (rough.summary["comm"], rough.kpi) == (exact.summary["comm"], exact.kpi)


def test_a_denm_concerns_those_who_believe_they_are_in_its_area(tmp_path):
    inside, warned = set(), set()

    class Warner(RoadsideApp):
        def step(self):
            if self.now == 1:
                self.warn(Denm(x=500, y=-4.8, radius=100))

    class Warned(VehicleApp):
        period = 0.1

        def step(self):
            if round(self.now * 10) == 11 and math.hypot(self.ego.x - 500, self.ego.y + 4.8) < 100:
                inside.add(self.name)

        def on_denm(self, message):
            warned.add(self.name)

    cars = "".join(lab.car(str(x), x) for x in range(305, 700, 10))
    lab.run(tmp_path, cars, Warner, Warned, settings={"gnss.sigma": 30, "duration": 2})
    assert warned == inside != {str(x) for x in range(405, 600, 10)}


def test_who_believes_to_be_farthest_relays_a_geobroadcast(tmp_path):
    believed, heard = {}, {}

    class Sender(RoadsideApp):
        def step(self):
            if self.now == 1:
                self.send(Custom(), hops=2)

    class Relay(VehicleApp):
        period = 0.1

        def step(self):
            if round(self.now * 10) == 10:
                believed[self.name] = math.hypot(self.ego.x - 100, self.ego.y + 10)

        def on_custom(self, message):
            heard[self.name] = message.received_at

    cars = "".join(lab.car(str(x), x) for x in (300, 310, 320, 330, 550))
    settings = {"gnss.sigma": 100, "channel.model": "simple", "duration": 2}
    lab.run(tmp_path, cars, Sender, Relay, settings=settings)
    del believed["550"]  # out of the RSU's range
    timer = 0.1 - 0.099 * max(believed.values()) / 1000  # EN 302 636-4-1, contention-based
    assert abs(max(believed.values()) - 230) > 20
    assert heard["550"] - heard["300"] == pytest.approx(timer, abs=0.001)


@pytest.mark.parametrize("transport", ["inprocess", "zmq"])
def test_a_map_has_each_vehicle_once_and_on_the_road(tmp_path, transport):
    (tmp_path / "count.py").write_text(
        "from bridge import VehicleApp\n"
        "class Count(VehicleApp):\n"
        "    def step(self):\n"
        "        if self.now > 2:\n"
        "            others = self.ldm.objects().on(self.road('main'))\n"
        "            self.record('misses', abs(len(others) - 7))\n"
    )
    cars = "".join(
        lab.car(f"c{k}", 500 - 25 * k, 25, lane=k % 2, type="car" if k % 3 == 1 else "auto")
        for k in range(8)
    )
    settings = ERROR | EYES | {"equipment.types": ["auto"], "transport": transport, "duration": 12}
    settings["apps.count.use"] = f"{tmp_path / 'count.py'}:Count"
    assert lab.run(tmp_path, cars, settings=settings).kpi["misses"] < 0.05


def test_map_matching_takes_the_nearest_lane_but_not_from_another_road():
    exact = Map.straight(lanes=2)
    beside = Lane("ramp_0", "ramp", 0, 100, 3.2, 20, ((0, -12), (100, -12)))
    rough = Map({**exact.lanes, beside.id: beside}, exact.routes, position_error=2)
    x, y = [50, 50, 500, 500], [-8, -9, -9, -16]
    assert exact.roads["main"].locate(x, y, 90)[1].tolist() == [-1, -1, -1, -1]
    assert rough.roads["main"].locate(x, y, 90)[1].tolist() == [0, -1, 0, -1]
    y = np.random.default_rng(1).normal(-4.8, 2, 4000)
    lanes = rough.roads["main"].locate(np.full(4000, 500), y)[1]
    assert (lanes >= 0).all()
    assert lanes.mean() == pytest.approx(NormalDist(0, 2).cdf(-1.6), abs=0.02)


def test_a_correlation_time_without_an_error_is_named(caplog):
    load_scenario("no-ad-zone", {"gnss.tau": 5})
    assert "gnss.tau has no effect" in caplog.text
