"""Where built things are kept between runs. Everything in it can be deleted at any time."""

import os
from pathlib import Path


def cache_folder() -> Path:
    shared = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return Path(os.environ.get("V2XBRIDGE_CACHE") or shared / "v2x-bridge").expanduser().absolute()
