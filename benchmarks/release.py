"""The first release, as a command that runs with this environment's libraries."""

import io
import subprocess
import tarfile
import tomllib
from pathlib import Path

from timing import BRIDGE, Command

COMMIT = "b1bf210"


def first_release(scratch: Path, source: Path | None) -> Command:
    """`source` holds its files. Without it, they come from git."""
    if source is None:
        source, repository = scratch / "release", Path(__file__).parents[1]
        archive = subprocess.check_output(["git", "archive", COMMIT], cwd=repository)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(source)
    # Its entry points must hide the installed ones, which name modules that it does not have.
    project = tomllib.loads((source / "pyproject.toml").read_text())["project"]
    info = scratch / "metadata" / "v2x_bridge-0.dist-info"
    info.mkdir(parents=True)
    (info / "METADATA").write_text(f"Name: {project['name']}\nVersion: 0\n")
    with (info / "entry_points.txt").open("w") as file:
        for group, points in project["entry-points"].items():
            print(f"[{group}]", *(f"{a} = {b}" for a, b in points.items()), sep="\n", file=file)
    return ["env", f"PYTHONPATH={info.parent}:{source.resolve()}", *BRIDGE]
