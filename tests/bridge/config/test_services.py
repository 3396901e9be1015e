"""A ready service is one layer of keys, beneath the user's own."""

import json

import lab
import pytest
import town
from typer.testing import CliRunner

import bridge
from bridge import InputError, RoadsideApp, VehicleApp
from bridge.cli import app
from bridge.config import load_scenario
from bridge.config.plugins import installed_service_packages

HAZARD = {"services": ["hazard-rerouting"]}


@pytest.fixture
def city(tmp_path):
    return town.write(tmp_path / "town")


def running(scenario):
    return [name for name, entry in scenario.apps.items() if entry.enabled]


def test_a_service_brings_its_rsus_apps_and_headline(city):
    scenario = load_scenario(city, HAZARD)
    assert running(scenario) == ["hazard-centre", "hazard-rerouting"]
    assert scenario.rsus["cover"].spacing == 400
    assert (scenario.headline.kpi, scenario.headline.better) == ("delay_h", "lower")


def test_the_users_keys_win(city):
    own = {"rsus.cover.spacing": 900, "apps.hazard-centre.params.patience": 30}
    scenario = load_scenario(city, HAZARD | own)
    assert scenario.rsus["cover"].spacing == 900
    assert scenario.apps["hazard-centre"].params["patience"] == 30


def test_a_headline_and_a_place_give_way_whole(city):
    own = {"headline.kpi": "mean_speed_kmh", "rsus.cover": {"x": 1, "y": 2}}
    scenario = load_scenario(city, HAZARD | own)
    assert scenario.headline.better == "higher"
    assert scenario.rsus["cover"].spacing is None


def test_the_first_service_gives_the_headline(city):
    scenario = load_scenario(city, {"services": ["brake-warning", "hazard-rerouting"]})
    assert scenario.headline.kpi == "critical_events"


def test_the_scenarios_own_app_stays_in_the_baseline_and_on_its_rsus(tmp_path):
    file = lab.scenario(tmp_path, "", type("Own", (RoadsideApp,), {}))
    own = {"rsus.mine": {"x": 0, "y": 0}}
    assert running(load_scenario(file, own | HAZARD | {"variant": "baseline"})) == ["Own"]
    assert running(load_scenario(file, own | {"variant": "baseline"})) == []
    assert load_scenario(file, own | HAZARD).apps["Own"].rsus == ["mine"]


def test_a_stored_run_is_the_same_scenario(city, tmp_path):
    scenario = load_scenario(city, HAZARD | {"variant": "baseline"})
    stored = tmp_path / "summary.json"
    stored.write_text(json.dumps({"config": scenario.model_dump(mode="json")}))
    assert load_scenario(stored) == scenario


def test_a_service_without_a_headline_is_refused(city, tmp_path, monkeypatch):
    (package := tmp_path / "headless").mkdir()
    (package / "__init__.py").touch()
    (package / "service.toml").write_text('description = "Mine"')
    monkeypatch.syspath_prepend(tmp_path)
    installed = "bridge.config.services.installed_service_packages"
    monkeypatch.setattr(installed, lambda: {"mine": "headless"})
    with pytest.raises(InputError, match=r"service\.toml: headline is missing"):
        load_scenario(city, {"services": ["mine"]})


@pytest.mark.parametrize(
    ("services", "message"), [(["brake-warnings"], "brake-warning'"), (3, "a list of names")]
)
def test_a_wrong_service_is_refused(city, services, message):
    with pytest.raises(InputError, match=message):
        load_scenario(city, {"services": services})


def test_the_option_is_repeatable(city):
    words = ["check", str(city), "--service", "brake-warning", "--service", "hazard-rerouting"]
    shown = CliRunner().invoke(app, words).output
    assert "brake-light" in shown
    assert "hazard-centre" in shown


def test_with_nothing_to_serve_all_services_warn_and_change_nothing(tmp_path):
    cars = lab.car("a", 100, 20) + lab.car("b", 20, 25)
    names = list(installed_service_packages())
    plain = lab.run(tmp_path, cars, rsus=(), settings={"duration": 100})
    served = lab.run(tmp_path, cars, rsus=(), settings={"duration": 100, "services": names})
    trips = [lab.trips(run.folder / "sumo/tripinfo.xml") for run in (plain, served)]
    assert trips[0] == trips[1] != []
    for name in names:
        assert any(f"'{name}' had nothing to serve" in text for text in served.summary["warnings"])


def test_all_services_together_equal_the_baseline_at_total_loss(city, tmp_path):
    keys = town.QUICK | {"services": list(installed_service_packages()), "duration": 120}
    keys |= {"apps.hazard-centre.params.patience": 5}
    runs = [
        bridge.run(city, keys | more, out=tmp_path / str(number))
        for number, more in enumerate([{"channel.loss": 1}, {"variant": "baseline"}, {}])
    ]
    lost, baseline, served = (town.records(run.folder / "sumo/tripinfo.xml") for run in runs)
    assert lost == baseline != served


def test_an_app_picks_vehicles_by_class_and_a_group_keeps_its_radio(city, tmp_path):
    started = []

    class Note(VehicleApp):
        def start(self):
            started.append((self.name, self.vehicle_class))

    file = lab.scenario(tmp_path, "", Note).with_name("apps.py")
    keys = town.QUICK | {"duration": 15, "equipment.connected": 0, "apps.n.use": f"{file}:Note"}
    lorries = {"groups.lorries": {"classes": ["truck"], "connected": "always"}}
    bridge.run(city, keys | lorries, out=tmp_path / "always")
    assert started == [("blocker", "truck")]
    any_bus = {"apps.n.groups": ["*"], "apps.n.classes": ["bus"]}
    bridge.run(city, keys | any_bus, out=tmp_path / "buses")
    assert started[1:] == [("line", "bus")]
