"""Settings for the processes that are the bridge's own. A library must not make them."""

import atexit
import gc
import os


def tune_process() -> None:
    """Call it before NumPy is imported."""
    # Each full collection walks all that Numba has loaded, and several come at start and exit.
    gc.set_threshold(100_000, 20, 20)
    atexit.register(gc.freeze)
    # A run multiplies no large matrices, and idle BLAS threads spin for a tenth of a second each.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
