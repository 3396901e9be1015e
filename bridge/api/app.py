"""What all apps have in common."""

import math
from collections.abc import Generator
from contextlib import suppress
from functools import cached_property
from typing import Any, ClassVar, Literal

import numpy as np
import simpy
from pydantic import BaseModel, ConfigDict

from bridge.api import sending
from bridge.api.arguments import NAME, NUMBER, WHOLE, check, check_type
from bridge.api.ldm import LocalDynamicMap
from bridge.api.port import Bulletin, Ego, Received
from bridge.api.road import Map, Road
from bridge.api.timers import Timers
from bridge.api.wiring import Wiring
from bridge.clock import to_ns, to_seconds
from bridge.errors import InputError, suggest
from messages import (
    Advice,
    Cam,
    Cpm,
    Custom,
    Denm,
    GapAdvice,
    Ivim,
    LaneAdvice,
    Mapem,
    Mcm,
    Response,
    SafeSpotAdvice,
    Spatem,
    SpeedAdvice,
    Srem,
    Ssem,
    TakeoverAdvice,
    Vam,
)
from messages.sizes import KINDS, Message

Process = Generator[simpy.Event, Any, Any]
"""The return type of a method that runs as a SimPy process."""

RunsOn = Literal["vehicle", "person", "rsu", "centre", "nothing"]

ADVICE_COUNTER_BITS = 24
"""An advice id is its issuer's number, followed by a counter of this many bits."""

RECEIVED_HINT = "Of a received message, pass its `content`."

_ADVICE_FIELDS = {
    TakeoverAdvice: "takeover",
    LaneAdvice: "lane",
    SpeedAdvice: "speed",
    GapAdvice: "gap",
    SafeSpotAdvice: "safe_spot",
}


