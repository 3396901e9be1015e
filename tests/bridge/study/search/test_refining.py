import pytest
from beacon_scenario import by_formula, write_scenario

import bridge
from bridge.study.runs import making


@pytest.mark.parametrize("copies", [1, 30, 300])
def test_refining_narrows_on_the_natural_scale(tmp_path, monkeypatch, copies):
    def informed(config):
        return (1 - config["channel"]["loss"] ** copies) * (config["variant"] == "managed")

    monkeypatch.setattr(making, "run_locally", by_formula(informed, 0.005))
    options = {"vary": {"channel.loss": [0, 1]}, "baseline": True, "seeds": 3, "refine": 7}
    bridge.sweep(write_scenario(tmp_path / "beacon"), out=tmp_path / "out", **options)
    (point,) = bridge.analyse(tmp_path / "out").breaking_points.to_dicts()
    assert point["low"] < 0.5 ** (1 / copies) < point["high"]
    assert 1 - point["low"] < 2 * (1 - point["high"])
