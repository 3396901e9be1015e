"""`v2xbridge run`."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

ScenarioArgument = Annotated[
    str,
    typer.Argument(
        metavar="SCENARIO", help="A built-in name, a .toml, a .sumocfg or a TraCI script."
    ),
]
ScriptArguments = Annotated[
    list[str] | None, typer.Argument(metavar="[-- ARGS]", help="A script's own arguments.")
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a key, such as channel.loss=0.3."),
]
Services = Annotated[
    list[str] | None,
    typer.Option("--service", metavar="NAME", help="Add a ready service, such as glosa."),
]


def given_keys(
    source: str, settings: list[str] | None, args: list[str] | None, services: list[str] | None
) -> dict[str, Any]:
    """From the `--set` and `--service` options, and what follows `--`."""
    from bridge.config import parse_settings
    from bridge.errors import InputError

    if args and not (source.lower().endswith(".py") or "--" in sys.argv):
        raise InputError(f"'{args[0]}' is one argument too many. Give a key as --set KEY=VALUE.")
    keys = parse_settings(settings or []) | ({"script.args": args} if args else {})
    if services and "services" in keys:
        raise InputError("Both --service and --set services are given. Use one of them.")
    return keys | ({"services": services} if services else {})


def run(
    scenario: ScenarioArgument,
    args: ScriptArguments = None,
    settings: Settings = None,
    services: Services = None,
    seed: Annotated[int | None, typer.Option(help="Default: the scenario's own.")] = None,
    out: Annotated[Path | None, typer.Option(help="Default: a new folder in results/.")] = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace results in --out.")
    ] = False,
    gui: Annotated[bool, typer.Option("--gui", help="Watch it in sumo-gui.")] = False,
) -> None:
    """Run one simulation and print its results."""
    from bridge.config import load_scenario

    seeded = given_keys(scenario, settings, args, services)
    seeded |= {} if seed is None else {"seed": seed}
    loaded = load_scenario(scenario, seeded)  # before the slow imports: mistakes show at once

    from bridge.cli.signals import stopping_cleanly

    with stopping_cleanly() as insist:
        from bridge.cli.display import print_run, progress_bar
        from bridge.scripts import running

        try:
            with progress_bar(loaded.name) as show:

                def progress(done: float, total: float | None) -> None:
                    insist()
                    show(done, total)

                result = running.run(
                    scenario, seeded, out=out, overwrite=overwrite, gui=gui, progress=progress
                )
        except KeyboardInterrupt as interrupt:
            print("Interrupted.", *getattr(interrupt, "__notes__", ()), file=sys.stderr)
            raise typer.Exit(130) from None
    print_run(result)
