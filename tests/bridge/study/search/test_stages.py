"""The whole search, on runs whose KPI follows a formula."""

import json
import math

import pytest
from beacon_scenario import by_formula, write_scenario

import bridge
from bridge import InputError
from bridge.study.runs import making
from bridge.study.runs.folder import SweepFolder

LOSS, LATENCY, COPIES = "channel.loss", "channel.latency", "apps.beacon.params.copies"


def service(config):
    """It needs CAMs from the vehicles, and half of it DENMs too. 30 copies have 2 s to arrive."""
    channel = config["channel"]
    if config["variant"] == "baseline" or channel["loss_by_direction"]["v2i"]:
        return 0
    by_type = {"CAM": 0, "DENM": 0.5}
    share = math.prod(by_type.get(kind, 1) for kind in channel["loss_by_type"])
    share *= 1 - channel["loss"] ** max(30 * (1 - channel["latency"] / 2), 0)
    share *= 0.8 if channel["model"] == "80211p" else 1
    return share * config["equipment"]["connected"] ** 2 / (1 + channel["burst"] / 3)


@pytest.fixture
def stress(tmp_path, monkeypatch):
    """Returns the rows by key, and the findings. `stress.made` lists the runs."""
    scenario = write_scenario(tmp_path / "beacon")

    def run(formula=service, settings=None, noise=0.02, out="out", **options):
        monkeypatch.setattr(making, "run_locally", by_formula(formula, noise, run.made))
        rows = bridge.stress(scenario, settings, out=tmp_path / out, **options).to_dicts()
        assert rows == json.loads((tmp_path / out / "requirements.json").read_bytes())
        return {row["key"]: row for row in rows}, " ".join(bridge.analyse(tmp_path / out).findings)

    run.made = []
    return run


def managed(share):
    return lambda config: share(config) * (config["variant"] == "managed")


def test_by_default_it_answers_every_question(stress, tmp_path):
    rows, findings = stress()
    burst = (1 - 0.8**30) * 6 - 3
    truths = {LOSS: 0.5 ** (1 / 30), LATENCY: 2, "equipment.connected": 0.5**0.5}
    for key, truth in (truths | {"channel.burst": burst}).items():
        assert rows[key]["outcome"] == "breaks"
        assert rows[key]["low"] <= truth <= rows[key]["high"], key
        assert rows[key]["low"] <= rows[key]["level"] <= rows[key]["high"]
    assert (rows["gnss.sigma"]["outcome"], rows["gnss.sigma"]["high"]) == ("holds", None)
    assert "No level of gnss.sigma changed a run" in findings
    assert "Losing all CAM hurts most" in findings
    assert "Losing all DENM leaves" in findings
    assert "MCM" not in findings
    assert "Losing all messages from vehicle to RSU hurts most" in findings
    assert "with 80211p" in findings

    record = SweepFolder(tmp_path / "out").read_record()
    (together,) = (series for series in record.series if series.role == "together")
    fresh = [job for job in stress.made if job.key in record.points[together.cells[-1].point].runs]
    assert "confirmed on" in findings
    assert service(fresh[0].config) > 0.5
    assert min(job.seed for job in fresh) > record.seeds

    page = bridge.write_report(tmp_path / "out").read_text()
    assert page.index(rows[LOSS]["limit"]) < page.index("<main>")
    assert (tmp_path / "out" / "report" / "figure-limits.pdf").is_file()


def test_the_order_in_which_runs_end_changes_nothing_and_no_run_is_made_twice(stress, monkeypatch):
    first = stress(along=[LOSS], noise=0.1)
    count = len(stress.made)
    assert stress(along=[LOSS], noise=0.1) == first
    assert len(stress.made) == count
    forwards = making.Maker._run
    monkeypatch.setattr(making.Maker, "_run", lambda maker, jobs: forwards(maker, jobs[::-1]))
    assert stress(along=[LOSS], noise=0.1, out="other") == first


@pytest.mark.parametrize(
    ("share", "most", "words"),
    [
        (0, 10, "equals the baseline's in each of 5 seeds"),
        (-1, 10, "the service is worse than its baseline"),
        (1e-5, 50, "No benefit that 25 seeds can show"),
    ],
)
def test_without_a_benefit_it_says_so_and_stops(stress, tmp_path, share, most, words):
    rows, findings = stress(managed(lambda _: share))
    assert {row["outcome"] for row in rows.values()} == {"no benefit"}
    assert words in findings
    assert len(stress.made) == most
    assert words.replace("'", "&#39;") in bridge.write_report(tmp_path / "out").read_text()


def test_a_benefit_that_needs_no_message_is_told(stress):
    rows, findings = stress(managed(lambda c: 1 - 0.3 * c["channel"]["loss"]), noise=0, along=LOSS)
    assert "With every message lost, 70% of that is left. So more than half needs no" in findings
    assert (rows[LOSS]["outcome"], rows[LOSS]["low"]) == ("holds", 1)


