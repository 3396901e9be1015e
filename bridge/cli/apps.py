"""`v2xbridge app …`: an app on its own. Imports wait, to keep `--help` quick."""

import signal
import sys
from contextlib import closing
from typing import Annotated

import typer

from bridge.cli.netsim import Keys
from bridge.errors import InputError

apps = typer.Typer(help="Run an app in a process of its own.", no_args_is_help=True)


@apps.command()
def serve(
    use: Annotated[
        str, typer.Argument(metavar="APP", help="As in a scenario: NAME:Class or file.py:Class.")
    ],
    address: Annotated[
        str, typer.Argument(help="tcp://HOST:PORT or ipc://PATH. Port * takes a free one.")
    ] = "tcp://127.0.0.1:5556",
    keys: Keys = None,
) -> None:
    """Offer a Python app to runs with apps.NAME.remote.address, until interrupted."""
    from bridge.config.plugins import load_app
    from bridge.remote.server import AppServer
    from netsim_adapters.remote.listener import Listener

    if use.startswith("remote:"):
        raise InputError(f"'{use}' stands for an app in another process. Serve that app itself.")
    app = load_app(use)
    if app.runs_on == "nothing":
        raise InputError(f"'{use}' is an Observer, which runs only within the simulation.")
    server = AppServer(app)
    with closing(Listener(address, keys)) as listener:
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        print(f"Serving {app.__name__} at {listener.address}", flush=True)
        listener.answer_all(server.respond)
