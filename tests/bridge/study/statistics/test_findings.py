"""A finding claims no more than its runs show, and names what speaks against it."""

import json

import pytest
from synthetic_results import fading, write_sweep

from bridge import analyse, write_report

VARIANTS = ["baseline", "managed"]


def findings(folder, benefits, key="channel.loss", **others):
    """`benefits` by level; None fails the run. `others` are further KPIs' changes."""

    def kpis(levels, seed):
        managed = levels["variant"] == "managed"
        benefit = benefits[levels[key]] if managed else 0
        if benefit is None:
            return None
        changes = {name: 10 + managed * (change + seed / 100) for name, change in others.items()}
        return {"mean_speed_kmh": 50 + seed + benefit * (1 + seed / 100)} | changes

    return analyse(
        write_sweep(folder, kpis, {"variant": VARIANTS, key: list(benefits)}, 3)
    ).findings


def edit_summaries(folder, change):
    for path in sorted(folder.glob("runs/*/summary.json")):
        summary = json.loads(path.read_text())
        path.write_text(json.dumps(summary | change(path.parent.name, summary)))


def test_coarse_levels_give_their_bracket(tmp_path):
    (finding,) = findings(tmp_path, {0: 10, 0.5: 10, 1: 0})
    assert finding.startswith(
        "Half of the service's benefit is gone at channel.loss between 0.5 and 1 "
    )
    assert "worse" not in finding and "impaired" not in finding and "judged" not in finding


@pytest.mark.parametrize(
    ("key", "benefits", "levels"),
    [
        ("channel.loss", {0: 10, 0.5: -40, 1: -1}, "0.5 and 1"),
        ("demand.los", {"A": 5, "B": -30, "C": 5}, "B"),
    ],
)
def test_every_harmful_level_is_named(tmp_path, key, benefits, levels):
    assert (
        f"is worse than its baseline at {key} = {levels}." in findings(tmp_path, benefits, key)[0]
    )


def test_a_peak_between_the_ends_is_told(tmp_path):
    assert "at demand.los = B" in findings(tmp_path, {"A": 5, "B": 30, "C": 5}, "demand.los")[0]


def test_a_benefit_at_a_harsher_level_only_is_told(tmp_path):
    assert "better than its baseline at channel.loss = 1" in findings(tmp_path, {0: 0, 1: 9})[0]


@pytest.mark.parametrize("lost", [None, float("nan")])
def test_levels_that_could_not_be_judged_are_named(tmp_path, lost):
    finding = findings(tmp_path, {0: 10, 0.5: 10, 0.9: lost, 1: lost})[0]
    assert "could not be judged at channel.loss = 0.9 and 1" in finding
    assert "does not break" not in finding


def test_an_impaired_reference_is_named(tmp_path):
    assert "already impaired" in findings(tmp_path, {0.6: 4, 0.8: 2, 1: 0})[0]


def test_a_gain_from_a_queue_outside_and_other_harm_are_named(tmp_path):
    changes = {"entry_delay_h": 3, "delay_h": 2, "throughput_vph": -5, "co2_g_per_km": -1}
    _, outside, worse = findings(tmp_path, {0: 13}, **changes)[:3]
    assert "waiting to enter by +3.02 h" in outside
    assert worse.startswith("Worse than in the baseline: throughput by −4.98 veh/h")
    assert "; delay by +2.02 h" in worse
    assert "CO₂" not in " ".join(analyse(tmp_path).findings)


def test_old_runs_tell_of_the_queue_by_those_still_waiting(tmp_path):
    assert "keeps traffic outside" in findings(tmp_path, {0: 13}, waiting=20)[1]


def test_a_key_or_a_seed_that_changes_nothing_is_named(tmp_path):
    vary = {"variant": VARIANTS, "channel.loss": [0, 1], "channel.jitter": [0, 1]}
    write_sweep(tmp_path, lambda levels, _: fading(levels, 1), vary, 3)
    edit_summaries(tmp_path, lambda *_: {"digest": "same"})
    idle = [text.partition(":")[0] for text in analyse(tmp_path).findings if "nothing:" in text]
    assert idle == ["channel.jitter changes nothing", "The seed changes nothing"]


def test_a_headline_that_nobody_records_gets_the_nearest_name(tmp_path):
    write_sweep(tmp_path, lambda *_: {"mean_speed_kph": 1, "arrived": 2}, seeds=3)
    assert "'mean_speed_kmh'. Did you mean 'mean_speed_kph'?" in analyse(tmp_path).findings[1]


def test_each_warning_of_the_runs_is_told_once(tmp_path):
    def warnings(name, _):
        refused = [f"{name[-1]} of 9 commands were refused."] * name.startswith("1-")
        return {"warnings": ["RSU 1 is idle.", "RSU 2 is idle.", *refused]}

    edit_summaries(write_sweep(tmp_path, vary={"channel.loss": [0, 1]}, seeds=2), warnings)
    assert analyse(tmp_path).findings[-3:] == [
        "RSU 1 is idle.",
        "RSU 2 is idle.",
        "1 of 9 commands were refused. (In 2 of 4 runs, with varying figures.)",
    ]


def test_odd_names_and_files_of_one_name_stay_apart_in_the_report(tmp_path):
    files = [str(tmp_path / name / "a-long-folder" / "run.sumocfg") for name in ("peak", "night")]
    vary = {"variant": VARIANTS, "sumo.config": files, "^.*$": ["=x"]}

    def kpis(levels, seed):
        gain = files.index(levels["sumo.config"]) * (levels["variant"] == "managed")
        return {"^a.*$": seed + gain, "*": 0.5, "ab": "=1", "seed": 7} if seed < 4 else None

    folder = write_sweep(tmp_path / "sweep", kpis, vary, 4)
    edit_summaries(folder, lambda *_: {"warnings": ["Mind <this>."]})
    analysis = analyse(folder, "^a.*$", "higher")
    assert analysis.runs.get_column("^a.*$").to_list()[:4] == [1, 2, 3, None]
    assert set(analysis.differences["sumo.config"]) == set(files)
    page = write_report(folder, "^a.*$", "higher").read_text()
    assert "<td>peak/a-long-folder/run.sumocfg</td>" in page
    assert "<td>night/a-long-folder/run.sumocfg</td>" in page
    assert page.partition("</header>")[0].count("Mind &lt;this&gt;.") == 1
    header, first = (folder / "report/table-runs.csv").read_text().splitlines()[:2]
    assert ",^a.*$,*,ab,kpi.seed," in header and ",'=x," in first


def test_a_damaged_table_of_advice_is_no_lack_of_advice(tmp_path):
    write_sweep(tmp_path, vary={"channel.loss": [0]}, seeds=2)
    cut, deleted = sorted(tmp_path.glob("runs/*/advice.parquet"))
    cut.write_bytes(cut.read_bytes()[:100])
    deleted.unlink()
    page = write_report(tmp_path).read_text()
    assert "Missing or damaged: runs/0-seed1/advice.parquet" in page
    assert "damaged in 2 finished runs" in page and "issued any advice" not in page
