"""Sees which files a script opens, through Python's audit events."""

import os
import shlex
import shutil
import sys
import sysconfig
import tempfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Self

from bridge.errors import InputError

_WRITES = os.O_WRONLY | os.O_RDWR
_EVENTS = frozenset(("open", "os.remove", "os.mkdir", "subprocess.Popen", "os.system"))
PACKAGES = ("bridge", "netsim_adapters", "messages", "apps", "scenarios")
_listeners: list[Callable[[str, tuple[Any, ...]], None]] = []


def is_installed(file: str) -> bool:
    """Whether a file belongs to Python or one of its packages, and not to the user."""
    return file.startswith(_homes()) or not {"site-packages", "__pycache__"}.isdisjoint(
        Path(file).parts
    )


def work_in_copy(root: Path) -> None:
    """The copy of a script's inputs lacks empty folders, and any file that was not foreseen."""

    def listen(event: str, args: tuple[Any, ...]) -> None:
        if event != "open" or not (name := _name(args[0])):
            return
        if not (path := Path(os.path.abspath(name))).is_relative_to(root) or path.exists():
            return
        original = Path(root.anchor, path.relative_to(root))
        if args[2] & os.O_CREAT:
            with suppress(OSError):
                path.parent.mkdir(parents=True, exist_ok=True)
        elif "__pycache__" not in path.parts and original.is_file():
            raise InputError(
                f"The script reads {original}, which the sweep has not copied for this run. "
                "Name the file or its folder in script.inputs."
            )

    _install()
    _listeners.append(listen)


class FileWatch:
    """On leaving it, each file that Python wrote while it watched is put back as it was."""

    def __init__(self) -> None:
        self.opened: dict[str, Path] = {}  # for reading, by the name that the script used
        self.named: list[Path] = []  # in the command line of another program
        self.written: dict[Path, Path | None] = {}  # with a copy of what was there
        self._folders: list[Path] = []  # that it made
        self._active = False

    def __enter__(self) -> Self:
        self._copies = tempfile.TemporaryDirectory(prefix="v2xbridge-")
        marker = Path(self._copies.name, "began")
        marker.touch()
        self.began_ns = marker.stat().st_mtime_ns  # by the clock that files get
        _install()
        _listeners.append(self._listen)
        return self

    def __exit__(self, *error: object) -> None:
        _listeners.remove(self._listen)
        for path, copy in self.written.items():
            with suppress(OSError):
                shutil.copy2(copy, path) if copy else path.unlink()
        for folder in reversed(self._folders):
            with suppress(OSError):
                folder.rmdir()
        self._copies.cleanup()

    def watching(self) -> AbstractContextManager[None]:
        return self._switched(True)

    def paused(self) -> AbstractContextManager[None]:
        return self._switched(False)

    @contextmanager
    def _switched(self, active: bool) -> Iterator[None]:
        before, self._active = self._active, active
        try:
            yield
        finally:
            self._active = before

    def _listen(self, event: str, args: tuple[Any, ...]) -> None:
        if not self._active:
            return
        with self.paused(), suppress(OSError, ValueError):
            if event == "open":
                self._open(_name(args[0]), args[2] & _WRITES)
            elif event == "os.remove" and args[1] == -1:
                self._open(_name(args[0]), True)
            elif event == "os.mkdir" and not os.path.exists(name := _name(args[0])):
                self._folders.append(Path(name).absolute())
            elif event in ("subprocess.Popen", "os.system"):
                command = args[1] if event == "subprocess.Popen" else [args[0]]
                texts = [os.fsdecode(word) for word in command]
                words = [*texts, *(word for text in texts for word in shlex.split(text))]
                self.named += files_named(words, Path.cwd())

    def _open(self, name: str, writes: bool) -> None:
        if not name or is_installed(str(path := Path(os.path.abspath(name)))):
            return
        if not writes:
            self.opened[name] = path
        elif path not in self.written and (path.is_file() or not path.exists()):
            copy = Path(self._copies.name, str(len(self.written)))
            self.written[path] = Path(shutil.copy2(path, copy)) if path.exists() else None


def files_named(words: list[str], folder: Path) -> list[Path]:
    """The files that words such as `a.xml,b.xml` or `--net=a.xml` name."""
    names = (name for word in words for name in (word, *word.rpartition("=")[2].split(",")))
    paths = (os.path.abspath(folder / name) for name in names if "\0" not in name)
    return [Path(path) for path in paths if os.path.isfile(path)]


def _name(file: object) -> str:
    return os.fsdecode(file) if isinstance(file, str | bytes | os.PathLike) else ""


@cache
def _homes() -> tuple[str, ...]:
    specs = filter(None, map(find_spec, PACKAGES))
    own = (folder for spec in specs for folder in spec.submodule_search_locations or ())
    python = map(sysconfig.get_path, ("stdlib", "purelib", "platlib", "scripts"))
    return tuple(folder + os.sep for folder in (*own, *python))


@cache
def _install() -> None:
    """Python cannot remove a hook, so one serves all."""
    _homes()

    def hook(event: str, args: tuple[Any, ...]) -> None:
        if _listeners and event in _EVENTS:
            for listener in _listeners:
                listener(event, args)

    sys.addaudithook(hook)
