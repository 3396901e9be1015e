"""`v2xbridge new`."""

import os
import shlex
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated

import typer

from bridge.errors import InputError

_STARTER = Path(__file__).with_name("starter")
_SCENARIO = "scenario.toml"
_OF_A_MAP = """\
# Map data © OpenStreetMap contributors, under the Open Database Licence.
description = "Roads and buildings from OpenStreetMap, with random trips"

[sumo]
config = "{config}"
options.scale = 1.0  # of the demand, which is {trips} random trips an hour for each lane kilometre

[equipment]
connected = 1.0  # the share of the vehicles that have a radio
"""


def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where the files go.")],
    osm: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Make the scenario from this OpenStreetMap extract."),
    ] = None,
    left_hand: Annotated[
        bool, typer.Option("--left-hand", help="With --osm: traffic keeps left there.")
    ] = False,
) -> None:
    """Write a working scenario to start from: with an app and its test, or of a real place."""
    place = shlex.quote((folder / _SCENARIO).as_posix())
    if osm:
        _from_map(folder, osm, left_hand)
        print(f"  v2xbridge run {place}")
        return
    if left_hand:
        raise InputError("--left-hand is for a map. Add --osm FILE, or leave it out.")
    files = {file.stem: file.read_bytes() for file in sorted(_STARTER.glob("*.in"))}
    _write(folder, files)
    print(f"Wrote {', '.join(files)} to {folder}. Next:")
    print(f"  v2xbridge run {place}")
    print(f"  v2xbridge run {place} --set variant=baseline")
    print(f"  pytest {shlex.quote(folder.as_posix())}")


def _from_map(folder: Path, extract: Path, left_hand: bool) -> None:
    from bridge.traffic import osm

    _check_free(folder, [*osm.FILES, _SCENARIO])
    with tempfile.TemporaryDirectory(prefix="v2xbridge-") as scratch:
        found = osm.import_osm(extract, Path(scratch), left_hand)
        files = {name: Path(scratch, name).read_bytes() for name in osm.FILES}
    scenario = _OF_A_MAP.format(config=osm.CONFIG, trips=osm.TRIPS_PER_LANE_KM_H)
    _write(folder, files | {_SCENARIO: scenario.encode()})
    counts = {"signal": found.signals, "building": found.buildings, "trip": found.trips}
    signals, buildings, trips = (f"{n:,} {noun}{'s' * (n != 1)}" for noun, n in counts.items())
    print(
        f"Wrote {found.lane_km:,.1f} km of lanes, {signals}, {buildings} and {trips} to {folder}.\n"
        f"Traffic keeps {'left' if left_hand else 'right'}. The trips are random and the signal "
        "plans are SUMO's guesses. Next:"
    )


def _check_free(folder: Path, names: Iterable[str]) -> None:
    if taken := [folder / name for name in names if os.path.lexists(folder / name)]:
        raise InputError(f"{taken[0]}: exists already. Choose another folder.")


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    _check_free(folder, files)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            (folder / name).write_bytes(content)
    except OSError as error:
        raise InputError(
            f"{error.filename or folder}: cannot be written ({error.strerror}). "
            "Choose another folder."
        ) from None
