"""What can go wrong with a channel model, and the remedy for a mistyped name."""

from collections.abc import Iterable
from difflib import get_close_matches


class ChannelInputError(ValueError):
    """The settings cannot work. The message names the key and the remedy."""


class ChannelError(RuntimeError):
    """The model or its peer failed while running."""


def suggest(name: str, known: Iterable[str]) -> str:
    """A remedy for a mistyped name: the nearest match, or else the choices."""
    choices = sorted(known)
    folded = {choice.lower(): choice for choice in choices}
    if nearest := get_close_matches(name.lower(), folded, n=1):
        return f"Did you mean '{folded[nearest[0]]}'?"
    if not choices:
        return "There are none to choose from."
    return "Choose from: " + ", ".join(choices[:20]) + (", …" if len(choices) > 20 else ".")
