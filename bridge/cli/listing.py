"""`v2xbridge list`."""

import inspect
from types import ModuleType


def list_installed() -> None:
    """Show the installed scenarios, apps and channel models."""
    from bridge.cli.display import print_table
    from bridge.config import read_toml
    from bridge.config.plugins import apps_in, installed_apps, installed_scenarios
    from netsim_adapters.arrays.cache import lend_to_numba
    from netsim_adapters.factory import available_models

    scenarios = []
    for name, file in installed_scenarios().items():
        content = read_toml(file)
        variants = dict.fromkeys(["baseline", "managed", *content.get("variants", ())])
        scenarios.append((name, ", ".join(variants), content.get("description", "")))
    print_table(("Scenario", "Variants", "What it shows"), scenarios)

    apps = []
    lend_to_numba()
    for name, point in sorted(installed_apps().items()):
        try:
            found = point.load()
        except Exception as error:  # one broken package must not hide the others
            apps.append((name, "", f"Cannot be loaded: {error}"))
            continue
        classes = apps_in(found) if isinstance(found, ModuleType) else {"": found}
        for class_name, app in classes.items():
            use = name if len(classes) == 1 else f"{name}:{class_name}"
            apps.append((use, app.runs_on, (inspect.getdoc(app) or "").partition("\n")[0]))
    print_table(("App", "Runs on", "What it does"), apps)
    print_table(("Channel models",), [(", ".join(available_models()),)])
