"""`v2xbridge new`."""

import os
import shlex
from pathlib import Path
from typing import Annotated

import typer

from bridge.errors import InputError

_STARTER = Path(__file__).with_name("starter")


def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where the files go.")],
) -> None:
    """Write a working scenario, an app and its test, to start from."""
    files = {folder / file.stem: file for file in sorted(_STARTER.glob("*.in"))}
    if taken := [file for file in files if os.path.lexists(file)]:
        raise InputError(f"{taken[0]}: exists already. Choose another folder.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for file, original in files.items():
            file.write_bytes(original.read_bytes())
    except OSError as error:
        raise InputError(
            f"{error.filename or folder}: cannot be written ({error.strerror}). "
            "Choose another folder."
        ) from None
    place = shlex.quote((folder / "scenario.toml").as_posix())
    print(f"Wrote {', '.join(file.name for file in files)} to {folder}. Next:")
    print(f"  v2xbridge run {place}")
    print(f"  v2xbridge run {place} --set variant=baseline")
    print(f"  pytest {shlex.quote(folder.as_posix())}")
