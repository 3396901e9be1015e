"""MAPEMs and SPATEMs for traffic lights, and what a vehicle reads from them."""

from apps.signal_broadcast.approach import Approach, find_approach
from apps.signal_broadcast.broadcast import SignalBroadcast
from apps.signal_broadcast.builders import build_mapem, build_mapems, build_spatem

__all__ = [
    "Approach",
    "SignalBroadcast",
    "build_mapem",
    "build_mapems",
    "build_spatem",
    "find_approach",
]