class Parameters(BaseModel):
    """The base of an app's nested `Params` class: typed fields, checked before the run."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class App:
    """Override the hooks that you need. Overriding an `on_…` hook subscribes to that message."""

    Params: ClassVar[type[Parameters]] = Parameters
    runs_on: ClassVar[RunsOn]

    period: float = 1.0
    """Seconds between two calls of `step`."""

    params: Any
    map: Map
    ldm: LocalDynamicMap
    station: int
    name: str
    _v2x: Wiring

    def start(self) -> None:
        """Called when the station joins."""

    def step(self) -> None:
        """Called every `period`, after this step's messages and timers."""

    def stop(self) -> None:
        """Called when the station leaves or the run ends."""

    def on_cam(self, message: Received[Cam]) -> None:
        """Every CAM. Reading `ldm` in `step` is much faster."""

    def on_vam(self, message: Received[Vam]) -> None:
        """Every VAM."""

    def on_cpm(self, message: Received[Cpm]) -> None:
        """Every CPM."""

    def on_mcm(self, message: Received[Mcm]) -> None:
        """Every MCM, whomever it advises."""

    def on_denm(self, message: Received[Denm]) -> None:
        """A new, updated or terminated event whose relevance area holds the station."""

    def on_mapem(self, message: Received[Mapem]) -> None:
        """A map, or a revision, that the station did not hold."""

    def on_spatem(self, message: Received[Spatem]) -> None:
        """Signal timings that the station did not hold."""

    def on_ivim(self, message: Received[Ivim]) -> None:
        """Signs that the station did not hold."""

    def on_srem(self, message: Received[Srem]) -> None:
        """Every request for priority, whichever junction it is for."""

    def on_ssem(self, message: Received[Ssem]) -> None:
        """Every junction's answers to such requests."""

    def on_custom(self, message: Received[Custom]) -> None:
        """Every custom message."""

    def on_response(self, message: Received[Response]) -> None:
        """A vehicle's answer to this app's advice, once for each status."""

    @property
    def now(self) -> float:
        """Seconds on SUMO's clock."""
        return to_seconds(self._v2x.now_ns)

    @property
    def env(self) -> simpy.Environment:
        """The app's own SimPy environment, in seconds: `self.env.process(self.my_process())`."""
        if self._v2x.timers is None:
            self._v2x.timers = Timers(self.now)
        return self._v2x.timers

    @cached_property
    def random(self) -> np.random.Generator:
        """A stream of this app on this station, from the run's seed."""
        return np.random.default_rng(self._v2x.identity.seed)

    def road(self, name: str) -> Road:
        """One of the scenario's `[roads]`."""
        check("road", "name", name, NAME)
        if name not in self.map.roads:
            raise InputError(f"there is no road '{name}'. {suggest(name, self.map.roads)}")
        return self.map.roads[name]

    def record(self, name: str, value: float | None) -> None:
        """Note a value. The mean of all after the warm-up becomes the KPI `name`.

        None notes nothing, but makes the KPI appear, as null, in a run without values.
        """
        check("record", "name", name, NAME)
        self._v2x.port.record(name, None if value is None else finite_metric(name, value), False)

    def count(self, name: str, amount: float = 1) -> None:
        """Add to the KPI `name`. Count 0 in `start`, and it is there even if nothing happens."""
        check("count", "name", name, NAME)
        self._v2x.port.record(name, finite_metric(name, amount), True)

    def send(self, message: Message, *, to: int = 0, radius: float = 0, hops: int = 1) -> None:
        """Send once: to all in range, `to` one station, or over `hops` within a `radius`."""
        check_type("send", "message", message, *KINDS, hint="Data of your own goes in a Custom.")
        check("send", "to", to, WHOLE)
        check("send", "radius", radius, NUMBER)
        check("send", "hops", hops, WHOLE)
        sending.check_address(to, radius, hops)
        sending.check_message(message)
        self._v2x.port.send(message, to, radius, hops)

    def warn(
        self, denm: Denm, *, every: float = 0, during: float = math.inf, hops: int = 1
    ) -> Denm:
        """Announce an event, repeated `every` so many seconds while it is valid.

        Change the DENM that this returns and pass it here again to update the event.
        """
        _check_event("warn", denm, every, during, hops)
        event = Denm()
        event.CopyFrom(denm)
        if not event.originator:
            self._v2x.event_count += 1
            event.originator = self.station
            event.sequence = self._v2x.identity.index << 16 | self._v2x.event_count % 2**16
        self._v2x.port.warn(event, every, during, hops)
        return event

    def cancel(self, denm: Denm, *, every: float = 0, during: float = 5, hops: int = 1) -> None:
        """End an event: one's own is cancelled, another station's negated."""
        _check_event("cancel", denm, every, during, hops)
        if not denm.originator:
            raise ValueError("Pass a DENM that `warn` returned or that was received.")
        last = Denm()
        last.CopyFrom(denm)
        last.termination = Denm.CANCELLED if denm.originator == self.station else Denm.NEGATED
        self._v2x.port.warn(last, every, during, hops)

    def publish(self, bulletin: Bulletin, *, every: float = 1.0) -> None:
        """Keep sending a MAPEM, SPATEM or IVIM. Another with the same `id` replaces it."""
        check_type("publish", "bulletin", bulletin, Mapem, Spatem, Ivim)
        check("publish", "every", every, NUMBER)
        sending.check_repetition(every)
        sending.check_message(bulletin)
        self._v2x.port.publish(bulletin, every)

    def withdraw(self, bulletin: Bulletin) -> None:
        """Stop sending it. Receivers keep it until its validity runs out."""
        check_type("withdraw", "bulletin", bulletin, Mapem, Spatem, Ivim)
        self._v2x.port.withdraw(KINDS[type(bulletin)], bulletin.id)

    def advise(
        self,
        station: int,
        advice: TakeoverAdvice | LaneAdvice | SpeedAdvice | GapAdvice | SafeSpotAdvice,
        *,
        valid: float = 10.0,
    ) -> int:
        """Advise a vehicle by MCM, and return the advice's id.

        It repeats until it is acknowledged, expires after `valid` seconds, or is replaced by
        advice of the same kind to the same vehicle.
        """
        check("advise", "station", station, WHOLE)
        check_type("advise", "advice", advice, *_ADVICE_FIELDS)
        check("advise", "valid", valid, NUMBER)  # below 0 it only replaces earlier advice
        sending.check_numbers(advice)
        if station <= 0:
            raise ValueError("Only a station can be advised; this road user has sent no message.")
        self._v2x.advice_count += 1
        number = (self._v2x.identity.number << ADVICE_COUNTER_BITS) + self._v2x.advice_count
        whole = Advice(id=number, target=station, expires_ns=self._v2x.now_ns + to_ns(valid))
        getattr(whole, _ADVICE_FIELDS[type(advice)]).CopyFrom(advice)
        self._v2x.port.advise(whole)
        return whole.id


def _check_event(call: str, denm: Denm, every: float, during: float, hops: int) -> None:
    check_type(call, "denm", denm, Denm, hint=RECEIVED_HINT)
    check(call, "every", every, NUMBER)
    check(call, "during", during, NUMBER)
    check(call, "hops", hops, WHOLE)
    sending.check_address(0, denm.radius, hops)
    sending.check_repetition(every, during)
    sending.check_message(denm)


def finite_metric(name: str, value: float) -> float:
    with suppress(TypeError):
        if math.isfinite(value):
            return float(value)
    raise ValueError(f"The metric '{name}' got {value!s:.80}. Record finite numbers only.")


class MovingApp(App):
    """What the apps of vehicles and of persons share."""

    @property
    def ego(self) -> Ego:
        return self._v2x.port.ego()

    @property
    def group(self) -> str:
        return self._v2x.identity.group
