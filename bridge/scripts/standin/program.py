"""Runs a script as `python` would, with the stand-ins in place, and puts all back afterwards."""

import atexit
import gc
import os
import random
import runpy
import sys
import threading
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, chdir, contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from bridge.config.script import Script
from bridge.errors import InputError, RunError
from bridge.scripts.centre.tally import is_ours
from bridge.scripts.files import PACKAGES, is_installed
from bridge.scripts.standin.connection import Domain
from bridge.scripts.standin.modules import Pool, stand_ins
from bridge.scripts.standin.stopping import Starter, Stop
from bridge.traffic.dialect import standing_in

_KEPT = ("traci", "libsumo", *PACKAGES)


def execute(starter: Starter) -> None:
    """Raises the bridge's own error if that stopped the script, or else the script's."""
    script, seed = starter.script, starter.seed
    if not script.folder.is_dir():
        raise InputError(f"script.folder: {script.folder} does not exist. Check the path.")
    pool = Pool(starter)
    modules = stand_ins(pool)
    if seed is not None:
        random.seed(seed)
        np.random.seed(seed)
    failure = None
    with standing_in(modules), pool.catching_sumo(), _as_main(script, modules):
        try:
            with _own_exit():
                runpy.run_path(str(script.file), run_name="__main__")
        except Stop:
            pass
        except (Exception, SystemExit) as error:
            failure = _explain(error, script, starter)
        finally:
            pool.over = True
            pool.setLegacyGetLeader(True)
    if failure := starter.failure or failure:
        raise failure


def _explain(error: BaseException, script: Script, starter: Starter) -> BaseException | None:
    now = starter.now()
    when = "" if now is None else f" at {now:.10g} s"
    if isinstance(error, SystemExit):
        if not error.code:
            return None
        kind = InputError if error.code == 2 and now is None else RunError  # 2 is argparse's
        said = f"status {error.code}" if isinstance(error.code, int) else f"'{error.code}'"
        return kind(f"{script.file} exited{when} with {said}.")
    shown: traceback.TracebackException | None
    shown = whole = traceback.TracebackException.from_exception(error)
    while shown:
        shown.stack[:] = [
            frame
            for frame in shown.stack
            if not (is_ours(frame.filename) or "runpy" in Path(frame.filename).name)
        ]
        shown = shown.__cause__ or shown.__context__
    kind = InputError if isinstance(error, SyntaxError) else RunError
    return kind(f"{script.file} failed{when}:\n{''.join(whole.format()).rstrip()}")


@contextmanager
def _own_exit() -> Iterator[None]:
    """The script's threads end and its exit handlers run while SUMO is still there."""
    original, before = atexit.register, set(threading.enumerate())
    with ExitStack() as handlers:

        def register(function: Callable[..., Any], /, *args: Any, **keywords: Any) -> Any:
            theirs = not is_installed(sys._getframe(1).f_code.co_filename)
            return (handlers.callback if theirs else original)(function, *args, **keywords)

        atexit.register = register
        try:
            yield
        finally:
            atexit.register = original
        for thread in set(threading.enumerate()) - before:
            work = getattr(thread, "_target", None) or thread.run  # a pool's workers never end
            if not (thread.daemon or getattr(work, "__module__", "").startswith("concurrent.")):
                thread.join()


@contextmanager
def _as_main(script: Script, modules: Mapping[str, ModuleType]) -> Iterator[None]:
    argv, path, environment, before = sys.argv, list(sys.path), dict(os.environ), set(sys.modules)
    sys.argv = [str(script.file), *script.args]
    sys.path.insert(0, str(script.file.parent))
    programs = Path(os.environ["SUMO_HOME"], "bin")  # such as netconvert, called by its name
    os.environ["PATH"] = os.pathsep.join([*os.get_exec_path(), str(programs)])
    try:
        with chdir(script.folder):
            yield
    finally:
        sys.argv, sys.path[:] = argv, path
        os.environ.clear()
        os.environ.update(environment)
        _unload(set(sys.modules) - before, modules)
        gc.collect()  # so that files which the script left open are written


def _unload(names: set[str], modules: Mapping[str, ModuleType]) -> None:
    """The next run must read the user's modules again, and give all a new stand-in."""
    ours = {id(module) for module in modules.values()}

    def must_go(name: str) -> bool:
        content = getattr(sys.modules[name], "__dict__", {})
        file = content.get("__file__") or ""
        if not file.endswith(".py") or name.partition(".")[0] in _KEPT:
            return False
        holds = (id(value) in ours or type(value) is Domain for value in content.values())
        return not is_installed(file) or any(holds)

    packages = {name.partition(".")[0] for name in names if must_go(name)}
    for name in names:
        if name.partition(".")[0] in packages:
            del sys.modules[name]
