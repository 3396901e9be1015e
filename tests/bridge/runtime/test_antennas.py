"""From a scenario's keys to the power that an app reads."""

from itertools import pairwise

import lab
import numpy as np
import pytest
from loss_meter import winner_db

from bridge import InputError, VehicleApp

RADIO = {"channel.model": "80211p", "channel.shadowing_db": 0, "channel.frequency_ghz": 5.9}
SHORT = {"duration": 3, "output.conflicts": False}
LORRY = '<vType id="lorry" vClass="truck" length="10" height="4"/>'


def powers(heard):
    """By receiver and sender."""
    return {(name, message.sender): message.power_dbm for name, _, message in heard}


@pytest.mark.parametrize("transport", ["inprocess", "zmq"])
def test_groups_and_rsus_have_their_own_power_and_height(tmp_path, transport):
    ear, heard = lab.listener("on_cpm", VehicleApp)
    cars = lab.car("a", 100) + lab.car("b", 350, type="driven")
    keys = {
        "groups.tall": {"types": ["driven"], "tx_power_dbm": 30, "antenna_height": 3},
        "groups.tall.sensors": True,
        "groups.rest": {"sensors": True},
        "rsus.r0": {"x": 300, "y": -4.8, "height": 4, "tx_power_dbm": 18, "camera": {}},
        "transport": transport,
    }
    lab.run(tmp_path, cars, ear, settings=RADIO | SHORT | keys, rsus=())
    expected = {
        ("a", 1): 18 - winner_db(200, 4, 1.5),
        ("b", 1): 18 - winner_db(50, 4, 3),
        ("a", 3): 30 - winner_db(250, 3, 1.5),
        ("b", 2): 23 - winner_db(250, 3, 1.5),
    }
    assert powers(heard) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("transport", ["inprocess", "zmq"])
def test_a_lorry_without_a_radio_is_in_the_way(tmp_path, transport):
    ear, heard = lab.listener("on_cam", VehicleApp)
    cars = LORRY + lab.car("a", 100) + lab.car("b", 200) + lab.car("c", 155, type="lorry")
    keys = {"equipment.types": ["car"], "channel.vehicle_loss": "knife-edge"}
    keys |= {"channel.tx_power_dbm": 33, "transport": transport}
    lab.run(tmp_path, cars, ear, settings=RADIO | SHORT | keys, rsus=())
    power = 33 - winner_db(100) - 22.78  # ITU-R P.526 at v = 2.5 √(2 · 100 / (λ · 50 · 50)) = 3.14
    assert powers(heard) == pytest.approx({("a", 2): power, ("b", 1): power}, abs=0.02)


def test_a_model_without_powers_tells_none(tmp_path):
    ear, heard = lab.listener("on_cam")
    lab.run(tmp_path, lab.car("a", 100), ear, settings=SHORT)
    assert powers(heard) == {("r0", 2): None}


@pytest.mark.parametrize("model", ["ideal", "simple"])
@pytest.mark.parametrize(
    "key", ["rsus.r0.tx_power_dbm", "groups.all.tx_power_dbm", "groups.all.antenna_height"]
)
def test_a_model_without_powers_refuses_the_keys(tmp_path, model, key):
    with pytest.raises(InputError, match=f"{model} cannot honour {key}"):
        lab.run(tmp_path, settings={"channel.model": model, key: 5})


def test_keys_without_effect_are_named(tmp_path):
    keys = {"channel.path_loss": "tr37885-urban", "channel.wall_loss_db": 3, "messages.cam": False}
    keys |= {"messages.cam_rate": 5, "channel.dcc_queue_length": 5, "duration": 0.2}
    warnings = " ".join(lab.run(tmp_path, settings=RADIO | keys).summary["warnings"])
    for key in "channel.wall_loss_db", "messages.cam_rate", "channel.dcc_queue_length":
        assert f"{key} has no effect" in warnings
    assert "tr37885-urban finds no buildings" in warnings


def cam_times(tmp_path, cars, settings):
    ear, heard = lab.listener("on_cam")
    lab.run(tmp_path, cars, ear, settings=SHORT | settings)
    senders = {message.sender for *_, message in heard}
    return [[m.sent_at for *_, m in heard if m.sender == sender] for sender in senders]


@pytest.mark.parametrize("rate", [0.8, 4, 25])
def test_a_fixed_cam_rate_holds_for_the_still_and_the_fast(tmp_path, rate):
    cars = lab.car("still", 50) + lab.car("fast", 100, 25)
    still, fast = cam_times(tmp_path, cars, {"messages.cam_rate": rate, "duration": 5})
    for times in still, fast:
        assert len(times) >= int(4.8 * rate)
        assert np.diff(times) == pytest.approx(1 / rate)


def test_vehicles_that_enter_together_spread_their_cams_over_the_period(tmp_path):
    cars = "".join(lab.car(f"c{n}", 10 + 10 * n) for n in range(30))
    firsts = [times[0] for times in cam_times(tmp_path, cars, {"messages.cam_rate": 1})]
    assert np.ptp(firsts) > 0.8


def test_congestion_control_limits_a_fixed_rate(tmp_path):
    keys = RADIO | {"messages.cam_rate": 100, "channel.dcc": "reactive"}
    (times,) = cam_times(tmp_path, lab.car("a", 100), keys)
    gaps = [b - a for a, b in pairwise(times) if a > 0.5]
    assert len(gaps) > 20
    assert min(gaps) >= 0.05 - 1e-9  # the shortest gap of TS 102 687
