"""`v2xbridge netsim …`: channel models on their own. Imports wait, to keep `--help` quick."""

import signal
import sys
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bridge.errors import InputError, RunError

if TYPE_CHECKING:
    from netsim_adapters.settings import ChannelSettings

netsim = typer.Typer(
    help="Serve, check, build and measure network simulators.", no_args_is_help=True
)

Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="A channel key, such as channel.model=simple."),
]
Keys = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="CURVE keys, for any address beyond this machine."),
]


def _channel(assignments: list[str] | None) -> "ChannelSettings":
    from bridge.config import channel_settings, parse_settings

    return channel_settings(parse_settings(assignments or []))


@netsim.command()
def serve(
    address: Annotated[
        str, typer.Argument(help="tcp://HOST:PORT or ipc://PATH. Port * takes a free one.")
    ] = "tcp://127.0.0.1:5555",
    settings: Settings = None,
    keys: Keys = None,
) -> None:
    """Offer a channel model to runs with channel.model=remote, until interrupted."""
    from netsim_adapters.factory import create_model
    from netsim_adapters.interface import Surroundings
    from netsim_adapters.remote.listener import Listener
    from netsim_adapters.server.sessions import ModelServer
    from netsim_adapters.settings.honoured import LAYER_KEYS

    channel = _channel(settings)
    if misplaced := sorted(LAYER_KEYS & channel.changes().keys()):
        raise InputError(
            f"channel.{misplaced[0]} acts in the bridge, on top of any model. "
            "Set it on the run, not on the server."
        )
    if channel.model == "remote":
        raise InputError("channel.model=remote connects to a server. Serve another model.")
    with closing(Listener(address, keys)) as listener:
        create_model(channel, Surroundings()).close()  # fail now, not when a run connects
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        print(f"Serving {channel.model} at {listener.address}", flush=True)
        ModelServer(channel).serve(listener)


@netsim.command()
def check(
    address: Annotated[str, typer.Argument(help="Where the simulator listens.")],
    keys: Keys = None,
    timeout: Annotated[float, typer.Option(help="Seconds to wait for any one answer.")] = 60.0,
) -> None:
    """Test whether a running network simulator keeps to the protocol."""
    from netsim_adapters.conformance import check_adapter
    from netsim_adapters.settings.remote import RemoteSettings

    if not 0 < timeout <= 86_400:
        raise InputError(f"--timeout is {timeout:g}. Give more than 0 and at most 86400 seconds.")
    remote = RemoteSettings(address=address, timeout=timeout, keys=str(keys) if keys else None)
    failed = []
    for finding in check_adapter(remote):
        detail = f": {finding.detail}" if finding.detail else ""
        print(f"{finding.status:8}{finding.check}{detail}", flush=True)
        if finding.status == "failed":
            failed.append(finding.check)
    if failed:
        raise RunError(f"The simulator at {address} failed: {', '.join(failed)}.")
    print("The simulator conforms.")


@netsim.command()
def build(
    prefix: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The folder that holds an ns-3's include/ns3 and lib."),
    ] = None,
) -> None:
    """Compile the ns-3 federate, for channel.model=ns3."""
    from netsim_adapters.interface import Surroundings
    from netsim_adapters.ns3 import Ns3Channel
    from netsim_adapters.ns3.build import build_federate
    from netsim_adapters.settings import ChannelSettings

    print("Building the ns-3 federate. This takes a minute.", file=sys.stderr)
    program = build_federate(prefix)
    with closing(Ns3Channel(ChannelSettings(model="ns3"), Surroundings())) as federate:
        print(f"Built with {federate.version}: {program}")


@netsim.command()
def curve(
    density: Annotated[float, typer.Option(metavar="VEH_PER_KM", help="Stations per km.")],
    rate: Annotated[float, typer.Option(metavar="HZ", help="Frames per station and second.")],
    size: Annotated[int, typer.Option("--bytes", metavar="ON_AIR", help="With all headers.")],
    length: Annotated[float, typer.Option(help="Of the line, in metres.")] = 5000.0,
    duration: Annotated[float, typer.Option(help="Simulated seconds.")] = 10.0,
    seed: Annotated[int, typer.Option(min=0, max=2**31 - 1)] = 1,
    settings: Settings = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=A,B", help="A curve for each, as in channel.model=80211p,nr-v2x."
        ),
    ] = None,
    periodic: Annotated[
        bool | None,
        typer.Option("--periodic/--random", help="The senders' phases. Default: by the model."),
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw into a .png, .svg or .pdf.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, not a table.")] = False,
) -> None:
    """Measure the delivery ratio by distance on a line of evenly spaced stations."""
    from bridge.cli import curves
    from netsim_adapters.curve import measure_curve

    cases = curves.cases(settings or [], vary or [])
    if plot:
        curves.check_picture(plot)
    traffic = density, rate, size, length, duration, seed, periodic
    found = [measure_curve(case.channel, *traffic) for case in cases]
    print(curves.as_json(cases, found) if as_json else curves.as_table(cases, found))
    if plot:
        curves.draw(cases, found, f"{density:g} veh/km, {rate:g} Hz, {size} bytes", plot)


@netsim.command("keys")
def make(folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where they go.")]) -> None:
    """Make the CURVE keys that a connection between two machines needs."""
    from netsim_adapters.remote.security import make_keys

    make_keys(folder)
    print(
        f"Wrote four keys to {folder}. The server needs server.key_secret and client.key, "
        "and the bridge client.key_secret and server.key."
    )
