"""One simulation of a script: from a `start` or `load` to the next `load` or `close`."""

from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, Literal

from bridge.clock import MILLISECOND
from bridge.config import Scenario
from bridge.config.script import Script
from bridge.runtime import Simulation
from bridge.scripts.centre.centre import Centre
from bridge.scripts.centre.tally import Trust

Progress = Callable[[float, float | None], None]


class Episode(Simulation):
    def __init__(
        self,
        scenario: Scenario,
        script: Script,
        out: Path | Literal[False],
        trust: Trust,
        gui: bool,
        stored: dict[str, Any],
    ) -> None:
        """`stored` has the summary's `config`, which runs the script again, and its `script`."""
        self._given, self._stored = scenario, stored
        super().__init__(script.file, out=out, gui=gui)
        self.path = self._folder.path
        self.in_this_process = not gui and scenario.sumo.backend == "libsumo"
        self.steps = 0
        with self._guard():
            self._centre = Centre(self._world, self._parts.loop, script, trust, gui)
        self.function = cache(self._centre.answers.for_script)

    def advance(self, until: float, progress: Progress | None) -> bool:
        """As TraCI's `simulationStep`: 0 is one step, and a time that has passed is none.

        Returns False if the scenario's `duration` ends first.
        """
        traffic, centre = self._world.traffic, self._centre
        until_ns = round(until * 1000) * MILLISECOND if until else traffic.now_ns + 1
        end_ns = traffic.end_ns if self._given.duration else None
        with self._guard():
            centre.end_turn()
            while traffic.now_ns < until_ns and (end_ns is None or traffic.now_ns < end_ns):
                centre.step()
                self.steps += 1
                if progress:
                    progress(*self.progress)
            centre.begin_turn()
        return traffic.now_ns >= until_ns

    def abandon(self, error: BaseException) -> None:
        self.__exit__(None, error, None)

    def _load(self, source: str | Path, settings: Mapping[str, Any]) -> Scenario:
        return self._given

    def _summary(self) -> dict[str, Any]:
        script = self._stored["script"] | {"seed": self._world.seed} | self._centre.summary()
        config = self._stored["config"]
        if config["seed"] is None and script["episode"] == 1:
            config = config | {"seed": self._world.seed}
        summary = super()._summary()
        if not self._given.messages.cam:  # the reports take their place
            ages = script["age_s"]
            summary["information"]["age_ms_mean"] = ages and 1000 * ages["mean"]
        return summary | {"config": config, "script": script}
