"""The handshake: both sides must agree on the settings, or refuse to run."""

import json
from typing import Any

import numpy as np
from pydantic import ValidationError

from messages import netsim_pb2 as pb
from netsim_adapters.errors import ChannelInputError
from netsim_adapters.interface import Outcome, Surroundings
from netsim_adapters.notices import warn
from netsim_adapters.remote.errors import ProtocolError, printable
from netsim_adapters.remote.wire import MAX_METRES, pack, unpack, within
from netsim_adapters.settings import ChannelSettings
from netsim_adapters.settings.honoured import (
    BUILT_IN,
    FIRST_CARRIER_SENSE_DBM,
    LOCAL_KEYS,
    refuse,
    tolerate,
)


def model_settings(settings: ChannelSettings) -> dict[str, Any]:
    """The keys that are a simulator's business, with their values."""
    return settings.model_dump(mode="json", exclude=set(LOCAL_KEYS))


def write_hello(settings: ChannelSettings, surroundings: Surroundings) -> pb.Hello:
    hello = pb.Hello(seed=surroundings.seed, rsus=surroundings.rsus, last_outcome=max(Outcome))
    changed = settings.for_simulator()
    for key, value in model_settings(settings).items():
        setting = hello.settings.add(key=key, changed=key in changed)
        if isinstance(value, bool):
            setting.flag = value
        elif isinstance(value, int | float):
            setting.number = value
        elif isinstance(value, str):
            setting.text = value
        elif value is not None:
            setting.json = json.dumps(value)
    for outline in surroundings.buildings:
        x, y = np.reshape(outline, (-1, 2)).T
        hello.buildings.add(x=pack(x, "<f8"), y=pack(y, "<f8"))
    return hello


def check_welcome(
    welcome: pb.Welcome, settings: ChannelSettings, surroundings: Surroundings
) -> None:
    """Refuse a simulator that would ignore something the user asked for."""
    name = printable(welcome.simulator) or "The network simulator"
    ignored = settings.for_simulator().keys() - set(welcome.honoured)
    if not welcome.capabilities.losses:
        ignored.discard("horizon")  # the client accounts for the losses itself
    if settings.carrier_sense_dbm == FIRST_CARRIER_SENSE_DBM:
        ignored.discard("carrier_sense_dbm")
    refuse(name, ignored - {"range"})  # with which the first release ran any simulator
    # Our own server lists every key that it lets pass, and a client of the first release needs it.
    if (served := name.partition(" (")[0]) in BUILT_IN:
        name, ignored = served, ignored | settings.ignored_by(served)
    tolerate(name, ignored)
    of_first_release = name == "80211p" and "error_curve" not in welcome.honoured
    named = "carrier_sense_dbm" in settings.changes() or "carrier_sense_dbm" in welcome.simulator
    if of_first_release and not named:
        warn(
            "This older 80211p server takes channel.carrier_sense_dbm as "
            f"{FIRST_CARRIER_SENSE_DBM:g}, not {settings.carrier_sense_dbm:g}. Update it."
        )
    if surroundings.buildings and not welcome.capabilities.buildings:
        raise ChannelInputError(
            f"{name} does not model buildings. Run without them, or choose another model."
        )


def read_settings(hello: pb.Hello, own: ChannelSettings) -> tuple[ChannelSettings, list[str]]:
    """The server's settings with the client's changes, and those the client does not know of."""
    ours, theirs = own.for_simulator(), {s.key: _value(s) for s in hello.settings if s.changed}
    if own.model in ("80211p", "ns3") and "carrier_sense_dbm" not in ours:
        # The first release has another default, and its runs are on record with that.
        theirs |= {s.key: _value(s) for s in hello.settings if s.key == "carrier_sense_dbm"}
    for key, value in theirs.items():
        if key not in model_settings(own):
            raise ChannelInputError(f"this server does not know channel.{key}.")
        if ours.get(key, value) != value:
            raise ChannelInputError(
                f"channel.{key} is {value} in the run, but the server was started with "
                f"{ours[key]}. Set it on one side only."
            )
    try:
        settings = ChannelSettings.model_validate({**ours, **theirs, "model": own.model})
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(map(str, ("channel", *first["loc"])))
        reason = first["msg"].removeprefix("Value error, ").rstrip(".")
        raise ChannelInputError(f"{key}: {reason}.") from None
    unknown = [f"{key}={value}" for key, value in ours.items() if key not in theirs]
    return settings.model_copy(update={"remote": own.remote}), unknown


def _value(setting: pb.Setting) -> Any:
    kind = setting.WhichOneof("value")
    if kind == "number":
        return int(setting.number) if setting.number.is_integer() else setting.number
    if kind != "json":
        return getattr(setting, kind) if kind else None
    try:
        return json.loads(setting.json)
    except (ValueError, RecursionError):
        raise ProtocolError(f"setting {setting.key} holds no JSON.") from None


def read_surroundings(hello: pb.Hello) -> Surroundings:
    outlines = []
    for building in hello.buildings:
        x = unpack(building.x, "<f8", "x")
        outlines.append(np.column_stack([x, unpack(building.y, "<f8", "y", len(x))]))
        if not within(outlines[-1], -MAX_METRES, MAX_METRES):
            raise ProtocolError("a building's corner is not finite.")
    rsus = dict(sorted(hello.rsus.items(), key=lambda rsu: rsu[1]))  # a map has no order
    return Surroundings(hello.seed, outlines, rsus)
