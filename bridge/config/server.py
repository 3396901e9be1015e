"""Over a mobile network, a traffic centre needs no RSU: the geocast server takes their place."""

from bridge.config.plugins import load_app
from bridge.config.roadside import Rsu
from bridge.config.schema import Scenario


def needs_server(scenario: Scenario) -> bool:
    """Whether there is a traffic centre, a cellular radio, and no RSU with any radio."""
    if not _mobile_radios(scenario) or any(rsu.radio for rsu in scenario.rsus.values()):
        return False
    apps = (load_app(entry.use) for entry in scenario.apps.values() if entry.enabled)
    return scenario.script is not None or any(app.runs_on == "centre" for app in apps)


def server_at(scenario: Scenario, x: float, y: float) -> Rsu:
    return Rsu(x=x, y=y, radios=_mobile_radios(scenario) if scenario.channel.radios else None)


def _mobile_radios(scenario: Scenario) -> list[str]:
    radios = scenario.channel.each_radio()
    return [name for name, radio in radios.items() if radio.model == "cellular"]
