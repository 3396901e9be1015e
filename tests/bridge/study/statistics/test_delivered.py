import math

import polars as pl
from synthetic_results import write_run

import bridge
from bridge.study.statistics.delivered import Delivered


def test_loss_latency_and_gaps_are_pooled_over_the_runs(tmp_path):
    folders = [write_run(tmp_path / name) for name in "ab"]
    gaps = {"type": "CAM", "from_ms": [100.0, 400.0, 2000.0], "to_ms": [125.0, 500.0, 2500.0]}
    pl.DataFrame(gaps | {"count": [900, 95, 5]}).write_parquet(folders[0] / "gaps.parquet")
    delivered = Delivered([bridge.load(folder) for folder in folders])
    assert delivered.of(["CAM"]) == (0.25, 0.06, 0.5, 2.5)
    assert all(map(math.isnan, delivered.of(["DENM"])))
