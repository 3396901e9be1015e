"""Natural scales, and the contour over two impairments."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from synthetic_results import write_sweep

from bridge.report.contour import contour
from bridge.report.level_scale import LevelScale
from bridge.study.statistics.analysis import Results
from bridge.study.statistics.findings import told


def test_heavy_losses_stand_apart_and_keep_their_names():
    levels = [0, 0.9, 0.99, 0.999, 1]
    scale, ax = LevelScale("channel.loss", levels), Figure().subplots()
    assert np.diff(scale.at(levels)).min() > 0.2 * scale.span
    scale.dress(ax.xaxis)
    names = {tick.get_text() for tick in ax.get_xticklabels()}
    assert names == {"0%", "90%", "99%", "99.9%", "100%"}


def test_times_are_logarithmic_unless_their_levels_are_evenly_spaced():
    assert np.diff(LevelScale("channel.latency", [0, 0.1, 1, 10]).at([0.1, 1, 10])) == (
        pytest.approx([np.log(10)] * 2)
    )
    for key, levels in (("channel.latency", [0, 1, 2, 3]), ("channel.tx_power_dbm", [-9, 0, 23])):
        assert LevelScale(key, levels).at(levels).tolist() == levels


def test_the_contour_lies_where_half_is_gone(tmp_path):
    def kpis(levels, seed):
        share = 1 - levels["channel.loss"] - levels["channel.latency"] / 4
        return {"mean_speed_kmh": seed + (10 + seed) * share * (levels["variant"] == "managed")}

    vary = {"variant": ["baseline", "managed"], "channel.loss": [0, 0.3, 0.6, 0.9]}
    folder = write_sweep(tmp_path, kpis, vary | {"channel.latency": [3, 1.5, 0]}, seeds=3)
    figure, caption = contour(told(Results(folder).curves))
    (line,) = figure.axes[0].collections[-1].get_paths()
    loss, latency = line.vertices.T
    assert len(loss) > 2
    assert loss + latency / 4 == pytest.approx(0.5)
    assert "channel.loss = 0, channel.latency = 0" in caption
