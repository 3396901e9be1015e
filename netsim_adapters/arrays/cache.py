"""Where built things are kept between runs. Everything in it can be deleted at any time."""

import atexit
import os
import shutil
import stat
import sys
import tempfile
from functools import cache
from pathlib import Path

from netsim_adapters.notices import warn


def cache_folder() -> Path:
    """The usual folder, or a spare one if that cannot be written."""
    if _is_writable(usual := usual_folder()):
        return usual
    spare = _spare_folder(tempfile.gettempdir())
    if os.environ.get("V2XBRIDGE_CACHE"):
        _warn_once(f"V2XBRIDGE_CACHE: {usual} cannot be written, so {spare} is used.")
    return spare


def usual_folder() -> Path:
    chosen = os.environ.get("V2XBRIDGE_CACHE") or _users_caches() / "v2x-bridge"
    return Path(os.path.expanduser(chosen)).absolute()


def lend_to_numba() -> None:
    """For an app's `njit(cache=True)`, which fails in a read-only folder without a home."""
    if not os.environ.get("NUMBA_CACHE_DIR") and not _is_writable(_users_caches()):
        os.environ["NUMBA_CACHE_DIR"] = str(cache_folder() / "numba")
        if config := sys.modules.get("numba.core.config"):
            config.reload_config()


def _users_caches() -> Path:
    home = os.path.expanduser("~")
    if home == "~":  # a container's user may have none
        home = os.devnull
    return Path(os.environ.get("XDG_CACHE_HOME") or Path(home, ".cache"))


@cache
def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        os.rmdir(tempfile.mkdtemp(dir=folder))
    except OSError:
        return False
    return True


@cache
def _spare_folder(temporary: str) -> Path:
    """A cache holds code, so it must be one that no other user can have written to."""
    user = getattr(os, "getuid", lambda: None)()
    folder = Path(temporary, f"v2x-bridge-cache-{user or 0}")
    try:
        folder.mkdir(mode=0o700, exist_ok=True)
        found = folder.lstat()
        # On Windows, the temporary folder is the user's own.
        private = user is None or (found.st_uid == user and not found.st_mode & 0o077)
        if stat.S_ISDIR(found.st_mode) and private and _is_writable(folder):
            return folder
    except OSError:
        pass
    folder = Path(tempfile.mkdtemp(prefix="v2xbridge-", dir=temporary))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


_warn_once = cache(warn)