def test_harm_and_a_recovery_are_named(stress):
    stale = managed(lambda c: -1 if 0.7 < c["channel"]["latency"] < 6 else 1)
    rows, findings = stress(stale, along=[LATENCY])
    assert rows[LATENCY]["low"] < 0.7 < rows[LATENCY]["high"] < 1.5
    assert "The fall is not steady" in findings
    assert "The service is worse than its baseline at channel.latency" in findings


def test_levels_whose_runs_fail_are_not_taken_to_hold(stress):
    rows, findings = stress(managed(lambda c: 1 / (c["channel"]["latency"] < 3)), along=[LATENCY])
    assert rows[LATENCY]["outcome"] == "unclear"
    assert rows[LATENCY]["low"] < 3
    assert "It could not be judged at channel.latency" in findings


def test_a_scenario_that_always_fails_ends_soon(stress):
    _, findings = stress(lambda _: 1 / 0)
    assert "There is no pair of runs" in findings
    assert len(stress.made) == 4


@pytest.mark.parametrize("budget", [2, 16, 45])
def test_a_budget_is_kept_and_what_is_known_is_true(stress, tmp_path, budget):
    rows, findings = stress(budget=budget)
    assert len(stress.made) <= budget
    assert f"The budget of {budget} runs is spent" in findings
    assert rows["channel.burst"]["outcome"].startswith("too few")
    if budget >= 40:
        assert rows[LOSS]["low"] < 0.5 ** (1 / 30) < rows[LOSS]["high"]
    if budget == 16:
        bridge.write_report(tmp_path / "out")


def test_any_numeric_key_and_any_share(stress):
    copies = managed(lambda c: c["apps"]["beacon"]["params"]["copies"] / 10)
    rows, findings = stress(copies, along={COPIES: (10, 1)}, keep=0.75, noise=0.005)
    assert 6 <= rows[COPIES]["low"] < 7.5 < rows[COPIES]["high"] <= 8
    assert "already" not in findings


def test_an_impaired_mild_end_is_not_the_reference(stress):
    rows, _ = stress(managed(lambda c: 1 - c["channel"]["loss"]), along={LOSS: (0.6, 1)})
    assert rows[LOSS]["low"] < 0.5 < rows[LOSS]["high"]


def test_a_reference_that_is_not_the_plain_scenario_is_named(stress):
    along = {"channel.burst": None, COPIES: (20, 1)}
    _, findings = stress(service, {LOSS: 0.5}, along=along, budget=30)
    assert "The scenario has channel.loss = 0.5 already" in findings
    assert f"the whole benefit is that at {COPIES} = 20" in findings


def test_a_limit_beyond_the_last_rung_is_followed(stress):
    rows, _ = stress(managed(lambda c: 1 - c["channel"]["loss"] ** 5000), along=[LOSS])
    assert 0.9997 < rows[LOSS]["low"] < 0.5 ** (1 / 5000) < rows[LOSS]["high"] < 1


def test_a_baseline_that_feels_an_axis_is_run_along_it(stress):
    def both_suffer(config):
        return (config["variant"] == "managed") - 5 * config["channel"]["loss"]

    rows, findings = stress(both_suffer, along=[LOSS])
    assert rows[LOSS]["outcome"] == "holds"
    assert "worse than its baseline" not in findings


def test_rsus_in_a_row_are_thinned_out(stress):
    def covered(config):
        return min(300 / config["rsus"]["row"]["spacing"], 1) if "row" in config["rsus"] else 0

    key = "rsus.row.spacing"
    rows, _ = stress(managed(covered), {key: 100}, along=[key])
    assert rows[key]["low"] < 600 < rows[key]["high"] <= 2 * rows[key]["low"]
    assert rows[key]["delivered"] == 100


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"along": ["channel.los"]}, "Did you mean"),
        ({"along": [COPIES]}, "say where to search"),
        ({"along": ["channel.model"]}, "say where to search"),
        ({"along": ["channel.loss=0:50"]}, "50% is 0.5"),
        ({"along": ["channel.loss=1:0"]}, "Write channel.loss=0:1"),
        ({"along": ["channel.loss=0,1"]}, "write two numbers"),
        ({"along": ["channel.loss=0.5:0.5"]}, "both ends are 0.5"),
        ({"along": [LOSS, LOSS]}, "given twice"),
        ({"along": ["seed=1:9"]}, "sets the seeds itself"),
        ({"keep": 50}, "80% is 0.8"),
        ({"budget": 0}, "--budget is 0"),
        ({"settings": {"variant": "baseline"}}, "compared with itself"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(stress, tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        stress(**options)
    assert not (tmp_path / "out").exists()
