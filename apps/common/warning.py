"""A DENM for an event that lasts."""

import math

from bridge import Process, RoadsideApp
from messages import Denm

_VALIDITY = 600.0


def keep_warning(
    app: RoadsideApp, denm: Denm, every: float = 1.0, during: float = math.inf
) -> Process:
    """Repeat it, and renew it before its validity ends. Returns it, for `cancel`."""
    denm.validity, end = _VALIDITY, app.now + during
    while (left := end - app.now) > 1e-6:
        denm = app.warn(denm, every=every)
        yield app.env.timeout(min(_VALIDITY / 2, left))
    return denm
