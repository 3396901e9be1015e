"""A script's side of one simulation. It takes the steps, and lets messages pass between them."""

from typing import Any

from bridge.config.script import Script
from bridge.config.unused import no_effect
from bridge.runtime.loop import Loop
from bridge.runtime.opening import exchange_step_ns
from bridge.runtime.world import World
from bridge.scripts.centre.answers import Answers
from bridge.scripts.centre.control import Control
from bridge.scripts.centre.events import Events
from bridge.scripts.centre.orders import Orders
from bridge.scripts.centre.picture import Picture
from bridge.scripts.centre.radio import HEADERS, Radio
from bridge.scripts.centre.tally import Tally, Trust
from bridge.scripts.centre.timing import timing_of


class Centre:
    def __init__(self, world: World, loop: Loop, script: Script, trust: Trust, gui: bool) -> None:
        self._world, self._loop, self._script = world, loop, script
        self._exchange_ns = exchange_step_ns(world.scenario.exchange_step, world.traffic.step_ns)
        self._timing = timing_of(world.scenario, script, world.traffic.step_ns, self._exchange_ns)
        self._tally = Tally(script.file.parent)
        self._radio = Radio(world, self._timing)
        loop.listeners.append(self._radio.hear)
        self._picture = Picture(world, script, self._timing, self._radio, self._tally)
        self._events = Events(world.traffic, self._picture)
        self._orders = Orders(world, self._timing, self._radio, self._picture, self._tally)
        self._control = Control(
            world.traffic, self._picture, self._orders, self._tally, script.control
        )
        parts = self._picture, self._events, self._control, self._tally
        self.answers = Answers(world, *parts, trust, gui)
        self._events.after_step()
        self._collect_reports()

    def end_turn(self) -> None:
        self._events.clear()

    def step(self) -> None:
        """From one of the script's turns to the next: commands down, SUMO's step, reports up."""
        traffic = self._world.traffic
        self._orders.flush()
        before_ns = traffic.now_ns
        while traffic.now_ns == before_ns:
            self._radio.deliver()
            self._exchange()
        self._events.after_step()
        self._collect_reports()

    def begin_turn(self) -> None:
        self.answers.aggregates.refresh()
        self.answers.subscriptions.refresh()

    def summary(self) -> dict[str, Any]:
        picture = self._picture
        if picture.received and not (self._script.control or self._control.dropped):
            no_effect("script.control", "the script gave no control command to drop")
        return {
            **self._tally.summary(),
            "known_share": picture.known_share,
            "reports": {
                "sent": picture.sent,
                "received": picture.received,
                "bytes": HEADERS + picture.variables.payload_bytes,
            },
            "commands": self._orders.summary() | {"dropped": self._control.dropped},
        }

    def _collect_reports(self) -> None:
        self._radio.deliver()
        self._picture.report()
        until_ns = self._world.now_ns + self._timing.wait_ns
        while self._world.now_ns < until_ns:
            self._exchange()
            self._radio.deliver()
        self._events.tell()
        self._picture.refresh()

    def _exchange(self) -> None:
        self._radio.transmit(self._world.now_ns + self._exchange_ns)
        self._loop.exchange()
