import shutil

import polars as pl
import pytest
from synthetic_results import LOSSES, fading, write_sweep

from bridge import InputError, analyse
from bridge.study.runs.folder import SweepFolder
from bridge.study.search.refining import finer_levels
from bridge.study.statistics.impairments import harshness

SPEED = pl.col("kpi") == "mean_speed_kmh"
LOSS = pl.col("channel.loss")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_sweep(tmp_path_factory.mktemp("sweep"))


def test_pairing_by_seed_takes_out_what_the_seeds_share(folder):
    analysis = analyse(folder)
    mean = analysis.means.row(
        by_predicate=SPEED & (LOSS == 0) & (pl.col("variant") == "managed"), named=True
    )
    paired = analysis.differences.row(by_predicate=SPEED & (LOSS == 0), named=True)
    half = 2.7764 * (2.5 / 5) ** 0.5  # t(4), and the variance of 1…5
    assert (mean["mean"], mean["high"]) == pytest.approx((70, 70 + 11 * half), abs=1e-2)
    assert (paired["difference"], paired["high"]) == pytest.approx((40, 40 + half), abs=1e-3)
    assert (paired["baseline"], paired["verdict"]) == (30, "higher")


def test_shares_and_breaking_point(folder):
    analysis = analyse(folder)
    assert analysis.shares["share"].to_list() == pytest.approx([1 - loss for loss in LOSSES])
    (point,) = analysis.breaking_points.to_dicts()
    assert (point["key"], point["level"]) == ("channel.loss", pytest.approx(0.5))
    finding, side_effect = analysis.findings
    assert side_effect.startswith("Worse than in the baseline: takeover requests")
    assert "gone at channel.loss between 0.4 and 0.6 " in finding
    assert "+40 km/h" in finding


def test_where_lower_is_better_a_rise_is_no_benefit(folder):
    assert analyse(folder, better="lower").findings[0].startswith("No benefit to lose:")
    assert analyse(folder, "tor_count").shares.is_empty()


def test_an_undefined_kpi_is_said_to_be_missing(folder):
    analysis = analyse(folder, "empty", "higher")
    assert analysis.findings[0] == "There is no pair of runs with a value for empty."
    assert "60 finished runs have no value" in analysis.findings[1]


def test_a_wrong_kpi_is_refused(folder):
    with pytest.raises(InputError, match="Did you mean 'tor_count'"):
        analyse(folder, "tor_cont")
    with pytest.raises(InputError, match="--better"):
        analyse(folder, "empty")


def test_failed_and_missing_runs_drop_their_pairs(tmp_path):
    def kpis(levels, seed):
        failed = levels == {"variant": "baseline", "channel.loss": 0.2} and seed == 1
        return None if failed else fading(levels, seed)

    shutil.rmtree(write_sweep(tmp_path, kpis) / "runs" / "11-seed5")
    analysis = analyse(tmp_path)
    differences = analysis.differences.filter(SPEED)
    assert differences["seeds"].to_list() == [5, 4, 5, 5, 5, 4]
    assert differences["difference"][1] == pytest.approx(40.5 * 0.8)
    assert "1 of 60 runs are not made yet" in analysis.findings[1]
    assert "1 of 60 runs failed" in analysis.findings[2]


def test_two_seeds_give_no_verdict(tmp_path):
    analysis = analyse(write_sweep(tmp_path, seeds=2))
    assert set(analysis.differences["verdict"]) == {"too few seeds"}
    assert analysis.breaking_points["level"].to_list() == [None]
    assert analysis.findings[0].startswith("Too few seeds")


def test_without_a_baseline_it_says_how_to_add_one(tmp_path):
    analysis = analyse(write_sweep(tmp_path, vary={"channel.loss": [0, 1]}))
    assert analysis.differences.is_empty()
    assert "--baseline" in analysis.findings[-1]


def test_levels_are_taken_from_mild_to_harsh_in_whatever_order_they_were_given(tmp_path):
    vary = {"demand.mix": [1, 2], "variant": ["managed", "baseline"], "channel.loss": [1, 0]}
    points = analyse(write_sweep(tmp_path, vary=vary, seeds=3)).breaking_points
    assert points.select("demand.mix", "level").rows() == [(1, 0.5), (2, 0.5)]


def test_refinement_adds_the_middle_level_and_its_baseline(folder):
    sweep = SweepFolder(folder)
    assert finer_levels(sweep.read_record(), sweep) == [
        (0, {"variant": variant, "channel.loss": 0.5}) for variant in ("managed", "baseline")
    ]


@pytest.mark.parametrize(
    ("key", "direction"),
    [
        ("channel.loss_by_type.MCM", 1),
        ("channel.outages.mast.duration", 1),
        ("channel.outages.mast.x", 0),
        ("apps.centre.backhaul", 1),
        ("channel.range", -1),
        ("apps.a.params.time_loss", 0),
        ("rsus.a.position", 0),
    ],
)
def test_only_impairments_have_breaking_points(key, direction):
    assert harshness(key) == direction
