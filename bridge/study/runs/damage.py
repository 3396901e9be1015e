"""Whether the tables of a finished run are still as it wrote them."""

import os
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

FIRST_TABLES = (
    *("stations", "trajectories", "events", "advice", "delivery", "latency", "coverage", "channel"),
    *("metrics", "encounters", "time_loss", "fundamental_diagram", "lanes", "roads", "buildings"),
)
"""Those of the first release, whose sweeps kept no list of them."""


def inventory(run: Path) -> dict[str, list[int]]:
    """The size and checksum of each table."""
    return {
        path.relative_to(run).as_posix(): [path.stat().st_size, _checksum(path)]
        for path in sorted(run.rglob("*.parquet"))
    }


def damaged(run: Path, outcome: Mapping[str, Any], summary: Mapping[str, Any]) -> list[str]:
    """The names of the tables that are missing or changed."""
    if "tables" in outcome:
        listed_ns = (run / "outcome.json").stat().st_mtime_ns
        tables = outcome["tables"].items()
        return [name for name, facts in tables if not _is_unchanged(run / name, listed_ns, *facts)]
    names = {path.name for path in run.glob("*.parquet")}
    if "config" in summary:
        names |= {f"{name}.parquet" for name in FIRST_TABLES}
    return sorted(name for name in names if not _has_footer(run / name))


def _is_unchanged(path: Path, listed_ns: int, size: int, checksum: int) -> bool:
    """Only a file that was touched since is read, for a sweep may hold gigabytes."""
    try:
        stat = path.stat()
        return stat.st_size == size and (
            stat.st_ctime_ns < listed_ns or _checksum(path) == checksum
        )
    except OSError:
        return False


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            checksum = zlib.crc32(block, checksum)
    return checksum


def _has_footer(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            file.seek(-8, os.SEEK_END)
            return file.read()[4:] == b"PAR1"
    except OSError:
        return False
