import json
import runpy
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

from bridge.cli.netsim import netsim
from netsim_adapters.curve import measure_curve
from netsim_adapters.errors import ChannelInputError
from netsim_adapters.settings import ChannelSettings

ROOT = Path(__file__).parents[2]
PUBLISHED = ROOT.parent / "shared/reference/80211p-pdr.csv"


def test_the_curve_of_a_lossy_disc():
    curve = measure_curve(ChannelSettings(model="simple", range=210, loss=0.2), 40, 10, 200)
    assert curve.distance_m == list(range(0, 501, 25))
    assert curve.pdr == pytest.approx([0.8] * 9 + [0] * 12, abs=0.015)
    assert curve.cbr is None


@pytest.mark.parametrize(
    ("density", "rate", "size", "pdr", "cbr"),
    [
        (60, 10, 220, [0.9833, 0.8519, 0.2971], 0.103),
        (60, 25, 530, [0.9105, 0.4212, 0.0964], 0.503),
    ],
)
def test_80211p_meets_points_published_by_sepulcre_et_al(density, rate, size, pdr, cbr):
    """At 0, 200 and 300 m. IEEE TVT 2021, doi:10.1109/TVT.2021.3124708."""
    curve = measure_curve(ChannelSettings(), density, rate, size, duration=2)
    assert [curve.pdr[i] for i in (0, 8, 12)] == pytest.approx(pdr, abs=0.06)
    assert curve.cbr == pytest.approx(cbr, abs=0.04)


if PUBLISHED.exists():  # the authors' data is not ours to ship

    def test_80211p_meets_all_published_curves():
        benchmark = runpy.run_path(str(ROOT / "benchmarks/curves.py"))
        papers = benchmark["published"](PUBLISHED)
        pairs = [(benchmark["simulated"]("80211p", key, 2), papers[key]) for key in papers]
        points = [ours.points_from(paper) for ours, paper in pairs]
        assert len(points) == 16 and np.mean(points) < 1.5 and max(points) < 6
        assert np.nanmean([abs(ours.cbr - paper.cbr) for ours, paper in pairs]) < 0.02


@pytest.mark.parametrize(
    ("values", "flag"),
    [((0, 10, 200), "--density"), ((60, float("nan"), 200), "--rate"), ((60, 10, 0), "--bytes")],
)
def test_bad_values_name_their_flag(values, flag):
    with pytest.raises(ChannelInputError, match=flag):
        measure_curve(ChannelSettings(), *values)


def command(*arguments):
    traffic = ["--density=40", "--rate=10", "--bytes=200", "--duration=0.3"]
    return CliRunner().invoke(netsim, ["curve", *traffic, *map(str, arguments)])


def test_several_models_give_a_column_an_object_and_a_line_each(tmp_path):
    both = "--vary=channel.model=ideal,simple"
    table = command(both, "--plot", tmp_path / "both.svg").stdout.splitlines()
    assert table[0].split() == ["distance_m", "ideal", "simple"]
    assert table[17].split() == ["400", "1.000", "0.000"]
    assert all(f">{name}<" in (tmp_path / "both.svg").read_text() for name in ("ideal", "simple"))
    objects = json.loads(command(both, "--json").stdout)
    assert [(one["channel.model"], one["pdr"][16]) for one in objects] == [
        ("ideal", 1),
        ("simple", 0),
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--plot=curve.doc"], ".png"),
        (["--plot=nowhere/curve.png"], "no folder"),
        (["--vary=channel.model=ideal,lte"], "lte-v2x"),
        (["--vary=channel.loss=0,1", "--set=channel.loss=0"], "Keep one"),
    ],
)
def test_a_bad_option_is_named_before_anything_is_measured(arguments, message):
    result = command(*arguments)
    assert message in str(result.exception) and not result.stdout
