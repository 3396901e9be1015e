"""Every traffic KPI against plain SUMO's tripinfo, edgeData and statistics."""

import mixed_traffic
import pytest
from mixed_traffic import END, FEATURES, SAVED

import bridge

COUNTS = "inserted", "arrived", "removed", "waiting", "teleports", "collisions"


@pytest.mark.parametrize("seed", range(len(FEATURES)))
def test_a_mix_of_features(tmp_path, seed):
    config, features, warm = mixed_traffic.write(tmp_path, seed)
    before, whole = (mixed_traffic.sumos_totals(config, end) for end in (warm, END))
    window = {name: whole[name] - before[name] for name in whole}
    settings = {"warmup": warm - SAVED * ("state" in features), "equipment.connected": 0}
    settings |= {"channel.model": "ideal", "output.sample": 0}
    settings |= {"exchange_step": whole["step"]}
    kpi = bridge.run(config, settings, out=tmp_path / "run").kpi

    km = kpi["lane_changes_per_km"] and window["lane_changes"] / kpi["lane_changes_per_km"]
    expected = {name: whole[name] for name in COUNTS} | {
        "throughput_vph": pytest.approx(3600 * window["arrived"] / (END - warm)),
        "entry_delay_h": pytest.approx(window["outside"] / 3600),
        "delay_h": pytest.approx((window["lost"] + window["outside"]) / 3600, rel=1e-3),
        "stops_per_km": pytest.approx(window["halts"] / km),
        "mean_speed_kmh": pytest.approx(3.6 * window["metres"] / window["seconds"], rel=0.02),
        "co2_g_per_km": pytest.approx(window["co2_mg"] / window["metres"], rel=0.02),
    }
    assert {name: kpi[name] for name in expected} == expected, features
    assert km == pytest.approx(window["metres"] / 1000, rel=0.03), features
