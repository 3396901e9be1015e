from pathlib import Path

import numpy as np
import polars as pl
import pytest

import bridge
import scenarios
from apps.cacc import Cacc
from bridge.testing import Bench
from messages import Automation

STRING = Path(scenarios.__file__).parent / "cacc-pipeline" / "string.toml"
CHEAP = {"channel.model": "simple", "output.conflicts": False, "output.emissions": False}


def run(folder, scenario, settings):
    return bridge.run(scenario, CHEAP | settings, out=folder / "run", overwrite=True)


@pytest.mark.parametrize(
    ("leader", "params", "position"),
    [
        ({"automation": Automation.AUTOMATED, "string_position": 4}, {}, 5),
        ({"automation": Automation.AUTOMATED, "string_position": 4, "age": 1.3}, {}, 1),
        ({}, {}, 1),
        ({}, {"manual_leaders": True}, 2),
    ],
)
def test_it_joins_only_a_leader_that_it_hears(leader, params, position):
    bench = Bench(Cacc, params)
    bench.drive(100, 25)
    bench.see(7, 122, 25, sensed=True, **leader)
    bench.run(2)
    assert bench.commands[-1][1:] == ("announce", 0, position)


def test_it_brakes_in_time_for_a_standing_vehicle():
    bench = Bench(Cacc)
    bench.drive(100, 30)
    bench.see(-1, 207, 0)  # 100 m to spare: 4.5 m/s²
    bench.run(0.1)
    speeds = [command[2] for command in bench.commands if command[1] == "set_speed"]
    assert speeds == [pytest.approx(30 - 0.45)]
    assert bench.metrics["collision_warnings"] == [1]


def test_sumos_checks_are_loosened_only_while_it_drives():
    bench = Bench(Cacc)
    for automation in (Automation.MANUAL, Automation.AUTOMATED, Automation.MANUAL):
        bench.drive(100, 25, automation=automation)
        bench.run(0.2)
    modes = [(time, *rest) for time, name, *rest in bench.commands if name == "set_speed_mode"]
    assert modes == [(0.2, 31 - 4 + 64), (0.4, 31)]


def test_a_long_step_is_refused(tmp_path):
    with pytest.raises(bridge.InputError, match=r"step-length = 0\.1"):
        run(tmp_path, STRING, {"sumo.options.step-length": 0.2})


def test_a_disturbance_shrinks_only_while_mcms_arrive(tmp_path):
    heard = run(tmp_path, STRING, {}).kpi
    deaf = run(tmp_path, STRING, {"channel.loss_by_type.MCM": 1}).kpi
    assert 0 < heard["disturbance_gain"] < 1 < deaf["disturbance_gain"]
    assert (heard["collisions"], deaf["collisions"]) == (0, 0)  # without SUMO's safe speed


def test_a_string_opens_smoothly_in_an_outage_and_forms_again(tmp_path):
    silence = {"start": 5, "duration": 10, "x": 0, "y": 0, "radius": 5000}
    outage = {"channel.outages.all": silence, "duration": 70}
    tracks = run(tmp_path, STRING, outage).table("trajectories")
    head, second = (tracks.filter(pl.col("station") == n).sort("time") for n in (1, 2))
    time_gap = ((head["x"] - second["x"] - 7) / second["speed"]).to_numpy()
    assert time_gap[[3, -1]] == pytest.approx(0.6, abs=0.03)
    assert time_gap.max() > 1.05
    assert np.diff(second["speed"]).min() > -2.5


def test_the_pipeline_carries_60_percent_more_than_human_drivers(tmp_path):
    kpi = run(tmp_path, "cacc-pipeline", {"duration": 70, "warmup": 40, "channel.range": 80}).kpi
    # Ten vehicles of 7 m with their gaps take 9 × 0.6 + 1.5 s, plus 70 m at up to 34 m/s.
    assert 1.6 * 1780 < kpi["capacity_vph_lane"] < 36_000 / (6.9 + 70 / 34)
    assert kpi["collisions"] == 0


def test_without_messages_the_pipeline_is_its_baseline(tmp_path):
    changes = {"variant": "baseline"}, {"channel.loss": 1}, {}
    short = {"duration": 8, "warmup": 0}
    baseline, deaf, heard = (run(tmp_path, "cacc-pipeline", short | c).digest for c in changes)
    assert baseline == deaf != heard


def test_connected_drivers_lead_strings_too(tmp_path):
    quarter = {"duration": 40, "warmup": 20, "demand.cav": 0.25, "channel.range": 80}
    alone, led = (
        run(tmp_path, "cacc-pipeline", quarter | {"variant": variant}).kpi["in_string_share"]
        for variant in ("managed", "connected-drivers")
    )
    # One leader in four is a CAV, and with connected drivers every leader will do.
    assert alone < 0.5
    assert led > 0.8
