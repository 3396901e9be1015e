"""What the bridge keeps on an app: under one name, so that no name of a user's collides with it."""

from dataclasses import dataclass
from typing import Any

from bridge.api.port import Identity, Port
from bridge.api.timers import Timers


@dataclass(slots=True)
class Wiring:
    identity: Identity
    port: Port
    now_ns: int = 0
    timers: Timers | None = None  # until the app first asks for them
    advice_count: int = 0
    event_count: int = 0
    fleet: Any = None  # a FleetApp's FleetRunner

    def set_clock(self, now_ns: int) -> None:
        self.now_ns = now_ns
        if self.timers:
            self.timers.set_clock(now_ns)
