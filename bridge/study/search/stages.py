"""A stress test's stages, in their order."""

from dataclasses import replace

import numpy as np

from bridge.results import Run
from bridge.study.search.axes import BURST_LOSSES, Axis, outage_in
from bridge.study.search.comparisons import compare
from bridge.study.search.limits import LEAST_SHARE, Limit, ask_for_benefit, has_benefit, search
from bridge.study.search.together import confirm
from bridge.study.search.trials import Arm, Trial, Trials
from bridge.study.statistics.delivered import whole_runs
from bridge.study.statistics.impairments import BURST, LOSS, OUTAGE, OUTAGE_START
from bridge.study.statistics.intervals import ENOUGH_SEEDS
from bridge.study.statistics.scales import ladder

USUAL_RUNS = {"axis": 35, "together": 25, "types": 12, "directions": 10, "radios": 15}


class Stages:
    def __init__(self, trials: Trials, axes: list[Axis], keep: float, everything: bool) -> None:
        """`everything` also compares radios, message types and directions."""
        self.trials, self.axes, self.keep, self.everything = trials, axes, keep, everything
        self.scenario = trials.plan.scenario({})
        parts = ["together"] * (len(axes) > 1) + ["types", "directions", "radios"] * everything
        self.spare = sum(USUAL_RUNS[part] for part in parts)
        trials.ahead = {axis.key: USUAL_RUNS["axis"] for axis in axes}
        trials.ahead |= {part: USUAL_RUNS[part] for part in parts}
        self.benefit = Trial(trials, "benefit", LOSS, [Arm(self.scenario.channel.loss, {}, {})])
        self.uses_messages = False
        """Whether the baseline does, so that it must suffer the same channel."""

    def run(self, seeds: int) -> None:
        trials, say = self.trials, self.trials.maker.say
        say("Is there a benefit?")
        self._find_benefit(seeds)
        seeds = self.benefit.made[0]
        if not has_benefit(self.benefit):
            self.axes = [axis for axis in self.axes if axis.reference]
            self.everything = False
        if not self.axes:
            return
        say(f"Searching along {', '.join(axis.key for axis in self.axes)}.")
        limits = self._find_limits()
        if len(limits) > 1:
            say("Confirming one combined operating point on fresh seeds.")
            confirm(trials, limits, self.keep, seeds)
        trials.ahead.pop("together", None)
        if self.everything and (runs := self._unimpaired()):
            say("Comparing radios, message types and directions.")
            compare(trials, runs, seeds, self.uses_messages)

    def _find_benefit(self, seeds: int) -> None:
        trials, trial = self.trials, self.benefit
        trial.run({0: 1})
        if any(trials.folder.result(key)["status"] != "ok" for key in trials.plan.jobs):
            trial.run({0: 2})  # A fault of the scenario shows in every seed, and soon.
            if np.isnan(trial.benefits).all():
                return
        trial.run({0: seeds})
        trials.in_rounds([lambda: ask_for_benefit(trial)])
        silent = {LOSS: 1}
        wanted = has_benefit(trial) or any(axis.reference for axis in self.axes)
        self.uses_messages = wanted and trials.baseline_feels({}, silent)
        if has_benefit(trial) and self.scenario.channel.loss < 1:
            trial.arms.append(Arm(1, silent, silent if self.uses_messages else {}))
            # Without messages most services equal their baseline, which few seeds show.
            if trial.run({1: ENOUGH_SEEDS}) and trial.benefits[:ENOUGH_SEEDS, 1].any():
                trial.run({1: trial.made[0]})

    def _find_limits(self) -> list[Limit]:
        trials = self.trials
        runs_short = trials.left < self.spare + LEAST_SHARE * len(self.axes)
        spare = 0 if runs_short else min(self.spare, trials.left // 3)
        waits = [axis for axis in self.axes if axis.key == BURST and axis.held]
        limits = [self._limit(self._timed(axis)) for axis in self.axes if axis not in waits]
        trials.make()
        share = 0 if runs_short else (trials.left - spare) // len(self.axes)
        search(trials, limits, spare + share * len(waits))
        for axis in waits:
            limits.append(self._limit(self._with_loss(axis, limits)))
            trials.make()
            search(trials, limits[-1:], spare)
        return limits

    def _limit(self, axis: Axis) -> Limit:
        if axis.key.startswith("channel."):
            paired = self.uses_messages
        else:
            paired = self.trials.baseline_feels(axis.reference, {axis.key: axis.levels[-1]})
        return Limit(self.trials, axis, self.keep, paired)

    def _with_loss(self, bursts: Axis, limits: list[Limit]) -> Axis:
        for limit in limits:
            if limit.key == LOSS:
                bearable = limit.levels[limit.last_leaving(self.keep**0.5)]
                if losses := [loss for loss in BURST_LOSSES if loss <= bearable]:
                    return replace(bursts, held={LOSS: losses[0]})
        # No loss is known to be bearable, so the reference has it too.
        held = {LOSS: BURST_LOSSES[-1 if any(limit.key == LOSS for limit in limits) else 0]}
        return replace(bursts, held=held, reference=held)

    def _timed(self, axis: Axis) -> Axis:
        """Only a run tells when a scenario begins and ends."""
        if not (axis.key == OUTAGE and axis.held and (runs := self._unimpaired())):
            return axis
        times = runs[0].table("channel")["time"].to_list() or [1]
        start, longest = outage_in(times[0] - 1 + self.scenario.warmup, times[-1])
        levels = ladder(OUTAGE, 0, longest) if axis.usual else axis.levels
        return replace(axis, levels=levels, held={OUTAGE_START: start} | axis.held)

    def _unimpaired(self) -> list[Run]:
        return whole_runs(self.trials.folder, self.benefit.runs(0))
