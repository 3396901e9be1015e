"""Every traffic KPI against plain SUMO's tripinfo, edgeData, emissions and statistics."""

from functools import partial

import mixed_traffic
import pytest
from mixed_traffic import END, FEATURES, SAVED

import bridge

COUNTS = "inserted", "arrived", "removed", "waiting", "teleports", "collisions"
exactly = partial(pytest.approx, rel=1e-4)  # SUMO prints four decimals


@pytest.mark.parametrize("seed", range(len(FEATURES)))
def test_a_mix_of_features(tmp_path, seed):
    config, features, warm = mixed_traffic.write(tmp_path, seed)
    before, whole = (mixed_traffic.sumos_totals(config, end) for end in (warm, END))
    window = {name: whole[name] - before[name] for name in whole}
    settings = {"warmup": warm - SAVED * ("state" in features), "equipment.connected": 0}
    settings |= {"channel.model": "ideal", "output.sample": 0}
    settings |= {"exchange_step": whole["step"]}
    kpi = bridge.run(config, settings, out=tmp_path / "run").kpi

    speed = window["sampled_speed"] / window["samples"]
    km = window["sampled_speed"] * whole["step"] / 1000
    slack = 5e-3 if "parking" in features else 1e-4  # the samples include a few parked ones
    counts = COUNTS if "state" in features else (*COUNTS, "loaded")  # SUMO's counts from before it
    expected = {name: whole[name] for name in counts} | {
        "throughput_vph": pytest.approx(3600 * window["arrived"] / (END - warm)),
        "entry_delay_h": pytest.approx(window["outside"] / 3600),
        "delay_h": pytest.approx((window["lost"] + window["outside"]) / 3600, rel=1e-3),
        "stops_per_km": exactly(window["halts"] / km),
        "lane_changes_per_km": exactly(window["lane_changes"] / km),
        "mean_speed_kmh": exactly(3.6 * speed, rel=slack),
        "travel_time_min_per_km": exactly(1000 / 60 / speed, rel=slack),
        "co2_g_per_km": exactly(window["sampled_co2"] / window["sampled_speed"]),
    }
    assert {name: kpi[name] for name in expected} == expected, features
    # edgeData also counts the part of a step in which a vehicle leaves.
    by_edge = 3.6 * window["metres"] / window["seconds"], window["co2_mg"] / window["metres"]
    assert (kpi["mean_speed_kmh"], kpi["co2_g_per_km"]) == pytest.approx(by_edge, rel=0.03)
