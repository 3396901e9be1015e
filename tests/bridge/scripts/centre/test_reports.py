"""What a script knows. Its function `truth` shows the tests what there was to know."""

import math

import pytest
import traci_scripts as scripts
from traci_scripts import IDEAL

from bridge import write_report

WATCH = """
    def look():
        names = traci.vehicle.getIDList()
        traci.junction.subscribeContext("B1", tc.CMD_GET_VEHICLE_VARIABLE, 500, [tc.VAR_SPEED])
        return {
            "places": {name: traci.vehicle.getPosition(name) for name in names},
            "departed": traci.simulation.getDepartedIDList(),
            "arrived": traci.simulation.getArrivedIDList(),
            "on_edge": traci.edge.getLastStepVehicleIDs("A1B1"),
            "around": list(traci.junction.getContextSubscriptionResults("B1")),
        }
    def truth():
        return look()
    traci.start(SUMO)
    for _ in steps(130):
        note([look(), truth()])
"""


def watch(folder, settings):
    run = scripts.bridged(scripts.write(folder, WATCH), settings | {"script.truth": "truth"})
    return run, *zip(*scripts.notes(folder), strict=True)


@pytest.mark.parametrize("model", ["ideal", "80211p"])
def test_lists_agree_and_every_answer_was_once_true(model, tmp_path):
    settings = {"channel.model": model, "channel.loss": 0.4, "equipment.connected": 0.6}
    run, heard, true = watch(tmp_path, settings)
    known, stale = set(), 0
    for step, seen in enumerate(heard):
        assert known.isdisjoint(seen["departed"])
        known |= set(seen["departed"])
        assert known >= set(seen["arrived"]) and not true[step]["places"].keys() & seen["arrived"]
        known -= set(seen["arrived"])
        assert known >= seen["places"].keys() >= set(seen["on_edge"])
        assert seen["around"] == list(seen["places"])
        for name, place in seen["places"].items():
            assert place in [then["places"].get(name) for then in true[max(step - 4, 0) : step + 1]]
            stale += place != true[step]["places"].get(name)
    script, frames = run.summary["script"], run.summary["comm"]["CUSTOM"]
    assert stale > 20 and 0.3 < script["known_share"] < 0.8
    assert {row["reason"] for row in script["truth"]} == {"script.truth"}
    reports = script["reports"]
    assert reports["received"] / reports["sent"] == pytest.approx(0.6, abs=0.06)
    assert frames["sent"] == pytest.approx(reports["sent"], abs=5)  # the last are still under way
    assert frames["received"] == pytest.approx(reports["received"], abs=5)


def test_total_loss_leaves_an_empty_road(tmp_path):
    run, heard, true = watch(tmp_path, IDEAL | {"channel.loss": 1})
    assert not any(any(seen.values()) for seen in heard) and true[30]["places"]
    assert run.summary["script"]["known_share"] == 0


def test_latency_makes_answers_as_old(tmp_path):
    run, heard, true = watch(tmp_path, IDEAL | {"channel.latency": 2})
    assert [seen["places"]["line"] for seen in heard[15:40]] == [
        then["places"]["line"] for then in true[13:38]
    ]
    assert run.summary["script"]["age_s"]["p95"] == 2


def test_a_few_milliseconds_cost_no_step_and_parked_vehicles_report(tmp_path):
    _, heard, true = watch(tmp_path, {"channel.model": "80211p", "sumo.building_types": []})
    parker = [
        (a["places"].get("parker"), b["places"].get("parker"))
        for a, b in zip(heard, true, strict=True)
    ]
    assert sum(a == b for a, b in parker) >= len(parker) - 2


@pytest.mark.parametrize("model", ["ideal", "80211p"])
def test_a_vehicle_that_cannot_reach_the_nearest_rsu_turns_to_the_next(model, tmp_path):
    rsus = {"near": {"x": 100, "y": 100}, "far": {"x": 400, "y": 100}}
    outage = {"rsu": "near", "start": 54000, "duration": 999}
    settings = {"channel.model": model, "rsus": rsus, "channel.outages.cut": outage}
    run, *_ = watch(tmp_path, settings | {"sumo.building_types": []})
    assert run.summary["comm"]["CUSTOM"]["lost"]["outage"] >= run.kpi["inserted"]
    assert run.summary["script"]["known_share"] > 0.8


def test_reported_positions_carry_the_receivers_error(tmp_path):
    _, heard, true = watch(tmp_path, IDEAL | {"gnss.sigma": 3, "gnss.tau": 1})
    squares = [
        math.dist(place, then["places"][name]) ** 2
        for seen, then in zip(heard, true, strict=True)
        for name, place in seen["places"].items()
    ]
    assert math.sqrt(sum(squares) / len(squares) / 2) == pytest.approx(3, rel=0.1)


def test_totals_of_stale_reports_are_sumos_own_of_that_time(tmp_path):
    body = """
        TOTALS = "VehicleIDs VehicleNumber HaltingNumber MeanSpeed Length".split()
        TOTALS = [f"getLastStep{name}" for name in TOTALS]
        TOTALS += ["getWaitingTime", "getCO2Emission", "getTraveltime"]
        def look():
            places = [(traci.lane, "A1B1_1"), (traci.edge, "A1B1"), (traci.edge, "B0B1")]
            return [getattr(domain, name)(place) for domain, place in places for name in TOTALS]
        def truth():
            return look()
        traci.start(SUMO)
        for _ in steps(60):
            note([look(), truth()])
    """
    settings = IDEAL | {"channel.latency": 1, "script.truth": "truth"}
    scripts.bridged(scripts.write(tmp_path, body), settings)
    heard, true = zip(*scripts.notes(tmp_path), strict=True)
    assert heard != true
    for late, then in zip(heard[1:], true, strict=False):
        assert late == [pytest.approx(v) if isinstance(v, float) else v for v in then]


def test_an_id_that_leaks_is_answered_and_its_line_is_named(tmp_path):
    body = """
        traci.start(SUMO)
        for _ in steps(40):
            note(traci.vehicle.getSpeed("blocker"))
    """
    script = scripts.write(tmp_path, body)
    run = scripts.bridged(script, IDEAL | {"equipment.connected": 0, "script.truth": "mesure"})
    site = scripts.line_of(script, "getSpeed")
    (row,) = run.summary["script"]["truth"]
    assert (row["site"], row["call"], row["count"]) == (site, "vehicle.getSpeed", 40)
    assert max(scripts.notes(tmp_path)) > 0
    warnings = " ".join(run.summary["warnings"])
    assert f"vehicle.getSpeed at {site}" in warnings and "mesure had no effect" in warnings
    page = write_report(run.folder).read_text()
    assert f">{site}<" in page and "radio: answered from reports" in page
