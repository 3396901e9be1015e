"""The vehicle's side: where its MRM ended, and the return to automation."""

from apps.common.driving import STANDING
from apps.safe_spots.reservations import end_of
from bridge import Ego, Process, Received, Road, VehicleApp
from messages import Advice, Automation, SafeSpot

_TOLERANCE = 1.0  # metres


class SafeSpotUser(VehicleApp):
    """Records each MRM that ends at a standstill, and whether that was in a safe spot.

    It is judged at the MRM's end, so a halt in a queue on the way to the spot is no miss.
    """

    period = 0.5

    def start(self) -> None:
        self._assigned: SafeSpot | None = None
        self._in_mrm: Ego | None = None  # at the last look
        self.count("lane_stops", 0)
        self.count("safe_spot_stops", 0)
        self.record("safe_spot_miss_share", None)
        self.record("assigned_spot_miss_share", None)

    def on_advice(self, message: Received[Advice]) -> None:
        if message.content.HasField("safe_spot"):
            guidance = message.content.safe_spot
            self._assigned = guidance.spot if guidance.HasField("spot") else None

    def step(self) -> None:
        if (ego := self.ego).automation == Automation.MRM:
            self._in_mrm = ego
        else:
            self._judge()

    def stop(self) -> None:
        self._judge()

    def _mapped_spots(self) -> list[SafeSpot]:
        return [spot for mapem in self.ldm.mapems() for spot in mapem.safe_spots]

    def _resume_at(self, road: Road, position: float) -> Process:
        if self.ego.automated:  # a driver who set out by hand stays in charge
            yield self.reach(road, position)
            if not self.ego.automated:
                self.vehicle.resume_automation()

    def _judge(self) -> None:
        last, self._in_mrm = self._in_mrm, None
        if last is None or last.speed > STANDING:
            return
        spots = self._mapped_spots() + ([self._assigned] if self._assigned else [])
        safe = last.parked or any(self._holds(spot, last) for spot in spots)
        self.count("safe_spot_stops" if safe else "lane_stops")
        self.record("safe_spot_miss_share", not safe)
        if self._assigned:
            self.record("assigned_spot_miss_share", not safe)

    def _holds(self, spot: SafeSpot, ego: Ego) -> bool:
        position = self.road(spot.start.road).position_of(ego)
        if position is None or spot.parking_area or ego.lane != spot.lane:
            return False
        return spot.start.position <= position <= end_of(spot) + _TOLERANCE
