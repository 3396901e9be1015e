"""Keys that changed a built-in scenario of the first release still do what they did."""

import pytest

from bridge.config import load_scenario


def wreck(settings):
    scenario = load_scenario("intersection-incident", settings)
    return scenario.apps["centre"].params["wreck"], len(scenario.incidents), scenario.sumo.routes


@pytest.mark.parametrize("variant", ["managed", "baseline"])
@pytest.mark.parametrize(("key", "value"), [("begin", 60), ("end", 300), ("blocked_lane", 1)])
def test_the_centres_keys_still_place_the_incident(caplog, variant, key, value):
    assert wreck({f"apps.centre.params.{key}": value, "variant": variant}) == ("lane", 0, [])
    assert f"With apps.centre.params.{key} set" in caplog.text


@pytest.mark.parametrize(
    "settings", [{}, {"apps.centre.params.end": 300, "incidents.wreck.duration": 300}]
)
def test_otherwise_the_wreck_is_a_vehicle(settings):
    assert wreck(settings)[:2] == ("vehicle", 1)
