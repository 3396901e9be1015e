"""Checks of the simulated network. They assume nothing of the radio but that it spans 40 m."""

from statistics import median

import numpy as np

from netsim_adapters.conformance.trial import MS, STEP_NS, NotApplicable, Trial, require
from netsim_adapters.interface import BROADCAST
from netsim_adapters.settings.remote import RemoteSettings

_THREE = {1: 0.0, 2: 20.0, 3: 40.0}


def _talk(trial: Trial, sender: int, target: int = BROADCAST) -> list[int]:
    """Sixteen frames that do not disturb one another, and time for them to settle."""
    frames = []
    for _ in range(4):
        # Latest first: ids rise, but times need not.
        frames += [trial.send(sender, (70 - 20 * k) * MS + 137, target) for k in range(4)]
        trial.step()
    trial.drain()
    return frames


def causality(remote: RemoteSettings) -> None:
    """Receptions follow their frames and have times of their own. The client checks bounds."""
    with Trial(remote, _THREE) as trial:
        frames = _talk(trial, 1)
        for receiver in (2, 3):
            trial.require_delivered(frames, receiver, "broadcasts")
        early = [trial.send(1, (10 + 50 * k) * MS) for k in range(8)]
        trial.step(10 * STEP_NS)
        times = trial.receptions(early)["time_ns"]
        require(len(times) > 0, "nothing is received within a step of one second")
        require(times.min() < trial.now_ns - 1, "reception times are rounded to the step's end")


def step_boundary(remote: RemoteSettings) -> None:
    """A frame handed over in a step's last microsecond is neither dropped nor hurried."""
    with Trial(remote, _THREE) as trial:
        ordinary, late = _talk(trial, 1), []
        for _ in range(16):
            late.append(trial.send(1, STEP_NS - 1000))
            trial.step()
        trial.drain()
        trial.require_delivered(ordinary, 2, "broadcasts")
        trial.require_delivered(late, 2, "frames sent just before a step's end")
        taken, least = median(trial.latencies_ns(late)), min(trial.latencies_ns(ordinary))
        require(
            taken >= least / 2,
            f"frames across a step's end take {taken:.0f} ns, but others at least {least} ns",
        )


def joining_and_leaving(remote: RemoteSettings) -> None:
    """Only stations on the air take part, and a newcomer inherits nothing from one that left."""
    with Trial(remote, {}) as trial:
        trial.step()
        trial.places = {1: 0.0, 3: 20.0}
        before = _talk(trial, 1)
        trial.places[2] = 10.0
        trial.require_delivered(_talk(trial, 1), 2, "frames sent after it joined")
        require(not len(trial.rows(before, 2)), "a station has links from before it joined")

        queued = [trial.send(3, STEP_NS - 1000) for _ in range(8)]
        trial.step()
        del trial.places[3]
        absent = _talk(trial, 1)
        require(not len(trial.rows(absent, 3)), "a station has links from after it left")
        trial.require_accounted(queued, 1, "frames of a sender that left")

        trial.places[4] = 30.0
        trial.require_delivered(_talk(trial, 4), 1, "frames of a newcomer")
        trial.places[3] = 20.0
        trial.require_delivered(_talk(trial, 1), 3, "frames sent after it came back")


def movement(remote: RemoteSettings) -> None:
    """Distances follow the stations."""
    with Trial(remote, _THREE) as trial:
        for metres in (10.0, 35.0):
            trial.places[2] = metres
            frames = _talk(trial, 1)
            trial.require_delivered(frames, 2, "broadcasts")
            told = trial.receptions(frames, 2)["distance"]
            require(
                np.allclose(told, metres, atol=0.5),
                f"a station {metres:g} m away is reported at {told.mean():.1f} m",
            )


def unicast(remote: RemoteSettings) -> None:
    """A unicast has one link, at its target, even if that has left."""
    with Trial(remote, _THREE) as trial:
        if not trial.channel.capabilities.unicast:
            raise NotApplicable("the simulator does not claim unicast")
        frames = _talk(trial, 1, target=3)
        trial.require_delivered(frames, 3, "unicasts")
        require(not len(trial.rows(frames, 2)), "a unicast is reported at a bystander")
        del trial.places[3]
        frames = _talk(trial, 1, target=3)
        trial.require_accounted(frames, 3, "unicasts to a station that left")
        require(not len(trial.rows(frames, 2)), "a unicast is reported at a bystander")


def overload(remote: RemoteSettings) -> None:
    """Frames that overflow a queue or outlive their lifetime are accounted for too."""
    with Trial(remote, _THREE) as trial:
        frames = [trial.send(1, k * 1000, size=1000) for k in range(600)]
        trial.drain()
        trial.require_accounted(frames, 2, "frames of a burst")


def busy_ratio(remote: RemoteSettings) -> None:
    """Each station's own ratio rises under load, and falls again."""
    with Trial(remote, _THREE) as trial:
        if trial.step().busy_ratio is None:
            raise NotApplicable("the simulator reports none")
        for _ in range(5):
            for k in range(10):
                trial.send(1, k * 10 * MS, size=1000)
            loaded = trial.step().busy_ratio
        trial.drain()
        silent = trial.step(10 * STEP_NS).busy_ratio
        if loaded is None or silent is None:
            require(False, "busy ratios come in some steps only")
        else:
            require(loaded[1] > silent[1], "a loaded channel is no busier than a silent one")


def repeatability(remote: RemoteSettings) -> None:
    """Two sessions with one seed agree to the bit, with contention and weak links in play."""
    first, second = _crowd(remote), _crowd(remote)
    require(first == second, "two sessions with the same seed and steps differ")


def _crowd(remote: RemoteSettings) -> list[object]:
    seen: list[object] = []
    with Trial(remote, {k: 40.0 * k for k in range(1, 17)}, seed=7) as trial:
        for _ in range(3):
            for sender in trial.places:
                trial.send(sender, sender * 100_000)
            busy = trial.step().busy_ratio
            seen.append(None if busy is None else busy.tobytes())
        trial.drain()
        return [*seen, trial.links.tolist()]
