"""Tells vehicles of the zone."""

from apps.common.warning import denm_on, keep_warning
from bridge import CentreApp, Process, Road
from messages import Mapem, MapLane


def announce(app: CentreApp, road: Road, start: float, length: float | None) -> Process:
    """By MAPEM and DENM. With no length, the zone runs to the end of the road."""
    length = length or road.length - start
    denm = denm_on(road, start, length, radius=start, no_automation=True)
    lanes = [
        MapLane(id=lane.id, index=lane.number, start=denm.start, length=length, no_automation=True)
        for lane in road.lanes_at(start)
    ]
    app.publish(Mapem(id=app.station, lanes=lanes))
    yield from keep_warning(app, denm)
