"""Python's garbage collector, in the processes that are the bridge's own."""

import atexit
import gc


def collect_seldom() -> None:
    """Each full collection walks all that Numba has loaded, and several come at start and exit."""
    gc.set_threshold(100_000, 20, 20)
    atexit.register(gc.freeze)
