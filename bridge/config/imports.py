"""The modules beside a user's file that it imports."""

import ast
from collections.abc import Iterable, Iterator
from pathlib import Path


def with_imports(files: Iterable[Path]) -> list[Path]:
    """The files, and the modules beside an app that it imports, directly or not."""
    found = dict.fromkeys(files)
    waiting = [(path, path.parent) for path in found if path.suffix == ".py"]
    while waiting:
        path, folder = waiting.pop()
        for module in _imported(path, folder):
            if module not in found and module.is_file():
                found[module] = None
                waiting.append((module, folder))
    return list(found)


def _imported(path: Path, folder: Path) -> Iterator[Path]:
    """Every place under `folder` at which an import of `path` might be found."""
    try:
        tree = ast.parse(path.read_bytes())
    except (SyntaxError, ValueError):
        return  # The run reports it, with the user's traceback.
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            base, names = folder, [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = path.parents[min(node.level, len(path.parents)) - 1] if node.level else folder
            names = [f"{node.module or ''}.{alias.name}" for alias in node.names]
        else:
            continue
        for name in names:
            place = base
            for part in filter(None, name.split(".")):
                place /= part
                yield from (place.with_suffix(".py"), place / "__init__.py")
