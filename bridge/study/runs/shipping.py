"""A run's inputs to a worker and its results back, with no file system in common.

The worker rebuilds each input at its full path under a folder of its own, so relative references
between the files hold. Absolute ones get that folder in front, and lose it in the results.
A script writes where it likes, so its runs get such a copy on this machine too.
"""

import io
import json
import re
import shutil
import stat
import tempfile
import zipfile
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PureWindowsPath

from bridge.errors import RunError
from bridge.results.folder import EPISODES
from bridge.study.runs import keys, workspace
from bridge.study.runs.job import Job, Outcome, execute


def pack_inputs(job: Job) -> bytes:
    return _pack({_rootless(path): Path(path) for path in job.files})


def _rootless(path: str) -> str:
    """A Windows drive becomes a folder."""
    if path.startswith("/"):
        return path[1:]
    return PureWindowsPath(path).as_posix().replace(":", "", 1).lstrip("/")


def execute_shipped(
    job: Job, inputs: bytes, timeout: float, stopped: Callable[[], bool]
) -> tuple[Outcome, bytes]:
    """On the worker: the outcome and the packed run folder."""
    with tempfile.TemporaryDirectory(prefix="v2xbridge-") as name:
        root, out = Path(name).resolve() / "inputs", Path(name).resolve() / "run"
        unpack(inputs, root)
        outcome = _execute_below(root, job, out, timeout, stopped)
        files = filter(Path.is_file, out.rglob("*"))
        return outcome, _pack({path.relative_to(out).as_posix(): path for path in files})


def execute_here(
    job: Job, out: Path, timeout: float, stopped: Callable[[], bool], keep: Sequence[int]
) -> Outcome:
    if not job.config.get("script"):
        return execute(job, out, timeout, stopped, keep)
    with tempfile.TemporaryDirectory(prefix="v2xbridge-") as name:
        root = Path(name).resolve()
        for path in job.files:
            (copy := root / _rootless(path)).parent.mkdir(parents=True, exist_ok=True)
            with suppress(FileNotFoundError):  # it is named as changed
                shutil.copy(path, copy)
                copy.chmod(copy.stat().st_mode | stat.S_IWUSR)
        return _execute_below(root, job, out, timeout, stopped, keep)


def _execute_below(
    root: Path,
    job: Job,
    out: Path,
    timeout: float,
    stopped: Callable[[], bool],
    keep: Sequence[int] = (),
) -> Outcome:
    try:
        moved = _moved(job, root)
    except RunError as error:
        out.mkdir(parents=True, exist_ok=True)
        return Outcome("failed", str(error))
    if script := moved.config.get("script"):  # which may change its copy of an input
        outcome = execute(replace(moved, files={}, copy=str(root)), out, timeout, stopped, keep)
        workspace.keep_written(root, Path(script["folder"]), moved.files, out)
        if str(root) in outcome.error and "does not exist" in outcome.error:
            hint = " If it does, the sweep has not copied it: name it in script.inputs."
            outcome = replace(outcome, error=outcome.error + hint)
    else:
        outcome = execute(moved, out, timeout, stopped, keep)
    for folder in (out, *out.glob(f"{EPISODES}/*")):
        for path in [*folder.glob("*.json"), folder / "log.txt", *folder.glob("sumo/*.sumocfg")]:
            if path.is_file():
                path.write_bytes(path.read_bytes().replace(bytes(root), b""))
    return replace(outcome, error=outcome.error.replace(str(root), ""))


def _moved(job: Job, root: Path) -> Job:
    places = {path: str(root / _rootless(path)) for path in job.files}
    for path, place in places.items():
        if not Path(place).is_file() or keys.file_digest(Path(place)) != job.files[path]:
            raise RunError(f"{path} changed during the sweep. Start the sweep again.")
        if path.endswith((".sumocfg", ".cfg", ".netccfg")):
            text = Path(place).read_bytes()
            for old, new in places.items():
                text = _replace_path(text, old.encode(), new.encode())
            Path(place).write_bytes(text)
    config = json.loads(keys.replace_paths(json.dumps(job.config), places))
    if script := job.config.get("script"):
        config["script"] = workspace.moved_script(
            script, job.files, lambda path: str(root / _rootless(path))
        )
    return replace(
        job,
        config=config,
        files={place: keys.file_digest(Path(place)) for place in places.values()},
    )


def _replace_path(xml: bytes, old: bytes, new: bytes) -> bytes:
    return re.sub(rb"""(?<=["', ])""" + re.escape(old), lambda _: new, xml)


def _pack(files: Mapping[str, Path]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, path in files.items():
            archive.writestr(name, path.read_bytes())
    return buffer.getvalue()


def unpack(packed: bytes, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        archive.extractall(folder)
