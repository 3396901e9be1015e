"""The `v2xbridge` command. Each subcommand imports what it needs only when it runs."""

import sys
from typing import Annotated

import typer

from bridge.cli.apps import apps
from bridge.cli.check import check
from bridge.cli.compare import compare
from bridge.cli.compiling import show_compiling
from bridge.cli.listing import list_installed
from bridge.cli.netsim import netsim
from bridge.cli.new import new
from bridge.cli.report import report
from bridge.cli.run import run
from bridge.cli.stress import stress
from bridge.cli.sweep import sweep
from bridge.cli.terminal import any_terminal
from bridge.errors import InputError, RunError
from bridge.process import tune_process
from netsim_adapters.errors import ChannelError, ChannelInputError
from netsim_adapters.system.files import NO_ROOM

app = typer.Typer(
    help="Run traffic-management services on SUMO, over a simulated V2X network.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"v2x-bridge {version('v2x-bridge')}, with SUMO {version('eclipse-sumo')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


app.command()(run)
app.command()(sweep)
app.command()(stress)
app.command()(report)
app.command()(compare)
app.command()(check)
app.command()(new)
app.command("list")(list_installed)
app.add_typer(apps, name="app")
app.add_typer(netsim, name="netsim")


def main() -> None:
    """Exit status: 0 done, 2 bad input, 1 failure while running, 130 interrupted."""
    tune_process()
    show_compiling()
    try:
        with any_terminal():
            app(prog_name="v2xbridge")
    except (InputError, ChannelInputError) as error:
        _fail(error, 2)
    except (RunError, ChannelError, OSError) as error:
        if getattr(error, "errno", None) in NO_ROOM:
            error.add_note("Make room on the disk of --out, of TMPDIR or of V2XBRIDGE_CACHE.")
        _fail(error, 1)
    except KeyboardInterrupt:
        sys.exit(130)


def _fail(error: Exception, status: int) -> None:
    print(f"Error: {error}", *getattr(error, "__notes__", ()), sep="\n", file=sys.stderr)
    sys.exit(status)
