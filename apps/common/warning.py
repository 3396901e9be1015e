"""A DENM for an event on a road that lasts."""

import math
from typing import Any

from bridge import Process, Road, RoadsideApp
from messages import Denm

_VALIDITY = 600.0


def denm_on(road: Road, start: float, length: float, lane: int = 0, **fields: Any) -> Denm:
    """For a stretch of the road. Its relevance area lies around the stretch's start."""
    x, y = road.point(start, lane)
    return Denm(x=x, y=y, start=road.place(start), length=length, **fields)


def keep_warning(
    app: RoadsideApp, denm: Denm, every: float = 1.0, during: float = math.inf
) -> Process:
    """Repeat it, and renew it before its validity ends. Returns it, for `cancel`."""
    denm.validity, end = _VALIDITY, app.now + during
    while (left := end - app.now) > 1e-6:
        denm = app.warn(denm, every=every)
        yield app.env.timeout(min(_VALIDITY / 2, left))
    return denm
