"""Speed advice: its arithmetic, single vehicles at one signal, and SUMO's own device."""

import math

import lab
import pytest
from hypothesis import given
from hypothesis import strategies as st
from signal_junction import write_junction

import bridge
from apps.glosa.timing import cruising_speed, green_for
from messages import SignalGroup, SignalPhase

RED, GREEN, AMBER = SignalPhase.RED, SignalPhase.GREEN, SignalPhase.AMBER
QUICK = {"channel.model": "ideal", "output.conflicts": False, "output.emissions": False}


@given(st.floats(5, 30), st.floats(0.1, 1), st.floats(0.5, 3), st.floats(0.1, 60))
def test_the_speed_covers_the_distance_in_the_time(speed, share, braking, cruising):
    slow = share * speed
    time = (speed - slow) / braking + cruising
    distance = (speed**2 - slow**2) / (2 * braking) + slow * cruising
    assert cruising_speed(speed, distance, time, braking) == pytest.approx(slow, abs=1e-3)


def test_the_green_that_a_vehicle_can_reach():
    def group(latest):
        lights = (GREEN, 10), (AMBER, 13), (RED, 40), (GREEN, 60)
        phases = [SignalPhase(light=light, end_ns=end * 10**9) for light, end in lights]
        phases[0].max_end_ns = latest * 10**9
        return SignalGroup(phases=phases)

    assert [green_for(group(10), time) for time in (9, 11, 59, 61)] == [-math.inf, 40, 40, None]
    assert [green_for(group(latest), 20) for latest in (15, 25, 0)] == [40, -math.inf, -math.inf]


def halts(folder, waiting=0, **keys):
    """Of a car that would reach the line at 64 s. The light is red from 33 s to 70 s."""
    file = write_junction(folder)
    file.write_text(file.read_text().replace("demand.", "# demand."))
    way = 'from="far" to="ahead" departLane="1" departSpeed="max"'
    others = "".join(f'<trip id="{k}" depart="{10 + 2 * k}" {way}/>' for k in range(waiting))
    car = f'<vType id="own" speedDev="0"/><trip id="car" type="own" depart="35" {way}/>'
    routes = folder / "r.xml"
    routes.write_text(f"<routes>{others}{car}</routes>")
    keys |= QUICK | {"equipment.types": ["own"], "duration": 90}
    keys |= {"services": ["glosa"], "sumo.routes": [str(routes)]}
    run = bridge.run(file, keys, seed=1, out=folder / "out", overwrite=True)
    own = run.table("stations").filter(name="car")["station"].item()
    return run.table("trajectories").filter(station=own)["speed"][1:].min() < 0.1


def test_a_complying_driver_rolls_up_to_the_green(tmp_path):
    assert not halts(tmp_path)
    assert halts(tmp_path, variant="baseline")
    assert halts(tmp_path, **{"apps.glosa.params.compliance": 0})


def test_the_queue_is_allowed_for(tmp_path):
    assert not halts(tmp_path, waiting=5)
    assert halts(tmp_path, waiting=5, **{"apps.signals.params.queues": False})


def test_on_the_grid_it_matches_sumos_device_and_total_loss_is_the_baseline(tmp_path):
    def kpi(name, **keys):
        keys = QUICK | {"duration": 200, "warmup": 60, "exchange_step": 0.5} | keys
        return bridge.run("glosa", keys, seed=1, out=tmp_path / name).kpi

    baseline, device = (kpi(name, variant=name) for name in ("baseline", "sumo-device"))
    advised, lost = kpi("advised"), kpi("lost", **{"channel.loss": 1})
    saved = [baseline["stops_per_km"] - one["stops_per_km"] for one in (advised, device)]
    assert saved[0] >= 0.7 * saved[1] > 0
    assert (advised["collisions"], advised["teleports"]) == (0, 0)
    for name in ("stops_per_km", "delay_h", "mean_speed_kmh"):
        assert lost[name] == baseline[name]


@pytest.mark.parametrize("service", ["glosa", "signal-priority"])
def test_on_a_road_without_signals_it_warns_and_changes_nothing(tmp_path, service):
    cars, keys = lab.car("a", 0, 20), {"duration": 3}
    plain = lab.run(tmp_path, cars, settings=keys, rsus=())
    served = lab.run(tmp_path, cars, settings=keys | {"services": [service]}, rsus=())
    assert any(service in text and "came up to" in text for text in served.summary["warnings"])
    assert served.table("trajectories").equals(plain.table("trajectories"))
