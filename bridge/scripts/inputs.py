"""The files that a script reads. A sweep copies them for each run, and notices when they change."""

import ast
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from bridge.config import Scenario
from bridge.config.imports import with_imports
from bridge.config.sumocfg import read_sumocfg
from bridge.errors import InputError, warn
from bridge.scripts.files import files_named, is_installed


def script_inputs(scenario: Scenario) -> list[Path]:
    """What it opens before its first step, what its text or arguments name, and `script.inputs`.

    What it generates itself is no input.
    """
    from bridge.scripts.rehearsal import rehearsed  # it loads SUMO, which few plans need

    script = scenario.script
    assert script
    with rehearsed(scenario) as (rehearsal, watch):
        modules = [path for path in rehearsal.read if path.suffix == ".py"]
        sources = with_imports([script.file, *modules])
        texts = {text for source in sources for text in _texts(source)}
        relative = [text for text in texts if not os.path.isabs(text)]
        near = str(script.folder), str(script.file.parent)
        found = [*rehearsal.read, *files_named(script.args, script.folder)]
        found += [path for path in watch.named if not (is_installed(str(path)) or _runs(path))]
        found += [
            path
            for name, path in watch.opened.items()
            if not os.path.isabs(name) or name.startswith(near) or name in texts
        ]
        for folder in {script.folder, script.file.parent}:
            found += files_named(relative, folder)
        found += [
            file for path in found if path.suffix.endswith("cfg") for file in _configured(path)
        ]
        made = rehearsal.outputs | watch.written.keys()
        kept = {p for p in found if p.is_file() and p.stat().st_mtime_ns <= watch.began_ns} - made
    copied = {script.folder, *(path.parent for path in (*sources, *kept))}
    given = (part for arg in script.args for part in re.split("[=,]", arg))
    fixed = [*texts, *(arg for arg in given if copied.isdisjoint((Path(arg), Path(arg).parent)))]
    fixed = [text for text in fixed if len(text) > 1 and os.path.isabs(text)]
    for path in sorted(made):
        if is_installed(str(path)) or any(map(path.is_relative_to, fixed)):
            warn(
                f"{script.file.name} writes to {path}, which all runs of the sweep share. "
                "Give it a relative path, or use --jobs 1."
            )
    return [*sources, *sorted(kept), *(file for path in script.inputs for file in _within(path))]


def _texts(source: Path) -> Iterator[str]:
    with suppress(SyntaxError, ValueError, OSError):
        for node in ast.walk(ast.parse(source.read_bytes())):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                yield node.value


def _runs(path: Path) -> bool:
    """A program such as the shell, which each machine has for itself."""
    return not path.suffix and os.access(path, os.X_OK)


def _configured(config: Path) -> list[Path]:
    """The inputs in the configuration of one of SUMO's programs."""
    try:
        options = read_sumocfg(config)
    except InputError:
        return []
    named = [value for name, value in options.items() if name.endswith(("-file", "-files"))]
    return files_named(
        [value for value in named if value != options.get("output-file")], config.parent
    )


def _within(path: Path) -> list[Path]:
    if not path.exists():
        raise InputError(f"script.inputs: {path} does not exist. Check the path.")
    files = [path] if path.is_file() else sorted(filter(Path.is_file, path.rglob("*")))
    return [file for file in files if "__pycache__" not in file.parts]
