"""Priority at a NEMA controller, which is told of demand and keeps its own times."""

from collections.abc import Sequence

from apps.signal_priority.retiming import Rules
from bridge import Signal


def phases_of(signal: Signal, link: int) -> set[int]:
    """Those that give it green."""
    return {place for place, (_, state) in enumerate(signal.phases) if state[link] in "Gg"}


def calls_for(signal: Signal, granted: Sequence[tuple[int, float | None]], rules: Rules) -> str:
    """The calls for these links, each with the seconds to an arrival, or None if it stands.

    Only a lane that has green is muted, so that one that waits keeps its turn.
    """
    calls = ["-"] * len(signal.state)
    running = [link for link, letter in enumerate(signal.state) if letter == "G"]
    if granted and not any(signal.state[link] in "Gg" for link, _ in granted):
        for link in running:
            calls[link] = "0"
    for link, arrival in granted:
        letter = signal.state[link]
        if letter not in "Gg":
            calls[link] = "1"
        elif arrival is not None and arrival + rules.margin <= rules.max_extension:
            # A turn that yields has its green from the phase of other lanes.
            for held in running if letter == "g" and running else [link]:
                calls[held] = "1"
    return "".join(calls)
