"""A run's folder: claimed without losing anything, and marked incomplete until it is done."""

import json
import os
import shutil
import tempfile
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar
from weakref import WeakSet

from bridge.errors import InputError
from netsim_adapters.system.files import NO_ROOM, replace

if TYPE_CHECKING:
    from bridge.config import Scenario

FORMAT = 1
SUMMARY = "summary.json"
INCOMPLETE = "incomplete.json"
PCAP = "messages.pcapng"
_ROOM_BYTES = 2**20
EPISODES = "episodes"  # the earlier runs of a script


def write_json(path: Path, content: dict[str, Any]) -> None:
    """Atomically: a reader finds the whole file or none."""
    scratch = path.with_name(f".{path.name}.tmp")
    with scratch.open("w", encoding="utf-8") as file:
        json.dump(content, file, indent=2, allow_nan=False)
        file.flush()
        os.fsync(file.fileno())
    replace(scratch, path)


def why_full(folder: Path) -> str | None:
    """SUMO ignores a failed write, so a full disk shows only later, as any kind of error."""
    try:
        with tempfile.TemporaryFile(dir=folder) as probe:
            probe.write(os.urandom(_ROOM_BYTES))  # zeros would take no room under compression
            probe.flush()
            os.fsync(probe.fileno())
    except OSError as error:
        if error.errno in NO_ROOM:
            return error.strerror
    return None


def _own_entries(path: Path) -> list[Path]:
    """What a run writes. Anything else in its folder is the user's."""
    from bridge.results.tables import SCHEMAS

    tables = [f"{name}.parquet" for name in SCHEMAS]
    names = [SUMMARY, INCOMPLETE, "report.html", PCAP, "sumo", "parts", *tables]
    if (episodes := list(path.glob(f"{EPISODES}/*"))) and all(map(_is_run, episodes)):
        names.append(EPISODES)
    return [path / name for name in names if (path / name).exists()]


def _is_run(path: Path) -> bool:
    """Another program's summary.json is no licence to replace what lies beside it."""
    for name in (SUMMARY, INCOMPLETE):
        with suppress(OSError, ValueError, TypeError):
            if {"format", "scenario", "config"} <= set(json.loads((path / name).read_bytes())):
                return True
    return False


class RunFolder:
    unfinished: ClassVar[WeakSet["RunFolder"]] = WeakSet()
    """For whoever must mark them from outside, after a crash."""

    def __init__(self, out: str | Path | None, scenario: "Scenario", overwrite: bool) -> None:
        self._scenario = scenario
        self._state = "loading"
        self._replaced: Path | None = None
        try:
            parents = Path(out if out is not None else "results/run").resolve().parents
            self._new_parents = [parent for parent in parents if not parent.exists()]
            self.path = (Path(out) if out is not None else self._fresh()).resolve()
            self._is_new = out is None or not self.path.exists()
            self.path.mkdir(parents=True, exist_ok=True)
            self._claim(overwrite)
        except OSError as error:
            raise InputError(
                f"{error.filename or out or 'results'}: results cannot be written there "
                f"({error.strerror}). Choose another folder with --out."
            ) from None
        self.unfinished.add(self)

    def started(self) -> None:
        """The scenario has loaded. Only now do results that are to be overwritten go."""
        self._state = "running"
        if self._replaced:
            shutil.rmtree(self._replaced)

    def complete(self, summary: dict[str, Any]) -> None:
        write_json(self.path / SUMMARY, summary)
        (self.path / INCOMPLETE).unlink()
        self._state = "over"

    def abandon(self, error: BaseException) -> None:
        """A run that never started leaves all as it was. One that did keeps what it recorded."""
        if self._state == "running":
            interrupted = isinstance(error, KeyboardInterrupt)
            with suppress(OSError):  # on a full disk, the first mark stays
                self._mark("interrupted" if interrupted else str(error) or type(error).__name__)
            error.add_note(f"What was recorded is in {self.path}, marked as incomplete.")
        elif self._state == "loading":
            for entry in _own_entries(self.path):
                shutil.rmtree(entry) if entry.is_dir() else entry.unlink()
            if self._replaced:
                for entry in list(self._replaced.iterdir()):
                    entry.rename(self.path / entry.name)
                self._replaced.rmdir()
            if self._is_new:
                shutil.rmtree(self.path)
            for parent in self._new_parents:
                with suppress(OSError):  # another run may be using it by now
                    parent.rmdir()
        self._state = "over"

    def _fresh(self) -> Path:
        words = f"{self._scenario.name}-{self._scenario.variant}"
        stem = "".join(c if c.isalnum() or c in "-_" else "-" for c in words)[:100]
        Path("results").mkdir(exist_ok=True)
        for number in count(1):
            try:
                (path := Path("results", f"{stem}-{number}")).mkdir()
            except FileExistsError:
                continue
            break
        return path

    def _claim(self, overwrite: bool) -> None:
        own = _own_entries(self.path)
        is_run = _is_run(self.path)
        if is_run and not overwrite:
            raise InputError(
                f"{self.path}: already holds results. Choose another folder with --out, "
                "or replace them with --overwrite."
            )
        if not is_run and (own or (self.path / "runs.csv").exists()):
            raise InputError(
                f"{self.path}: holds files that a run would replace or be mixed up with. "
                "Choose a new or empty folder with --out."
            )
        if own:
            self._replaced = Path(tempfile.mkdtemp(prefix=".replaced-", dir=self.path))
            for entry in own:
                entry.rename(self._replaced / entry.name)
        self._mark("still running, or killed")

    def _mark(self, reason: str) -> None:
        config = self._scenario.model_dump(mode="json")
        marker = {
            "format": FORMAT,
            "incomplete": reason,
            "scenario": config["name"],
            "config": config,
        }
        write_json(self.path / INCOMPLETE, marker)


class Scratch(RunFolder):
    """For a run that leaves nothing behind. SUMO needs files, so it has a temporary folder."""

    def __init__(self, scenario: "Scenario") -> None:
        super().__init__(tempfile.mkdtemp(prefix="v2xbridge-"), scenario, overwrite=False)

    def complete(self, summary: dict[str, Any]) -> None:
        self._remove()

    def abandon(self, error: BaseException) -> None:
        self._remove()

    def _mark(self, reason: str) -> None:
        pass

    def _remove(self) -> None:
        shutil.rmtree(self.path, ignore_errors=True)
