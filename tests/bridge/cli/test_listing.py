import pytest

from bridge.config.plugins import installed_apps, installed_scenarios, installed_service_packages
from netsim_adapters.factory import available_models

NAMES = {
    *installed_service_packages(),
    *installed_scenarios(),
    *installed_apps(),
    *available_models(),
}


def test_it_fits_a_screen_and_names_all(command, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    status, printed = command("list")
    lines = printed.splitlines()
    assert status == 0 and len(lines) < 24 and max(map(len, lines)) <= 80
    assert set(printed.replace(",", " ").split()) >= NAMES


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("no-ad-zone", ["baseline, managed", "loss-study.toml", "App no-ad-zone:ZoneGuard"]),
        ("signal-broadcast", ["(rsu)", "spatem_interval=0.5"]),
        ("hazard-rerouting", ["Service hazard-rerouting", "headline.kpi="]),
        ("lte-v2x", ["etsi", "sae", "tx_power_dbm"]),
        ("scenarios", ["no-ad-zone", "Takeovers"]),
    ],
)
def test_details(command, name, words):
    status, printed = command("list", name)
    assert status == 0 and all(word in printed for word in words)


def test_all_have_details_and_a_typo_has_a_remedy(command):
    for name in NAMES:
        status, printed = command("list", name)
        assert status == 0 and name in printed and "Cannot be loaded" not in printed
    status, printed = command("list", "no-ad-zon")
    assert status == 2 and "Did you mean 'no-ad-zone'?" in printed
