"""The service over each radio, and without each message type and each direction."""

from collections.abc import Iterator
from functools import partial

from bridge.errors import InputError
from bridge.results import Run
from bridge.study.runs.record import Role
from bridge.study.search.trials import Arm, Settings, Trial, Trials
from netsim_adapters.factory import available_models
from netsim_adapters.settings import ChannelSettings
from netsim_adapters.settings.honoured import RADIOS

IDLE_SEEDS = 2
"""A loss that changes nothing at all in so many runs gets no more."""


def compare(trials: Trials, runs: list[Run], seeds: int, paired: bool) -> None:
    """`runs` are unimpaired ones. `paired` gives the baseline the same channel as the service."""

    def trial(role: Role, key: str, own: str, others: dict[str, Settings]) -> Trial:
        arms = [Arm(name, each, each if paired else {}) for name, each in others.items()]
        return Trial(trials, role, key, [Arm(own, {}, {}), *arms])

    scenario = trials.plan.scenario({})
    channel = scenario.channel
    sent = {kind: 0 for run in runs for kind, c in run.summary["comm"].items() if c["sent"]}
    rsus = sum(1 + rsu.is_series for rsu in scenario.rsus.values() if rsu.radio)
    ways = ["v2v", "v2i", "i2v", "i2i"][: (1, 3, 4)[min(rsus, 2)]] if sent else []
    each = [
        trial("types", "lost", "none", {k: {f"channel.loss_by_type.{k}": 1} for k in sent}),
        trial(
            "directions", "lost", "none", {w: {f"channel.loss_by_direction.{w}": 1} for w in ways}
        ),
        trial("radios", "channel.model", channel.model, dict(_radios(trials, channel))),
    ]
    trials.in_rounds([partial(_step, one, seeds) for one in each])
    if any(0 in one.made[1:] for one in each):
        trials.note("The budget ended before all radios, message types and directions were run.")


def _step(trial: Trial, seeds: int) -> bool:
    arms = range(1, len(trial.arms))
    return trial.ask({arm: IDLE_SEEDS if trial.is_idle(arm) else seeds for arm in arms})


def _radios(trials: Trials, channel: ChannelSettings) -> Iterator[tuple[str, Settings]]:
    """Each with its own profile, and without those keys of the user's that it cannot honour."""
    for model in (*RADIOS, "cellular"):
        if model == channel.model or model not in available_models():
            continue
        settings: Settings = {"channel.model": model}
        if channel.profile:
            settings["channel.profile"] = None
        for key in sorted(channel.ignored_by(model)):
            settings[f"channel.{key}"] = ChannelSettings(model=model).model_dump(mode="json")[key]
        try:
            trials.plan.scenario(settings)
        except InputError as error:
            trials.note(f"The radio {model} is not compared. {error}")
        else:
            yield model, settings
