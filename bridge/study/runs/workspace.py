"""A script's run in a sweep works on a copy of its inputs, since it writes where it likes."""

import os
import re
import shutil
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any

from bridge.study.runs import keys

WRITTEN = "script"
"""Where in a run's folder the files go that its script wrote."""


def moved_script(
    script: dict[str, Any], files: Collection[str], place: Callable[[str], str]
) -> dict[str, Any]:
    """The `script` table, with its folder and the paths among its arguments led to the copy."""
    folders = {script["folder"], *map(os.path.dirname, files)}

    def moved(found: re.Match[str]) -> str:
        path = os.path.normpath(found[0])
        within = os.path.isabs(found[0]) and not folders.isdisjoint((path, os.path.dirname(path)))
        return place(path) + os.sep * found[0].endswith(os.sep) if within else found[0]

    Path(place(script["folder"])).mkdir(parents=True, exist_ok=True)
    return script | {
        "file": place(script["file"]),
        "folder": place(script["folder"]),
        "args": [re.sub("[^=,]+", moved, arg) for arg in script["args"]],
    }


def keep_written(root: Path, folder: Path, inputs: Mapping[str, str], out: Path) -> None:
    """Move what the script made or changed below `root` to the run's folder."""
    for path in sorted(filter(Path.is_file, root.rglob("*"))):
        if "__pycache__" not in path.parts and inputs.get(str(path)) != keys.file_digest(path):
            parts = (part for part in Path(os.path.relpath(path, folder)).parts if part != "..")
            target = Path(out, WRITTEN, *parts)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.move(path, target)
